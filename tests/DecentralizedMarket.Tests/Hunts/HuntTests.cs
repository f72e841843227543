using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Reports.Charts;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Hunts;

public sealed class HuntTests : IDisposable
{
    private readonly Dmarket dmarket = new();
    private readonly LocalRunner runner = new(() => new DirectEngine(), workers: 2);

    [Theory]
    [InlineData("pools-agree", 1)]
    [InlineData("pools-agree", 2)]
    [InlineData("no-rejection-in-stages", 3)]
    [InlineData("reaches-target", 4)]
    [InlineData("reaches-target", 5)]
    public void Oda_breaks_on_at_most_three_single_messages_none_of_which_can_go(string monitor, int seed)
    {
        Scenario scenario = Runs.Example("faults/stages.conf", $"seed={seed}");
        Assert.True(
            scenario.Listen().Events.OfType<Note>()
                .Count(note => note is { Topic: Journal.PoolsChanged, Who.Number: 0 }) > 1);

        Scenario found = new Hunt(scenario, runner) { Monitors = [monitor] }.Run().Counterexample!.Scenario;
        RunResult result = found.Play();
        Assert.InRange(found.Faults.Length, 1, 3);
        Assert.All(found.Faults, fault => Assert.IsAssignableFrom<MessageFault>(fault));
        Assert.All(result.FaultFirings, fired => Assert.Equal(1, fired));
        Assert.Equal(Verdict.Violated, result.Monitor(monitor).Verdict);
        Assert.All(found.Faults, fault =>
            Assert.NotEqual(
                Verdict.Violated,
                (found with { Faults = found.Faults.Remove(fault) }).Play().Monitor(monitor).Verdict));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void What_a_hunt_writes_fails_its_check()
    {
        Outcome hunt = dmarket.Run("hunt", Dmarket.Example("faults/stages.conf"), "--out", "my find.conf");
        Assert.Equal(1, hunt.Status);
        Assert.Contains("dmarket run \"my find.conf\" --check", hunt.Output);
        Assert.Equal(1, dmarket.Run("run", "my find.conf", "--check").Status);
        Assert.Equal(0, dmarket.Run("run", "my find.conf", "--check", "--set", "faults=[]").Status);
    }

    [Fact]
    public void A_hunt_that_finds_nothing_says_so_and_writes_nothing()
    {
        Outcome hunt = dmarket.Run(
            "hunt",
            Dmarket.Example("faults/stages.conf"),
            "--kinds",
            "duplicate",
            "--budget",
            "20",
            "--out",
            "none.conf");
        Assert.Equal((0, false), (hunt.Status, File.Exists(dmarket.PathOf("none.conf"))));
        Assert.StartsWith("None found among 20 schedules", hunt.Output);
    }

    [Fact]
    public void A_monitor_that_fails_without_faults_is_not_hunted()
    {
        var hunt = new Hunt(Runs.Example("faults/stages.conf", "horizon=20"), runner) { Monitors = ["reaches-target"] };
        Assert.Contains("even without faults", Assert.Throws<InputException>(() => hunt.Run()).Message);
    }

    [Fact]
    public void The_tolerance_table_tells_recovery_from_failure_and_from_a_fault_that_cannot_fire()
    {
        Scenario scenario = Runs.Example("faults/tolerance.conf", "runs=3", "horizon=10000");
        var cells = Tolerance.Measure(scenario, [BuiltInProtocols.Named("oda")], runner, _ => { }, default)
            .ToDictionary(cell => cell.Fault, cell => cell.Runs);
        Assert.Equal((3, 3), (cells["none"][Recovery.Recovers], cells["duplicate"][Recovery.Recovers]));
        Assert.True(cells["drop observation"].GetValueOrDefault(Recovery.Recovers) < 3);
        Assert.Empty(cells["drop claim"]);
        Assert.Equal(3, cells["lasting loss"][Recovery.Wrong]);
    }

    [Fact]
    public void Lasting_loss_is_judged_by_the_arm_held_most_and_drawn()
    {
        Scenario scenario = Runs.Example("faults/tolerance.conf", "runs=2", "horizon=3000", "rewards.sigma=0.03");
        Assert.All([0, 1], run => Assert.NotEqual<int>(
            scenario.MarketOf(run).PlayerOptimal, scenario.MarketOf(run).PlayerPessimal));
        ToleranceCell[] cells =
            [.. Tolerance.Measure(scenario, [BuiltInProtocols.Named("aetda")], runner, _ => { }, default)];
        Assert.Equal(("lasting loss", 2), (cells[^1].Fault, cells[^1].Runs[Recovery.Recovers]));
        string drawn = new ToleranceChart(cells).ToSvg("t").Value;
        Assert.Contains("lasting loss", drawn);
        Assert.DoesNotContain("platform blank", drawn);
    }

    public void Dispose()
    {
        runner.Dispose();
        dmarket.Dispose();
    }
}
