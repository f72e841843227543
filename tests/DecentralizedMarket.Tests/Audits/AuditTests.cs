using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Results;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Audits;

public sealed class AuditTests : IDisposable
{
    private static readonly string[] Quick = ["rewards.sigma=0.03", "horizon=1500", "runs=3"];

    private readonly Dmarket dmarket = new();
    private readonly LocalRunner runner = new(() => new DirectEngine(), workers: 1);

    [Fact]
    public void Stalling_exploits_Etda_for_as_long_as_it_runs()
    {
        Finding stall = Best(Audit("temptation", "etda"), player: 0, "stall");
        Assert.Equal((true, true, ArmOutcome.NeverSettles, false),
            (stall.Gains, stall.Grows, stall.Fresh.Outcome([0]), stall.ImprovesArm));
    }

    [Fact]
    public void Under_Aetda_no_misreport_wins_an_arm_but_stalling_pays_and_squatting_does_both()
    {
        AuditResult audit = Audit("temptation", "aetda");
        Assert.Equal(
            [false, false, false], audit.Findings.Where(finding => finding.Candidate.Kind == "misreport")
            .Select(finding => finding.ImprovesArm));
        Assert.True(Best(audit, 0, "stall") is { Gains: true, Grows: true, ImprovesArm: false });
        Assert.True(Best(audit, 0, "squat") is { Gains: true, Grows: true, ImprovesArm: true });
        Assert.True(Best(audit, 0, "delay") is { Gains: true, Grows: false, ImprovesArm: false });
        Assert.Equal(GainGrowth.Lasting, Best(audit, 0, "squat").Growth);
        Assert.True(Best(audit, 0, "delay").Growth is GainGrowth.Bounded or GainGrowth.Fading);
        Assert.True(Best(audit, 0, "squat").Fresh.EveryGain[1] < 0, "p2 pays for it");
    }

    [Fact]
    public void Truncation_wins_an_arm_under_Oda_and_its_scenario_gives_the_measured_gain()
    {
        Finding lie = Best(Audit("truncation", "oda"), player: 0, "misreport");
        Assert.True(lie is { ImprovesArm: true, Gains: true });
        Assert.Equal([0], lie.Candidate.Deviations[0].Options.Arms("ranking").ToArray());

        Scenario again = ScenarioFile.Parse(ScenarioFile.Write(lie.Reproduction));
        Assert.NotEqual(1, again.Seed);
        double Reward(Scenario scenario) =>
            Enumerable.Range(0, scenario.Runs).Average(run => scenario.Play(run).Players[0].Earnings.Reward);
        Assert.Equal(lie.Gain.Mean, Reward(again) - Reward(again with { Deviations = [] }), tolerance: 1e-6);
    }

    [Fact]
    public void Under_ticket_da_visiting_for_ever_has_a_fading_gain_and_no_mixture_lasts()
    {
        Scenario scenario = Runs.Example("incentives/temptation.conf", [.. Quick, "protocol.name=ticket-da"]);
        AuditResult audit = new Audit(scenario, runner)
        {
            Groups = [[0]],
            TriesCombinations = true,
            TriesSwitching = true,
        }.Run();
        Assert.Equal(GainGrowth.Fading, Best(audit, 0, "visit").Growth);
        Assert.Equal(ArmOutcome.Worse, Best(audit, 0, "squat").Fresh.Outcome([0]));
        Assert.True(audit.MixedTried > 0);
        Assert.Empty(audit.Unsettled);
        Assert.DoesNotContain(
            audit.Findings, each => each.ImprovesArm || each.Growth is GainGrowth.Lasting or GainGrowth.Undecided);
    }

    [Fact]
    public void An_arm_wins_a_better_player_by_truncating_unless_it_has_its_best_already()
    {
        AuditResult Of(string protocol) =>
            new Audit(Runs.Example("incentives/truncation.conf", [.. Quick, $"protocol.name={protocol}"]), runner)
            {
                Groups = [],
                TriesArms = true,
            }.Run();

        ArmFinding find = Of("ticket-da").ArmFindings[0];
        Assert.Equal((0, 1), (find.Honest.Single(), find.Deviating.Single()));
        Assert.Equal(find.Misreport.Arm, find.Reproduction.Play().FinalMatching[1]);
        Assert.True(Of("oda") is { ArmsTried: > 0, ArmFindings: [] });
    }

