using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Changes;

public sealed class ChangeTests
{
    private const string Two = """
        market {
          players = [{ name = u, means { a = 0.9, b = 0.5 } }, { name = v, means { a = 0.8, b = 0.2 } }]
          arms { a = [u, v], b = [u, v] }
        }
        rewards.kind = constant, horizon = 100

        """;

    private const string BothAtA =
        "deviations = [{ player = u, kind = squat, arm = a }, { player = v, kind = squat, arm = a }]\n";

    private const string Swap = "changes = [{ round = 2001, arm = a, ranking = [v, u] }], protocol.confidence = 0.01\n";

    // Rounds 1-10: a takes u, and v lacks b. 11-30: a takes v, and u lacks b. 31-60: a takes both, which is stable.
    // 61-100: u is paid 0.1 at a, and lacks b.
    [Fact]
    public void Each_round_is_judged_and_paid_by_its_own_market()
    {
        RunResult run = ScenarioFile.Parse(Two + BothAtA + """
            measures = [welfare, rounds-off-optimal]
            changes = [
              { round = 61, player = u, means { a = 0.1 } }
              { round = 11, arm = a, ranking = [v, u] }
              { round = 31, arm = a, capacity = 2 }
            ]
            """).Play();
        (Earnings u, Earnings v) = (run.Players[0].Earnings, run.Players[1].Earnings);

        Assert.Equal((10 * 0.9) + (30 * 0.9) + (40 * 0.1), u.Paid, 1e-9);
        Assert.Equal((20 * 0.5) + (40 * 0.4), u.OptimalRegret, 1e-9);
        Assert.Equal(10 * 0.2, v.OptimalRegret, 1e-9);
        Assert.Equal((70, 1, 1), (run.UnstableRounds, run.Players[0].OptimalArm, run.BlockingPairs));
        Assert.Equal(40 + (90 * 0.8), run.Measures[0].Value!.Value, 1e-9);
        Assert.Equal(70, run.Measures[1].Value);
        Assert.Equal(
            [(11, 30, null), (31, 60, 0), (61, 100, (int?)null)],
            run.Disruptions.Select(each => (each.Round, each.LastRound, each.RoundsToRecover)));
    }

    // While u is down, v gets a, which is its stable arm among those present and 0.6 more than b.
    [Fact]
    public void Regret_among_those_present_leaves_the_absent_out()
    {
        RunResult run = ScenarioFile.Parse(
            Two + BothAtA + "faults = [{ kind = crash, player = u, from-round = 21, to-round = 50 }]").Play();
        (Earnings u, Earnings v) = (run.Players[0].Earnings, run.Players[1].Earnings);

        Assert.Equal(30, run.FaultFirings[0]);
        Assert.Equal((30 * 0.9, 0), (u.OptimalRegret, u.PresentOptimalRegret));
        Assert.Equal((70 * 0.2) - (30 * 0.6), v.OptimalRegret, 1e-9);
        Assert.Equal(70 * 0.2, v.PresentOptimalRegret!.Value, 1e-9);
        Assert.Equal(
            [(Note.Away, 0), (Note.Back, (int?)null)],
            run.Disruptions.Select(each => (each.Event, each.RoundsToRecover)));
    }

    [Fact]
    public void Only_so_many_outages_are_listed_and_the_rest_are_counted()
    {
        RunResult run = ScenarioFile.Parse(
            Two + "horizon = 2000, faults = [{ kind = crash, player = u, probability = 0.5 }]").Play();
        Assert.Equal(Disruption.MostOutages, run.Disruptions.Length);
        Assert.InRange(run.UnlistedOutages, 700, 900);
    }

