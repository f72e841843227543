using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Bounds;
using DecentralizedMarket.Studies.Sweeps;
using DecentralizedMarket.Tests.Folders;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Theory;

public sealed class TheoremTests
{
    // N = 2, K = 3 and C = 3. The players' stable arms have the means 1 and 0.75, and every gap is 0.25.
    private const string Global =
        "market.generate { kind = global, players = 2, arms = 3, gap = 0.25 }, horizon = 1e6\n";

    // Worked by hand, with 192 ln T / gap² = 42,441.2484.
    [Theory]
    [InlineData("etda", 127_353.50)]
    [InlineData("aetda-central", 509_306.98)]
    [InlineData("aetda", 1_018_613.96)]
    [InlineData("oda", 254_671.49)]
    public void A_bound_is_the_appendixs_formula_times_the_stable_arms_mean(string protocol, double rounds)
    {
        TheoremBound bound = new Theorems(ScenarioFile.Parse($"{Global}protocol.name = {protocol}")).BoundOf(0)!;

        Assert.Equal(rounds, bound.Players[0], tolerance: 0.01);
        Assert.Equal(0.75 * rounds, bound.Players[1], tolerance: 0.01);
    }

    [Theory]
    [InlineData("protocol.confidence = 5", "confidence = 6, not 5")]
    [InlineData("rewards.sigma = 0.5", "confidence = 6, not 1.5")]
    [InlineData("rewards.sigma = 2, protocol.confidence = 6", "sigma at most 1")]
    [InlineData("market.generate.best = 1.5", "means of at most 1")]
    [InlineData("market.generate.players = 4", "N <= C")]
    [InlineData("market.generate.capacity = 0", "capacity above 0")]
    [InlineData("protocol.phases = restarting", "doubling")]
    [InlineData("protocol.name = ca-ucb", "not in the paper")]
    [InlineData("faults = [{ kind = drop }]", "no faults")]
    [InlineData("deviations = [{ player = p1, kind = stall }]", "no deviations")]
    [InlineData("deviations = [{ arm = a1, kind = misreport, capacity = 0 }]", "no deviations")]
    [InlineData(
        "market = null, market { players = [{ name = p, ranking = [a] }], arms = [{ name = a, ranking = [] }] }",
        "complete lists")]
    public void Outside_its_assumptions_a_theorem_gives_a_reason_and_no_number(string change, string reason)
    {
        var theorems = new Theorems(ScenarioFile.Parse(Global + change));

        Assert.Null(theorems.BoundOf(0));
        Assert.Contains(reason, theorems.WhyNone, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("random")]
    [InlineData("many-stable")]
    [InlineData("substitutable")]
    public void Oda_settles_within_its_stage_bound_on_each_fresh_market(string kind)
    {
        Scenario scenario = ScenarioFile.Parse($$"""
            market.generate { kind = {{kind}}, players = 3, arms = 2, gap = 0.9, fresh = true }
            protocol.name = oda, horizon = 5000
            """);
        using var engine = new DirectEngine();
        Assert.All(Enumerable.Range(0, 10), number =>
        {
            RunResult run = engine.Run(new RunRequest(scenario, number));
            TheoremBound bound = new Theorems(scenario).BoundOf(number)!.ByStage!;

            // A run that had nothing to resolve ends in a few rounds, and one that had needs hundreds of samples.
            Assert.Equal(bound.Gap is not null, run.SettledAt > 100);
            Assert.InRange(run.UnstableRounds, 0, Math.Min(bound.Rounds, scenario.Horizon - 1));
        });
    }

    [Fact]
    public void Run_reports_that_a_near_tie_exceeds_Theorem_4_but_not_the_stage_bound()
    {
        using var dmarket = new Dmarket();
        JsonNode printed =
            dmarket.Run("run", Dmarket.Example("paper/near-tie.conf"), "--engine", "direct", "--json").Json;
        JsonNode bound = printed["bound"]!;

        Assert.Equal(159_900, (double)printed["runs"]![0]!["players"]!["p1"]!["pessimalRegret"]!, tolerance: 0.5);
        Assert.Equal(79_117, (double)bound["players"]!["p1"]!, tolerance: 0.5);
        Assert.Equal(["p1", "p2"], bound["exceededBy"]!.AsArray().GetValues<string>());
        Assert.Equal(0.001, (double)bound["byStage"]!["gap"]!, 12);
        Assert.Empty(bound["byStage"]!["exceededBy"]!.AsArray());
    }

    [Fact]
    public void The_papers_weak_points_show_in_their_examples()
    {
        Assert.Equal([3163, 40_000, 3647], Play("chain").Select(run => run.SettledAt));
        Assert.Equal([true, false], Play("starvation", "horizon=1e4").Select(run => run.IsStable));
        Assert.Equal(
            [8205, 26_701, 71_847], Play("temptation").Select(run => Math.Round(run.Players[0].Earnings.Reward)));
    }

    [Theory]
    [InlineData("paper/horizon.conf")]
    [InlineData("paper/long-horizon.conf")]
    [InlineData("paper/gap.conf")]
    [InlineData("paper/players.conf")]
    [InlineData("paper/arms.conf")]
    [InlineData("sweep.conf")]
    public void Every_cell_of_a_theorems_experiment_meets_its_assumptions(string file)
    {
        Experiment experiment = Results.Read(Dmarket.Example(file));

        Assert.True(experiment.Cells.Length >= 12);
        Assert.All(experiment.Cells, cell => Assert.Null(cell.Theorems.WhyNone));
    }

    private static RunResult[] Play(string name, params string[] overrides)
    {
        using var engine = new DirectEngine();
        return [.. Results.Read(Dmarket.Example($"paper/{name}.conf"), overrides).Cells.Select(
            cell => engine.Run(new RunRequest(cell.Scenario)))];
    }
}