    [Theory]
    [InlineData(100, 400, 1600, GainGrowth.Lasting)]
    [InlineData(10, 310, 1510, GainGrowth.Lasting)]
    [InlineData(100, 200, 400, GainGrowth.Fading)]
    [InlineData(100, 100, 200, GainGrowth.Fading)]
    [InlineData(10, 100, 100, GainGrowth.Bounded)]
    [InlineData(1010, 1040, 1160, GainGrowth.Undecided)]
    [InlineData(100, 400, 1600, GainGrowth.Undecided, true)]
    public void Growth_is_judged_from_three_horizons(
        double first, double second, double third, GainGrowth expected, bool isLearning = false)
    {
        Scenario scenario = Runs.Example("market.conf", "horizon=1", "rewards.kind=constant");
        RunResult honest = isLearning ? scenario.Play() : scenario.Play() with
        {
            Outlook = new(1, Pending.Nothing, null),
        };
        Comparison Gaining(double gain)
        {
            PlayerResult was = honest.Players[0];
            RunResult run = honest with
            {
                Players = honest.Players.SetItem(
                    0, was with { Earnings = new() { Reward = was.Earnings.Reward + gain } }),
            };
            return new(scenario, [0], [honest, honest], [run, run], keepsEveryGain: false);
        }

        Comparison[] byHorizon = [Gaining(first), Gaining(second), Gaining(third)];
        Assert.Equal(expected, new GrowthVerdict(byHorizon, [0], first).Growth);
    }

    [Fact]
    public void Runs_are_added_while_a_verdict_is_unclear()
    {
        Scenario scenario = Runs.Example("market.conf", "horizon=50", "runs=2");
        GroupCandidate[] entries = [.. Enumerable.Range(0, 2).Select(player =>
            new GroupCandidate([player], new("random", [new Deviation(player, BuiltInDeviations.Named("random"))])))];
        var runs = new PairedRuns(new(runner, default));
        Dictionary<GroupCandidate, Comparison[]> results = [];
        runs.CompareUntilClear(results, [scenario], entries, looks: 3, (entry, _) => entry.Group[0] == 0);
        Assert.Equal([2, 8], entries.Select(entry => results[entry][0].Runs));
        Comparison atOnce = runs.Compare(scenario with { Runs = 8 }, [entries[1]]).Single().Runs;
        Assert.Equal(atOnce.Gains([1]), results[entries[1]][0].Gains([1]));
        Assert.Equal(atOnce.OthersGain, results[entries[1]][0].OthersGain, tolerance: 1e-9);
    }

    [Fact]
    public void A_coalition_is_judged_as_a_whole()
    {
        AuditResult audit = new Audit(Runs.Example("incentives/truncation.conf", Quick),
            runner)
        { Kinds = [BuiltInDeviations.Named("misreport")], Groups = [[0, 1]] }.Run();
        Finding joint = Assert.Single(audit.Findings);
        Assert.Equal((5 * 5) - 1, audit.Tried);
        Assert.True(joint.ImprovesArm && joint.ImprovesArmOf([0]) && joint.ImprovesArmOf([1]));
        Assert.Equal(joint.Gain.Mean, joint.GainOf([0]).Mean + joint.GainOf([1]).Mean, tolerance: 1e-6);
    }

