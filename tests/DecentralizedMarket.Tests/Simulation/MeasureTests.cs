using DecentralizedMarket.Examples;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Protocols.Baselines.AeAgs;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Messages;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Simulation;

public class MeasureTests
{
    private const string Small = "market.generate { players = 2, arms = 2 }, horizon = 5, ";

    private static readonly Catalog Plugged = Catalog.BuiltIn.With(typeof(Rejections).Assembly);

    [Fact]
    public void The_built_in_measures_give_what_a_count_by_hand_does()
    {
        // Player p goes to b, a (where r beats it), b, a (alone) and b. Player q sits out, and r rests in round 4.
        int[][] moves = [[1, 0, 1, 0, 1], [-1, -1, -1, -1, -1], [0, 0, 0, -1, 0]];
        var scenario = new Scenario(Lab.Market, new Scripted((player, round) => new(moves[player][round - 1])))
        {
            Horizon = 5,
            Measures = BuiltInMeasures.All,
        };
        RunResult run = new DirectEngine().Run(new(scenario) { CurveRounds = [2, 5] });
        (double?, string, string) Of(string name)
        {
            (_, double? value, var players, var rounds) = run.Measures.Single(each => each.Name == name);
            return (value, string.Join(' ', players), string.Join(' ', rounds.Select(point => point.Value)));
        }

        Assert.Equal((4.5, "", "1.5 4.5"), Of("welfare"));
        Assert.Equal((2, "2 0 0", "0 2"), Of("switches"));
        Assert.Equal((2, "2 0 1", "1 2"), Of("rounds-off-optimal"));

        // Nine proposals, eight acceptances, one rejection, and ten observations that show eight holders in all.
        Assert.Equal((9 + (8 * 9) + 1 + (10 * 5) + (8 * 4), "5 0 4", ""), Of("bytes-sent"));
    }

    [Fact]
    public void Bytes_and_welfare_agree_with_a_sum_over_all_messages_and_rounds() => Runs.ForAll(100, dice =>
    {
        Scenario scenario = RandomScenarios.Draw(dice) with
        {
            Faults = [],
            Measures = [BuiltInMeasures.Named("welfare"), () => new HeardBytes()],
        };
        RunResult run = new DirectEngine().Run(new(scenario) { CurveRounds = [scenario.Horizon] });
        Assert.Equal(run.Measures[0].Value!.Value, run.Measures[0].Rounds[0].Value!.Value, 1e-9);
        Assert.Equal(run.BytesSent, run.Measures[1].Value);
    });

    [Fact]
    public void A_measure_hears_the_same_events_with_and_without_a_trace()
    {
        Scenario scenario = Runs.Example("faults/rough-start.conf", "horizon=300") with
        {
            Measures = [() => new EventCount()],
        };
        (RunResult traced, List<RunEvent> events) = scenario.Listen(new Watch(Window.Always) { States = true });
        Assert.InRange(traced.Measures[0].Value!.Value, 1, events.Count - 1);
        Assert.Equal(scenario.Play().Measures[0].Value, traced.Measures[0].Value);
    }

    [Fact]
    public void A_listener_hears_no_more_than_its_watch_when_a_measure_hears_all()
    {
        Scenario scenario = Runs.Example("faults/rough-start.conf", "horizon=300");
        var watch = new Watch(new(3, 200)) { FaultsOnly = true };
        Assert.Equal(
            Runs.Whole(scenario.Listen(watch).Events),
            Runs.Whole((scenario with { Measures = [() => new HeardBytes()] }).Listen(watch).Events));
    }

    [Theory]
    [InlineData("", "no-idle-round", "most-rejections")]
    [InlineData("monitors = [], measures = []", "", "")]
    [InlineData("measures = [switches, most-rejections, switches]", "no-idle-round", "switches most-rejections")]
    [InlineData("monitors = no-idle-round, measures = welfare", "no-idle-round", "welfare")]
    [InlineData("measures = all", "no-idle-round", "welfare switches rounds-off-optimal bytes-sent most-rejections")]
    public void A_scenario_chooses_its_monitors_and_measures(string keys, string monitors, string measures)
    {
        Scenario read = ScenarioFile.Parse(Small + keys, catalog: Plugged);
        foreach (Scenario scenario in new[] { read, ScenarioFile.Parse(ScenarioFile.Write(read), catalog: Plugged) })
        {
            Assert.Equal(monitors, string.Join(' ', scenario.Monitors.Select(create => create().Name)));
            Assert.Equal(measures, string.Join(' ', scenario.Play().Measures.Select(each => each.Name)));
        }
    }

    [Theory]
    [InlineData("measures = [welfar]", "measures[0]: unknown value 'welfar'")]
    [InlineData("monitors = [reaches-target]", "the built-in ones always listen")]
    public void An_unknown_name_is_refused(string keys, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => ScenarioFile.Parse(Small + keys)).Message);

    [Fact]
    public void A_number_that_is_not_finite_ends_the_run() => Assert.Contains(
        "the measure events gave NaN",
        Assert.Throws<RunFailedException>(
            () => (ScenarioFile.Parse(Small) with { Measures = [() => new EventCount(double.NaN)] }).Play()).Message);

    private sealed class EventCount(double count = 0) : RunMeasure
    {
        public override string Name => "events";

        public override void OnEvent(RunEvent happened) => count++;

        public override double? OfRun(RunResult run) => count;
    }

    /// <summary>Sizes each message as it arrives, by other code than the hosts'.</summary>
    private sealed class HeardBytes : RunMeasure
    {
        private long bytes;

        public override string Name => "heard-bytes";

        public override bool HearsMessages => true;

        public override void OnEvent(RunEvent happened) => bytes += happened switch
        {
            Delivery { Holders: { } holders } message => message.To.Number == 0 ? 5 + (4 * holders.Length) : 0,
            Delivery { Answer: { } answer } => answer.IsAccepted ? 9 : 1,
            Delivery { Claim: RankingClaim ranking } => 5 + (4 * ranking.Arms.Length),
            Delivery { Kind: MessageKind.Claim } when IsStamped => 9,
            Delivery { Notice: SeatNotice } when IsStamped => 14,
            Delivery { Kind: MessageKind.Claim } or Delivery { Notice: Assignment } => 5,
            Delivery { Notice: SeatNotice } => 10,
            Delivery { Notice: SeatNotices batch } => 5 + (9 * batch.Notices.Length),
            Delivery { Notice: Timetable plan } => 13 + (4 * (plan.Arms.Length + plan.LostArms.Length)),
            Delivery { Message: CentralAeAgsProtocol.Findings told } =>
                9 + (4 * told.Counts.Length) + (8 * told.Marks.Length),
            Delivery => 1,
            _ => 0,
        };

        public override double? OfRun(RunResult run) => bytes;

        private bool IsStamped => Scenario.Protocol.Name == "ticket-da";
    }
}
