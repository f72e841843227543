using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Sweeps;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Baselines;

public class ComparisonTests
{
    [Theory]
    [InlineData("one-to-one", "etda", "aetda-substitutable")]
    [InlineData("many-to-one", "aetda-substitutable")]
    [InlineData("substitutable")]
    public void A_comparison_has_every_protocol_that_runs_on_its_market(string name, params string[] leftOut)
    {
        Scenario[] cells = Cells(name);

        Assert.Equal(
            BuiltInProtocols.All.Where(protocol =>
                protocol.Refusal(cells[0].Market.Preferences) is null && !leftOut.Contains(protocol.Name))
                .Select(protocol => protocol.Name).Order(),
            cells.Select(cell => cell.Protocol.Name).Order());
    }

    [Fact]
    public void On_E2_the_second_players_regret_grows_as_the_first_players_gap_shrinks()
    {
        double[] regrets =
            [.. Cells("e2").Select(cell => cell.RunAll().Average(run => run.Players[1].Earnings.OptimalRegret))];

        Assert.Equal(regrets.OrderDescending(), regrets);
        Assert.True(regrets[0] > 10 * regrets[^1]);
    }

    [Fact]
    public void On_E7_regret_is_positive_at_the_top_and_negative_at_the_bottom()
    {
        RunResult result = Cells("e7")[0].Run();

        Assert.True(result.Players[0].Earnings.OptimalRegret > 0 && result.Players[^1].Earnings.OptimalRegret < 0);
    }

    private static Scenario[] Cells(string name) => [.. new SweepReader(Catalog.BuiltIn, _ => { })
        .Read(Dmarket.Example($"compare/{name}.conf"), []).Cells.Select(cell => cell.Scenario)];
}