    [Theory]
    [InlineData(3, 15)]
    [InlineData(4, 64)]
    [InlineData(12, 100)]
    public void Few_arms_get_every_false_ranking_and_many_a_seeded_choice_with_the_truncations(int arms, int expected)
    {
        Scenario scenario = ScenarioFile.Parse($"market.generate {{ kind = global, players = 2, arms = {arms} }}");
        string[] Rankings() => [.. new CandidateGenerator(scenario, [BuiltInDeviations.Named("misreport")], 100)
            .For([0])
            .Select(candidate => string.Join(' ', candidate.Deviations[0].Options.Arms("ranking")))];

        Assert.Equal(expected, Rankings().Distinct().Count());
        Assert.Equal(Rankings(), Rankings());
        Assert.All(
            Enumerable.Range(1, arms - 1),
            length => Assert.Contains(string.Join(' ', Enumerable.Range(0, length)), Rankings()));
    }

    // Student's t with 9 degrees of freedom: the upper 2.5%, 0.25% and 0.05% points of the usual tables.
    [Theory]
    [InlineData(1, 2.262)]
    [InlineData(10, 3.690)]
    [InlineData(50, 4.781)]
    public void An_interval_widens_with_the_number_tried(int tried, double quantile)
    {
        var gains = Statistic.Of(Enumerable.Range(1, 10).Select(number => (double)number));
        Assert.Equal(Math.Sqrt(55.0 / 6 / 10), gains.StandardError!.Value, precision: 12);
        Assert.Equal(quantile, (Interval.Of(gains, tried).High - 5.5) / gains.StandardError.Value, tolerance: 0.001);
    }

    [Theory]
    [InlineData("misreport", "no-better-arm", 0)]
    [InlineData("squat", "no-better-arm", 1)]
    [InlineData("stall", "no-better-arm", 0)]
    [InlineData("stall", "no-gain", 1)]
    [InlineData("stall", "no-lasting-gain", 1)]
    [InlineData("delay", "no-lasting-gain", 0)]
    [Trait("Category", "Slow")]
    public void An_expectation_sets_the_exit_status(string kind, string expectation, int status)
    {
        Outcome outcome = Command("--kinds", kind, "--expect", expectation);
        Assert.Equal(status, outcome.Status);
        Assert.Equal(
            kind != "squat", outcome.Output.Contains("A better final arm: none found among", StringComparison.Ordinal));
    }

    [Fact]
    public void The_json_and_the_folder_hold_the_best_of_each_kind()
    {
        JsonArray findings = Command("--json", "--out", "audit").Json["findings"]!.AsArray();
        Assert.Equal(
            BuiltInDeviations.All.Select(kind => kind.Name),
            findings.Select(finding => (string)finding!["kind"]!).Distinct().Take(BuiltInDeviations.All.Length));
        JsonNode squat = findings.Single(finding => (string)finding!["kind"]! == "squat")!;
        Assert.Equal(("p1", true, true),
            ((string)squat["player"]!, (bool)squat["finalArmImproved"]!, (double)squat["rewardGain"]! > 1000));
        Assert.Contains("<svg", File.ReadAllText(dmarket.PathOf("audit/report.html")));
        Assert.NotEmpty(ScenarioFile.Read(dmarket.PathOf("audit/find-1.conf")).Deviations);
        Assert.Equal(2, Command("--out", "audit").Status);
    }

    [Fact]
    public void The_compact_form_lacks_only_what_grows_with_the_market()
    {
        JsonNode full = Command("--json", "--kinds", "squat").Json;
        JsonObject find = full["findings"]![0]!.AsObject();
        Assert.Equal(["p2", "p3"], find["othersGain"]!.AsObject().Select(other => other.Key));
        Assert.True(find.Remove("othersGain"));
        Assert.True(find.Remove("scenario"));

        Assert.Equal(
            full.ToString(), Command("--json", "--kinds", "squat", "--compact", "--out", "audit").Json.ToString());
        Assert.True(JsonNode.DeepEquals(full, JsonNode.Parse(File.ReadAllText(dmarket.PathOf("audit/audit.json")))));
    }

