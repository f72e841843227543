using System.Globalization;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Leaps;

public class ExactLeapTests
{
    private static readonly int Schedules = int.Parse(
        Environment.GetEnvironmentVariable("DMARKET_SCHEDULES") ?? "500", CultureInfo.InvariantCulture);

    private static readonly Protocol[] Leaping = [.. BuiltInProtocols.All.Where(protocol => protocol.Leaps)];

    public static TheoryData<string> LeapingNames => [.. Leaping.Select(protocol => protocol.Name)];

    [Fact]
    public void With_constant_rewards_every_result_is_that_of_the_direct_engine()
    {
        HashSet<string> leaptWith = [];
        Runs.ForAll(Schedules, dice =>
        {
            Scenario drawn = RandomScenarios.Draw(dice, Leaping[dice.Next(Leaping.Length)]);
            Scenario scenario = Stretched(drawn, dice) with
            {
                Rewards = new(RewardKind.Constant),
                Measures = BuiltInMeasures.All,
            };
            var request = new RunRequest(scenario)
            {
                CurveRounds = [.. Enumerable.Range(0, dice.Next(12)).Select(_ => 1 + dice.Next(scenario.Horizon))],
            };
            (RunResult leapt, int skipped) = request.Leap();
            try
            {
                LeapRuns.AssertSame(new DirectEngine().Run(request), leapt);
            }
            catch (Xunit.Sdk.XunitException failure)
            {
                Assert.Fail($"{failure.Message}\n{ScenarioFile.Write(scenario)}");
            }

            leaptWith.UnionWith(skipped == 0 ? [] :
            [
                scenario.Protocol.Name,
                .. scenario.Deviations.Select(deviation => deviation.Kind.Name),
                .. scenario.Faults.Where((_, place) => leapt.FaultFirings[place] > 0).Select(fault => fault.Kind),
            ]);
        });
        Assert.Superset(
            new HashSet<string>(
                [.. Leaping.Select(each => each.Name), .. FaultKind.Names, "stall", "misreport", "squat"]),
            leaptWith);
    }

    [Theory]
    [MemberData(nameof(LeapingNames))]
    public void A_billion_rounds_are_nearly_all_skipped(string protocol)
    {
        (RunResult result, int skipped) = Square(protocol).Leap();
        Assert.InRange(skipped, 995_000_000, 1_000_000_000);
        Assert.Equal("", result.Digest);
        Assert.True(result.IsStable);
    }

    [Theory]
    [InlineData("kind = stall")]
    [InlineData("kind = delay, phases = 20")]
    [InlineData("kind = squat, arm = a2")]
    [InlineData("kind = misreport, ranking = [a3, a1]")]
    public void So_they_are_under_a_deviation(string deviation) => Assert.All(
        Leaping.Where(protocol => protocol.Name is not ("oda" or "aetda-central")),
        protocol => Assert.InRange(
            Square(protocol.Name, $"deviations = [{{ player = p1, {deviation} }}]").Leap().Skipped,
            995_000_000,
            1_000_000_000));

    [Fact]
    public void Leaps_go_on_after_a_fault_and_with_players_gone()
    {
        (RunResult result, int skipped) = Square(
            "central-etc",
            """
            faults = [
              { kind = drop, probability = 0.5, from-round = 5000, to-round = 9000 }
              { kind = join, player = p1, from-round = 1e7 }
              { kind = leave, player = p2, from-round = 1e8 }
              { kind = crash, platform = true, from-round = 5e8, to-round = 500000010 }
            ]
            """).Leap();
        Assert.All(result.FaultFirings, fired => Assert.True(fired > 0));
        Assert.InRange(skipped, 999_990_000, 1_000_000_000 - 4001);
    }

    [Fact]
    public void A_listener_that_needs_every_round_gets_the_run_of_the_direct_engine()
    {
        Scenario scenario = Runs.Example("market.conf", "horizon=3000");
        var listener = new RoundCounter();
        Assert.Equal(scenario.Play().Digest, new LeapEngine().Run(new(scenario) { Listener = listener }).Digest);
        Assert.Equal(3000, listener.Rounds);
    }

    [Fact]
    public void A_promise_that_is_not_kept_is_not_believed()
    {
        var scenario = new Scenario(Messages.Lab.Market, new Promising(new Cycle(Period: 2))) { Horizon = 3000 };
        (RunResult result, int skipped) = scenario.Leap();
        Assert.Equal(0, skipped);
        LeapRuns.AssertSame(scenario.Play(), result);
        Assert.InRange((scenario with { Protocol = new Promising(new Cycle(Period: 3)) }).Leap().Skipped, 2900, 3000);
    }

    [Fact]
    public void A_period_of_zero_names_the_player() => Assert.Equal(
        "player p failed before round 1: the period of a cycle must be at least 1",
        Assert.Throws<RunFailedException>(
            () => new Scenario(Messages.Lab.Market, new Promising(default)).Leap()).Message);

    private static Scenario Square(string protocol, string more = "") => ScenarioFile.Parse(
        $"market.generate {{ players = 3, arms = 3 }}, protocol.name = {protocol}, "
        + $"rewards.sigma = 0.1, horizon = 1e9\n{more}");

    // Most windows end, and some open late, so that there is room to leap before, inside and after them.
    private static Scenario Stretched(Scenario scenario, Dice dice)
    {
        int horizon = 300 + dice.Next(4000);
        Window Moved(Window window, int longest)
        {
            int from = window.From + (dice.Next(2) * dice.Next(horizon));
            bool stays = dice.Next(4) == 0 || (window == Window.Always && longest == horizon);
            return stays ? window : new(from, from + dice.Next(longest));
        }

        return scenario with
        {
            Horizon = horizon,
            Deviations = [.. scenario.Deviations.Select(each => each with { Window = Moved(each.Window, horizon) })],
            ArmMisreports =
                [.. scenario.ArmMisreports.Select(each => each with { Window = Moved(each.Window, horizon) })],
            Faults = dice.Next(3) == 0 ? [] : [.. scenario.Faults.Where(_ => dice.Next(2) == 0)
                .Select(each => each with { Window = Moved(each.Window, 40) })],
        };
    }

    private sealed class RoundCounter : RunListener
    {
        public int Rounds { get; private set; }

        public override void OnRound(RoundView round) => Rounds++;
    }

    /// <summary>Its players move with a period of 3, whatever they promise.</summary>
    private sealed class Promising(Cycle promise) : Protocol
    {
        public override string Name => "promising";

        public override Feedback Feedback => Feedback.Own;

        public override Target Target => Target.AnyStable;

        public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing, promise);

        private sealed class Player(Briefing briefing, Cycle promise) : LearningPlayer(briefing)
        {
            public override Proposal Propose(int round) => new((round % 3) - 1);

            public override Cycle? CycleFrom(int round) => promise;
        }
    }
}
