using DecentralizedMarket.Experiments;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Tests.Messages;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Simulation;

public class StopTests
{
    private static readonly int[] Optimal = [1, Arms.None, 0];

    [Theory]
    [InlineData(new[] { 1, -1, 0 }, true)]
    [InlineData(new[] { -1, 1, 0 }, false)]
    [InlineData(new[] { 1, 0, 0 }, false)]
    public void The_platform_stops_the_run_and_is_judged_by_its_recommendation(int[] matching, bool isStable)
    {
        RunResult run = new Lab { PlatformRecommends = round => round == 5 ? matching : null }.For(100).Play();
        Assert.Equal((5, 5, 5L, isStable), (run.Horizon, run.Stop!.Round, run.Stop.Samples, run.Stop.IsStable));
        Assert.Equal(matching, run.Stop.Recommendation.ToArray());
        Assert.Equal(isStable ? Verdict.Holds : Verdict.Violated, run.Monitor("reaches-target").Verdict);
        Assert.Equal(5 * 0.5, run.Players[0].Earnings.OptimalRegret);
    }

    [Fact]
    public void Runs_that_differ_only_in_their_recommendation_have_different_digests()
    {
        string Digest(int[] matching) => new Lab { PlatformRecommends = _ => matching }.For(9).Play().Digest;
        Assert.NotEqual(Digest(Optimal), Digest([Arms.None, 1, 0]));
    }

    [Fact]
    public void Players_stop_once_all_that_are_not_gone_have_settled()
    {
        var lab = new Lab { PlayerRecommends = (player, round) => round >= 10 * (player + 1) ? Optimal[player] : null };
        Assert.Equal(30, lab.For(100).Play().Stop!.Round);

        RunResult crashed = lab.For(100, new Crash(Party.Player(0), Restart.State) { Window = new(25, 40) }).Play();
        Assert.Equal((16, 41), (crashed.FaultFirings[0], crashed.Stop!.Round));

        RunResult left = lab.For(100, new Leave(Party.Player(2)) { Window = new(3) }).Play();
        Assert.Equal((1, 20, false), (left.FaultFirings[0], left.Stop!.Round, left.Stop.IsStable));
        Assert.Equal([1, Arms.None, Arms.None], left.Stop.Recommendation.ToArray());
    }

    [Fact]
    public void A_protocol_that_has_not_stopped_is_undecided()
    {
        RunResult run = new Lab { PlatformRecommends = _ => null }.For(20).Play();
        Assert.Equal((20, null, Verdict.Undecided), (run.Horizon, run.Stop, run.Monitor("reaches-target").Verdict));
    }

    [Fact]
    public void Curves_keep_their_totals_from_the_stop_to_the_horizon()
    {
        Scenario scenario = new Lab { PlatformRecommends = round => round == 5 ? Optimal : null }.For(100) with
        {
            Measures = [BuiltInMeasures.Named("welfare")],
        };
        RunResult run = new DirectEngine().Run(new(scenario) { CurveRounds = [2, 10, 100, 101] });
        Assert.Equal(
            [(2, 1), (10, 2.5), (100, 2.5)], run.Curve.Select(at => (at.Round, at.Players[2].Earnings.Reward)));
        Assert.Equal([new(2, 1), new(10, 2.5), new MeasurePoint(100, 2.5)], run.Measures[0].Rounds.ToArray());
    }

    [Fact]
    public void An_audit_counts_the_rounds_after_a_stop_at_the_arms_that_would_accept()
    {
        Scenario scenario = new Lab { PlatformRecommends = round => round == 10 ? [1, 0, 0] : null }.For(100);
        RunResult run = StoppedRuns.Continue(scenario.Play(), scenario);
        Assert.Equal([90 * 0.5, 0, 100 * 0.5], run.Players.Select(player => player.Earnings.Reward));
        Assert.Equal([1, Arms.None, 0], Enumerable.Range(0, 3).Select(player => run.SettledArmOf(player)));
    }

    [Fact]
    public void An_audit_refuses_to_guess_what_a_later_outage_would_have_done()
    {
        var lab = new Lab { PlatformRecommends = round => round == 10 ? Optimal : null };
        Scenario Leaving(int round) => lab.For(100, new Leave(Party.Player(0)) { Window = new(round) });
        Assert.Equal(0, StoppedRuns.Continue(Leaving(5).Play(), Leaving(5)).Players[0].Earnings.Reward);
        Assert.Throws<InputException>(() => StoppedRuns.Continue(Leaving(50).Play(), Leaving(50)));
    }

    [Fact]
    public void A_hunt_finds_a_message_that_is_sent_once_and_one_that_keeps_the_run_from_ever_stopping()
    {
        HuntResult Hunt(Func<bool, int[]?> recommend) =>
            new Hunt(new Scenario(Lab.Market, new OneWord(recommend)) { Horizon = 9000 })
            {
                Kinds = ["drop"],
                Budget = 30,
            }.Run();

        Counterexample found = Hunt(heard => heard ? Optimal : [0, 0, 0]).Counterexample!;
        Assert.Equal("word", Assert.IsType<Drop>(Assert.Single(found.Scenario.Faults)).MessageName);

        Counterexample stuck = Hunt(heard => heard ? Optimal : null).Counterexample!;
        Assert.StartsWith("the protocol has not stopped, although", stuck.Violation.What);
    }

    /// <summary>The players speak once, after round 4,000, and the platform decides after round 8,000.</summary>
    private sealed class OneWord(Func<bool, int[]?> recommend) : Protocol
    {
        public override string Name => "one-word";

        public override Feedback Feedback => Feedback.Own;

        public override Target Target => Target.PlayerOptimal;

        public override bool Stops => true;

        public override IReadOnlyList<MessageType> Messages => [Lab.Words(Side.Player, Side.Platform)];

        public override PassSchedule CreateSchedule(Rules rules) => PassSchedule.Every(4000, firstAfter: 4000);

        public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

        public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(recommend);

        private sealed class Player(Briefing briefing) : LearningPlayer(briefing)
        {
            public override Proposal Propose(int round) => Proposal.None;

            public override void Send(int round, Outbox outbox)
            {
                if (round == 4000)
                {
                    outbox.Broadcast(new Word("x"));
                }
            }
        }

        private sealed class Platform(Func<bool, int[]?> recommend) : ActingPlatform
        {
            private int heard;
            private int lastPass;

            public override IReadOnlyList<int>? Recommendation => lastPass == 8000 ? recommend(heard == 3) : null;

            public override void Receive(Envelope envelope) => heard++;

            public override void Send(int round, Outbox outbox) => lastPass = round;
        }
    }
}
