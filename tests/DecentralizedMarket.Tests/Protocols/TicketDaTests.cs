using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Protocols;

public sealed class TicketDaTests
{
    private static readonly Protocol TicketDa = BuiltInProtocols.Named("ticket-da");

    [Theory]
    [InlineData("ticket-da", MarketKind.Random)]
    [InlineData("ticket-da", MarketKind.Substitutable)]
    [InlineData("aetda-substitutable", MarketKind.Substitutable)]
    public void It_ends_on_the_player_optimal_matching(string protocol, MarketKind kind) =>
        Assert.All(Enumerable.Range(0, 20), seed =>
        {
            Market market = new MarketGenerator(kind, 3 + (seed % 5), 3) { Capacity = 2, Seed = seed }.Generate();
            RunResult run = new Scenario(market, BuiltInProtocols.Named(protocol))
            {
                Rewards = new(RewardKind.Gaussian, 0.05),
                Horizon = 4000,
            }.Play();
            Assert.Equal<int>(market.PlayerOptimal, run.FinalMatching);
            Assert.Equal(Verdict.Holds, Target(run).Verdict);
        });

    [Fact]
    public void On_responsive_arms_aetda_substitutable_is_aetda() => Assert.Equal(
        Temptation("protocol.name=aetda").Play().Digest, Temptation("protocol.name=aetda-substitutable").Play().Digest);

    [Theory]
    [InlineData("{ kind = drop, probability = 0.5, to-round = 500 }")]
    [InlineData("{ kind = delay, by = 40, probability = 0.5, to-round = 500 }")]
    [InlineData("{ kind = crash, player = p2, restart = blank, from-round = 400, to-round = 500 }")]
    [InlineData("{ kind = crash, arm = a1, restart = blank, from-round = 400, to-round = 500 }")]
    [InlineData("{ kind = leave, player = p3, from-round = 500 }")]
    public void It_recovers(string fault)
    {
        RunResult run = Temptation($"faults=[{fault}]").Play();
        Assert.True(run.FaultFirings[0] > 0 && run.SettledOutsideVisitsAt > 400);
        Assert.Equal(Verdict.Holds, Target(run).Verdict);
    }

    [Fact]
    public void A_claim_or_notice_of_an_earlier_negotiation_is_ignored()
    {
        RunResult Under(string kind) => Temptation(
            $"faults=[{{ {kind}, message = claim, to-round = 300 }}, {{ {kind}, message = notice, receivers = [p2], "
            + "to-round = 300 }]").Play();

        RunResult late = Under("kind = delay, by = 50");
        Assert.All(late.FaultFirings, fired => Assert.True(fired > 0));
        Assert.Equal(Under("kind = drop").Digest, late.Digest);
    }

    [Fact]
    public void A_false_payment_misleads_for_good_unless_there_are_checks()
    {
        static RunResult With(int checks) => Runs.Example(
            "incentives/truncation.conf", "protocol.name=ticket-da", $"protocol.checks={checks}", "rewards.sigma=0.05",
            "horizon=20000",
            "faults=[{ kind = corrupt, message = acceptance, senders = [north], payment = -1, to-round = 10 }]").Play();

        RunResult misled = With(checks: 0);
        Assert.True(misled.FaultFirings[0] > 0);
        Assert.Equal(Verdict.Violated, Target(misled).Verdict);
        Assert.Equal(Verdict.Holds, Target(With(checks: 2)).Verdict);
    }

    [Fact]
    public void The_final_matching_is_the_one_outside_visits()
    {
        // Round 2,702 is the second of phase 31, in which everybody checks.
        Scenario scenario = Temptation("protocol.checks=1", "horizon=2702");
        RunResult run = scenario.Play();
        Assert.True(run is { SettledAt: 2702, IsSettled: true, IsStable: true });
        Assert.Equal<int>(scenario.Market.PlayerOptimal, run.FinalMatching);
        Assert.Equal(Verdict.Holds, Target(run).Verdict);
    }

    [Fact]
    public void A_variant_whose_negotiations_end_too_soon_violates_its_target()
    {
        RunResult run = (Temptation() with { Protocol = new Hasty() }).Play();
        Assert.Equal(Verdict.Violated, Target(run).Verdict);
    }

    [Fact]
    public void A_late_claim_displaces_nobody_for_good_and_many_claims_leave_a_seat_empty()
    {
        RunResult honest = Temptation().Play();
        RunResult late = Temptation("deviations=[{ player = p1, kind = claim-late, passes = 3 }]").Play();
        Assert.True(late.Messages.Notices > honest.Messages.Notices);
        Assert.Equal<int>(honest.FinalMatching, late.FinalMatching);

        // With p2 gone, p3 takes a2 and would leave a1 to p1.
        RunResult many = Temptation(
            "deviations=[{ player = p3, kind = claim-many, arms = [a2, a1] }]",
            "faults=[{ kind = leave, player = p2, from-round = 1 }]").Play();
        Assert.Equal<int>([2, Arms.None, 1], many.FinalMatching);
    }

    private static Scenario Temptation(params string[] overrides) => Runs.Example(
        "incentives/temptation.conf", ["protocol.name=ticket-da", "rewards.sigma=0.05", "horizon=4000", .. overrides]);

    private static MonitorResult Target(RunResult run) => run.Monitors.Single(each => each.Name == "reaches-target");

    /// <summary>
    /// Its negotiations end with the first claims, so a player that is turned away gets no other arm.
    /// </summary>
    private sealed class Hasty : Protocol
    {
        public override string Name => "hasty";

        public override Feedback Feedback => TicketDa.Feedback;

        public override Target Target => TicketDa.Target;

        public override IReadOnlyList<Option> Options => TicketDa.Options;

        public override PlayerBehaviour CreatePlayer(Briefing briefing) => TicketDa.CreatePlayer(briefing);

        public override ActingArm CreateArm(ArmBriefing briefing) => TicketDa.CreateArm(briefing);

        public override Func<int, bool>? VisitRounds(Rules rules) => TicketDa.VisitRounds(rules);

        public override PassSchedule CreateSchedule(Rules rules) => new Cut(TicketDa.CreateSchedule(rules)!);

        private sealed class Cut(PassSchedule whole) : PassSchedule
        {
            public override bool Repeats => true;

            public override bool IsDueAfter(int round) => whole.IsDueAfter(round);

            public override bool NeedsAnother(int pass, bool isAskedFor) =>
                !isAskedFor && whole.NeedsAnother(pass, isAskedFor);
        }
    }
}