    [Theory]
    [InlineData("ticket-da", true)]
    [InlineData("aetda", false)]
    public void Ticket_da_follows_a_changed_ranking_where_the_regret_of_aetda_turns_linear(string name, bool follows)
    {
        Scenario scenario = ScenarioFile.Parse(Two + Swap + $"protocol.name = {name}, horizon = 20000");
        RunResult run = new DirectEngine().Run(new RunRequest(scenario) { CurveRounds = [2000, 10_000, 20_000] });
        double[] regret = [.. run.Curve.Select(point => point.Players[1].Earnings.OptimalRegret)];

        Assert.InRange(regret[0], -20, 20);
        Assert.Equal(follows ? 0 : 10_000 * 0.6, regret[2] - regret[1], 1e-6);
        Assert.Equal(follows ? Verdict.Holds : Verdict.Violated, run.Monitor("reaches-target").Verdict);

        // Phase 32 of ticket-da ends with round 2 · 32² = 2,048. Then come its 16 rounds of visits.
        Assert.Equal(follows ? 48 + 16 : null, run.Disruptions.Single().RoundsToRecover);
    }

    [Theory]
    [InlineData("central-ucb")]
    [InlineData("ticket-da")]
    public void A_window_shortens_the_recovery_from_changed_means(string name)
    {
        string text = Two + $$"""
            changes = [{ round = 5001, player = u, means { a = 0.4 } }], horizon = 12000
            protocol { name = {{name}}, confidence = 0.001 }

            """;
        Assert.Null(ScenarioFile.Parse(text).Play().Disruptions[0].RoundsToRecover);
        Assert.InRange(
            ScenarioFile.Parse(text + "protocol.window = 3000").Play().Disruptions[0].RoundsToRecover ?? -1, 1, 3000);
    }

    [Fact]
    public void A_window_holds_exactly_its_last_rounds()
    {
        Scenario scenario = ScenarioFile.Parse("""
            market { players { u = [a] }, arms { a = [u] } }, rewards.kind = constant, horizon = 20
            protocol { name = central-ucb, window = 5 }, changes = [{ round = 11, player = u, means { a = 2 } }]
            """);
        State state = scenario.Listen(new Watch(new Window(13, 13)) { States = true }).Events.OfType<State>().Single();
        Assert.Equal("mean 1.4 of 5 samples", state.Facts[^1].Text);
    }

    [Fact]
    public void Drawn_changes_are_real_and_fresh_markets_get_their_own()
    {
        Scenario scenario = ScenarioFile.Parse("""
            market.generate { players = 3, arms = 3, fresh = true }
            changes.generate { count = 30, every = 10, kinds = [ranking, means, capacity] }
            """);
        string[] Written(int run) => [.. scenario.TimelineOf(run).Markets.Select(
            market => ScenarioFile.Write(new Scenario(market, scenario.Protocol)))];

        Assert.Equal(
            Enumerable.Range(1, 30).Select(each => 10 * each), scenario.TimelineOf(0).Changes.Select(c => c.Round));
        Assert.All(Written(0).Zip(Written(0).Skip(1)), pair => Assert.NotEqual(pair.First, pair.Second));
        Assert.NotEqual(
            scenario.TimelineOf(0).Changes.Select(c => c.Who), scenario.TimelineOf(1).Changes.Select(c => c.Who));
    }

    [Theory]
    [InlineData("{ round = 1, arm = a, capacity = 2 }", "changes[0]: a change comes in round 2 or later")]
    [InlineData("{ round = 5, arm = a }", "needs a ranking, means or a capacity")]
    [InlineData("{ round = 5, player = u, capacity = 2 }", "only an arm has a capacity")]
    [InlineData("{ round = 5, player = u, ranking = [a] }", "must list all that u would take")]
    [InlineData("{ round = 5, player = u, means { a = 0 } }", "a new mean lies above 0")]
    [InlineData("{ round = 5, arm = a, means { u = 0.3 } }", "a knows its ranking and has no means")]
    [InlineData("{ round = 5, arm = a, ranking = [u, w] }", "unknown player 'w'")]
    [InlineData(
        "{ round = 9, player = u, means { b = 0.9 } }, { round = 5, arm = a, capacity = 2 }",
        "changes[0]: from round 9 u likes two equally")]
    public void A_change_that_cannot_be_made_is_refused_at_its_place(string entries, string reason) => Assert.Contains(
        reason, Assert.Throws<InputException>(() => ScenarioFile.Parse($"{Two}changes = [{entries}]")).Message);