    [Fact]
    public void A_comparison_lets_its_runs_go()
    {
        (Comparison comparison, WeakReference run) = Compare(Runs.Example("market.conf", "horizon=5"));
        GC.Collect();
        Assert.False(run.IsAlive);
        Assert.Equal(0, comparison.Gain([0]).Mean);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static (Comparison, WeakReference) Compare(Scenario scenario)
        {
            RunResult[] runs = [scenario.Play() with { }];
            return (new Comparison(scenario, [0], runs, runs, keepsEveryGain: true), new WeakReference(runs[0]));
        }
    }

    [Fact]
    public void Too_many_gains_of_others_are_refused_before_any_run()
    {
        var audit = new Audit(
            ScenarioFile.Parse("market.generate { players = 5001, arms = 2, capacity = 5001 }"), runner)
        {
            Kinds = [BuiltInDeviations.Named("squat")],
            KeepsEveryGain = true,
            Progress = _ => Assert.Fail("a run was played"),
        };
        Assert.Contains("--compact", Assert.Throws<InputException>(() => audit.Run()).Message);
    }

    [Fact]
    public void Fresh_runs_have_other_payments_even_if_those_have_a_seed_of_their_own()
    {
        Outcome outcome = Command("--kinds", "stall", "--set", "rewards.seed=40");
        Assert.Contains("--set rewards.seed=41 ", outcome.Output);
        Assert.Contains("seed = 41 }", (string?)Command("--kinds", "stall", "--set", "rewards.seed=40", "--json")
            .Json["findings"]![0]!["scenario"]);
    }

    [Fact]
    public void An_audit_warns_when_honest_play_has_no_final_arm()
    {
        Outcome outcome = Command("--kinds", "squat", "--set", "protocol.confidence=100", "--out", "audit");
        Assert.Contains("p1 did not settle", outcome.Errors);
        string page = File.ReadAllText(dmarket.PathOf("audit/report.html"));
        Assert.Contains("<code>dmarket run</code> says why", page);
        Assert.DoesNotContain('`', page);
    }

    [Fact]
    public void A_player_that_is_waiting_for_another_to_learn_has_no_final_arm()
    {
        // ann cannot tell her two offers apart in time, and until she has, nobody offers bob anything.
        Scenario scenario = ScenarioFile.Parse("""
            market.players = [{name = ann, means {north = 0.9, south = 0.89}},
              {name = bob, means {south = 0.8, east = 0.1}}]
            market.arms = [{name = north, ranking = [ann]}, {name = south, ranking = [ann, bob]},
              {name = east, ranking = []}]
            protocol.name = oda, horizon = 2000, runs = 2
            """);
        Assert.NotNull(scenario.Play().SettledArmOf(1));
        Assert.Equal(
            [1],
            new Audit(scenario, runner) { Kinds = [BuiltInDeviations.Named("squat")], Groups = [[1]] }.Run()
                .Unsettled.ToArray());
    }

    [Theory]
    [InlineData("--kinds", "external")]
    [InlineData("--kinds", "arm-misreport")]
    [InlineData("--set", "protocol.confidence=100")]
    [Trait("Category", "Slow")]
    public void An_expectation_that_was_never_tested_does_not_pass(string flag, string value) =>
        Assert.Equal(2, Command("--expect", "no-better-arm", "--tries", "1", flag, value).Status);

    public void Dispose()
    {
        runner.Dispose();
        dmarket.Dispose();
    }

    private static Finding Best(AuditResult audit, int player, string kind) =>
        audit.Findings.Single(finding => finding.Group[0] == player && finding.Candidate.Kind == kind);

    private AuditResult Audit(string example, string protocol)
    {
        Scenario scenario = Runs.Example($"incentives/{example}.conf", [.. Quick, $"protocol.name={protocol}"]);
        return new Audit(scenario, runner)
        {
            Kinds = [.. new[] { "misreport", "stall", "delay", "squat" }.Select(BuiltInDeviations.Named)],
            KeepsEveryGain = true,
        }.Run();
    }

    private Outcome Command(params string[] arguments) => dmarket.Run(
        ["audit", Dmarket.Example("incentives/temptation.conf"), "--player", "p1",
            .. Quick.SelectMany(each => new[] { "--set", each }), .. arguments]);
}
