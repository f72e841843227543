using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Verdicts;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Verdicts;

/// <summary>Slow learning is told from a wrong end.</summary>
public class JudgeTests
{
    private const string Reaches = "reaches-target";

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(700, false)]
    public void A_player_that_is_still_learning_is_not_broken_whether_it_moves_or_rests(int block, bool hasDoubt)
    {
        Scenario scenario = Alone(new((_, _, round) => round > 1400 ? 1 : null) { Block = block, HasDoubt = hasDoubt });
        MonitorResult one = scenario.Play().Monitor(Reaches);
        Assert.Equal((Verdict.Undecided, !hasDoubt), (one.Verdict, one.What!.Contains("Doubt")));
        Assert.Equal(SearchVerdict.NoneFound, new Refutation(scenario, Reaches).Run().Verdict);
        Assert.Equal(SearchVerdict.NoneFound, new Refutation(scenario, Refutation.RegretFlattens).Run().Verdict);
    }

    [Fact]
    public void A_wrong_end_of_a_player_that_declares_nothing_is_settled_past_the_learning_time()
    {
        Scenario scenario = Alone(new((_, _, round) => round > 20 ? 0 : null));
        Assert.Equal(Verdict.Undecided, scenario.Play().Monitor(Reaches).Verdict);
        Breach breach = new Refutation(scenario, Reaches).Run().Breach!;
        Assert.True(breach.Shown!.Scenario.Horizon >= LearningTime.Of(scenario));
        Assert.Equal("The final matching is not stable: p prefers b to a, and b would accept p.", breach.Account[1]);
        Assert.StartsWith("The gap between the two is 0.4, and p had 10 samples of b", breach.Account[2]);
    }

    [Theory]
    [InlineData(null, false, SearchVerdict.Broken)]
    [InlineData(60_000.0, false, SearchVerdict.NoneFound)]
    [InlineData(60_000.0, true, SearchVerdict.NoneFound)]
    public void A_declared_learning_time_is_waited_for(double? time, bool hasDoubt, SearchVerdict expected)
    {
        Scenario scenario = Alone(
            new((_, _, round) => round > 50_000 ? 1 : null) { Time = time, HasDoubt = hasDoubt, Block = 25_000 });
        Assert.Equal(expected, new Refutation(scenario, Reaches).Run().Verdict);
    }

    [Fact]
    public void The_papers_constant_is_not_linear_regret_under_little_noise()
    {
        var cautious = new Picker((beliefs, briefing, _) =>
            beliefs.ClearBest([0, 1], Estimates.Width(6, briefing.Rules.Horizon)) is >= 0 and var best ? best : null);
        Scenario scenario = Alone(cautious, "rewards { kind = gaussian, sigma = 0.1 }, horizon = 50");
        Assert.False((scenario with { Horizon = 16 * 50 }).Play().IsSettled);
        Assert.Equal(SearchVerdict.NoneFound, new Refutation(scenario, Refutation.RegretFlattens).Run().Verdict);
    }

    [Theory]
    [InlineData(Reaches)]
    [InlineData(Refutation.RegretFlattens)]
    public void A_player_that_has_its_samples_and_never_commits_is_broken_if_it_declares_its_radius(string claim)
    {
        RefutationResult Search(bool hasRadius) => new Refutation(
            Alone(new((_, _, _) => null) { HasDoubt = true, HasRadius = hasRadius }, "horizon = 1000"), claim).Run();

        Assert.Equal(SearchVerdict.Broken, Search(hasRadius: true).Verdict);
        RefutationResult without = Search(hasRadius: false);
        Assert.Equal(SearchVerdict.Undecided, without.Verdict);
        Assert.Contains("`confidence`", without.Doubt);
    }

    [Fact]
    public void A_wrong_end_is_linear_regret_although_learning_cost_more()
    {
        Scenario scenario = Alone(
            new((_, _, round) => round > 400 ? 1 : null) { HasDoubt = true, Block = 400 },
            "market.players = [{ name = p, means { a = 0.1, b = 0.79, c = 0.8 } }], market.arms.c = [p]");
        double Regret(int horizon) => (scenario with { Horizon = horizon }).Play().Players[0].Earnings.OptimalRegret;
        Assert.True(Regret(8000) < 1.5 * Regret(2000));
        Assert.Equal(SearchVerdict.Broken, new Refutation(scenario, Refutation.RegretFlattens).Run().Verdict);
    }

    [Fact]
    public void A_player_that_is_starved_while_others_learn_is_not_so_for_good()
    {
        Scenario scenario = ScenarioFile.Parse("""
            market.players = [
              { name = h, means { A = 0.9, B = 0.2, C = 0.1 } }, { name = y1, means { A = 0.1, B = 0.9, C = 0.895 } }
              { name = x, means { A = 0.9, B = 0.8, C = 0.1 } }, { name = y2, means { A = 0.1, B = 0.895, C = 0.9 } }
            ]
            market.arms { A = [h, y1, y2, x], B = [h, y1, y2, x], C = [h, y1, y2, x] }
            market.capacities { A = 2, B = 2, C = 2 }
            protocol { name = aetda, seats = all }, rewards.sigma = 0.1, horizon = 2000
            """);
        RunResult run = (scenario with { Horizon = 32_000 }).Play();
        Assert.InRange(run.Outlook.Doubts.Single(doubt => doubt.Player == 2).SamplesTaken, 0, 20);
        Assert.Equal(SearchVerdict.Undecided, new Refutation(scenario, Refutation.RegretFlattens).Run().Verdict);
    }

    [Fact]
    public void A_squatter_that_starves_a_rival_for_good_wins_its_arm()
    {
        Scenario scenario = ScenarioFile.Parse("""
            market.players { p1 = [a2, a1], p2 = [a1, a2], p3 = [a2, a1], p4 = [a2, a1] }
            market.arms { a1 = [p1, p2, p3, p4], a2 = [p1, p3, p4, p2] }
            market.capacities { a1 = 2, a2 = 2 }
            protocol.name = etda, rewards.sigma = 0.1, horizon = 2000, runs = 3
            """);
        AuditResult audit = new Audit(scenario) { Groups = [[3]], Kinds = [BuiltInDeviations.Named("squat")] }.Run();
        Finding find = audit.Findings.Single(finding => finding.ImprovesArm);
        Assert.Equal(ArmOutcome.BetterSoFar, find.Fresh.Outcome([3]));
        Assert.Equal(SearchVerdict.Broken, audit.NoBetterArm);
    }

    [Fact]
    public void Going_round_three_arms_gains_for_good_under_ca_ucb()
    {
        Scenario scenario = ScenarioFile.Parse("""
            market.players = [
              { name = p1, means { a1 = 0.9, a3 = 0.6, a2 = 0.3 } }
              { name = p2, means { a2 = 0.9, a1 = 0.6, a3 = 0.3 } }
              { name = p3, means { a1 = 1.0, a3 = 0.25, a2 = 0.2 } }
            ]
            market.arms { a1 = [p2, p1, p3], a2 = [p3, p2, p1], a3 = [p3, p1, p2] }
            protocol.name = ca-ucb, rewards.sigma = 0.1, horizon = 2000
            """);
        AuditResult audit = new Audit(scenario) { Groups = [[2]], Kinds = [BuiltInDeviations.Named("cycle")] }.Run();
        Assert.Equal((12, SearchVerdict.Broken), (audit.Tried, audit.NoLastingGain));
        Assert.Equal(3, audit.Findings[0].Deviations[0].Options.Arms("arms").Length);
    }

    [Fact]
    public void A_lie_that_a_player_never_reads_was_not_tried()
    {
        AuditResult Lie(Picker picker) =>
            new Audit(Alone(picker)) { Kinds = [BuiltInDeviations.Named("misreport")] }.Run();

        Assert.Equal(4, Lie(new((beliefs, _, _) => Math.Max(0, beliefs.MostPromising(1)))).Tried);
        var ownBooks = new Scenario(Alone(new((_, _, _) => 1)).Market, new OwnBooks()) { Horizon = 50 };
        AuditResult audit = new Audit(ownBooks) { Kinds = [BuiltInDeviations.Named("misreport")] }.Run();
        Assert.Equal((0, SearchVerdict.NotTested), (audit.Tried, audit.NoBetterArm));
        Assert.Contains("`beliefs`", Assert.Single(audit.Untried).Reason);
    }

    internal static Scenario Alone(Picker protocol, string more = "") =>
        ScenarioFile.Parse($"{Picker.Market}\nrewards.kind = constant, horizon = 500\n{more}") with
        {
            Protocol = protocol,
        };

    private sealed class OwnBooks : Protocol
    {
        public override string Name => "own-books";

        public override Feedback Feedback => Feedback.Own;

        public override Target Target => Target.PlayerOptimal;

        public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

        private sealed class Player(Briefing briefing) : LearningPlayer(briefing)
        {
            public override Proposal Propose(int round) => new(Samples.MostPromising(width: 1));
        }
    }
}