    [Fact]
    public void An_audit_judges_final_arms_by_the_last_market()
    {
        Scenario scenario = ScenarioFile.Parse(
            Two + Swap + "horizon = 4000, changes = [{ round = 500, player = u, ranking = [b, a] }]");
        RunResult honest = scenario.Play();
        RunResult moved = honest with { FinalMatching = [1, 0] };

        Assert.Equal(0, honest.FinalMatching[0]);
        Assert.Equal(ArmOutcome.Better, new Comparison(scenario, [0], [honest], [moved], false).Outcome([0]));
    }

    // Honest play reaches b too, after some 30,000 rounds.
    [Theory]
    [InlineData(Refutation.RegretFlattens)]
    [InlineData(Refutation.NoBetterArm)]
    public void Slow_relearning_breaks_no_claim(string claim)
    {
        Scenario scenario = ScenarioFile.Parse("""
            market { players = [{ name = u, means { a = 0.9, b = 0.3 } }], arms { a = [u], b = [u] } }
            changes = [{ round = 100, player = u, means { a = 0.298 } }]
            protocol.name = ticket-da, rewards.sigma = 0, horizon = 2000
            """);
        RefutationResult result = new Refutation(scenario, claim).Run();
        Assert.Equal((null, 1), (result.Breach, result.Undecided));
    }

    [Fact]
    public void New_means_are_refused_where_the_old_ones_were_replaced() => Assert.Contains(
        "by-order has replaced the means",
        Assert.Throws<InputException>(() => ScenarioFile.Parse(
            Two + "market.ties = by-order, changes = [{ round = 5, player = u, means { b = 0.95 } }]")).Message);

    [Theory]
    [InlineData("aetda", true)]
    [InlineData("ticket-da", false)]
    public void Refute_finds_a_change_that_a_protocol_does_not_follow(string name, bool isBroken)
    {
        Scenario scenario = ScenarioFile.Parse(Two + $$"""
            changes.generate { count = 1, every = 300, kinds = ranking }
            protocol { name = {{name}}, confidence = 0.01 }, horizon = 10000
            """);
        RefutationResult result = new Refutation(scenario, Refutation.RegretFlattens)
        {
            Limits = new(MarketKind.Random, 2, 2),
            Budget = 32,
        }.Run();
        Assert.Equal(isBroken, result.Breach is not null);
    }

    [Fact]
    public void A_folder_has_the_recoveries_and_marks_them()
    {
        using var dmarket = new Dmarket();
        string file = dmarket.Write("m.conf", Two + Swap + """
            protocol.name = ticket-da, horizon = 5000, faults = [{ kind = leave, player = v, from-round = 4001 }]
            """);
        JsonNode run = dmarket.Run("run", file, "--engine", "direct", "--out", "out", "--json").Json["runs"]![0]!;

        Assert.Equal(64, (int)run["disruptions"]![0]!["roundsToRecover"]!);
        JsonNode v = run["players"]!["v"]!;
        Assert.Equal(1000 * 0.8, (double)v["optimalRegret"]! - (double)v["presentOptimalRegret"]!, 1e-6);
        Assert.Contains("1,0,2001,changed,arm,a,4000,64\n", File.ReadAllText(dmarket.PathOf("out/disruptions.csv")));
        Assert.Contains("the market changes", File.ReadAllText(dmarket.PathOf("out/figures/cell-1-timeline.svg")));
        Assert.Contains("Dashed upright lines", File.ReadAllText(dmarket.PathOf("out/report.html")));
        Assert.Equal("b", (string?)dmarket.Run("solve", file, "--round", "2001", "--json").Json["playerOptimal"]!["u"]);
    }
}
