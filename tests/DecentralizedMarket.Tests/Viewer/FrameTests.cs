using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Support;
using DecentralizedMarket.Viewer;
using DecentralizedMarket.Viewer.Runs;

namespace DecentralizedMarket.Tests.Viewer;

/// <summary>The page is given what the engine does, in whatever order it asks for the rounds.</summary>
public class FrameTests
{
    [Fact]
    public void Any_round_has_the_matching_and_the_messages_of_a_plain_run() => Runs.ForAll(40, dice =>
    {
        Scenario scenario = RandomScenarios.Draw(dice);
        var plain = new Rounds();
        var watch = new Watch(Window.Always) { Messages = [.. MessageKinds.All] };
        RunResult result = new DirectEngine().Run(new RunRequest(scenario) { Listener = plain, Watch = watch });
        using WatchSession session = scenario.Watch();
        Assert.Equal(result.Digest, session.Original.Finished().Survey.Result!.Digest);

        foreach (int round in Enumerable.Range(0, 4).Select(_ => 1 + dice.Next(result.Horizon)).Append(1))
        {
            JsonNode frame = session.Original.At(round);
            Assert.Equal(plain.Matchings[round - 1], frame["matching"].Numbers());
            Assert.Equal(plain.Stable[round - 1], (bool)frame["stable"]!);
            Assert.Equal(
                plain.Messages.Where(each => Math.Max(each.Round, 1) == round)
                    .Select(each => (each.Step, scenario.Market.IdOf(each.From), scenario.Market.IdOf(each.To)))
                    .Order(),
                frame.Messages().Where(each => !IsToAbsentArm(each, frame))
                    .SelectMany(each => each["to"].Numbers().Select(to => ((int)each["step"]!, (int)each["from"]!, to)))
                    .Order());
        }
    });

    [Fact]
    public void The_last_round_has_the_regret_of_the_result_and_the_samples_of_all_rounds_before()
    {
        Scenario scenario = Runs.Example("market.conf", "horizon=1000");
        using WatchSession session = scenario.Watch();
        JsonNode frame = session.Original.At(1000);
        Assert.Equal(
            scenario.Play().Players.Select(player => player.Earnings.OptimalRegret),
            frame["regret"]!.AsArray().Select(each => (double)each!));

        // AETDA's players are never rejected while all explore, and its bounds are sqrt(6 ln T / n) wide.
        Assert.Equal(999, frame["states"]!["0"]!["counts"].Numbers().Sum());
        Assert.Equal(Math.Sqrt(6 * Math.Log(1000)), (double)frame["states"]!["0"]!["width"]!, 9);
    }

    [PythonFact]
    public void A_python_player_shows_the_samples_that_it_was_paid()
    {
        using WatchSession session = ScenarioFile.Read(
            Dmarket.Example("python/backoff.conf"), ["horizon=2"], new() { AllowsExternal = true }).Watch();
        int[] arms = session.Original.At(1)["matching"].Numbers();
        int player = Array.FindIndex(arms, arm => arm >= 0);
        int[] counts = session.Original.At(2)["states"]![$"{player}"]!["counts"].Numbers();
        Assert.Equal((1, 1), (counts[arms[player]], counts.Sum()));
    }

    [Fact]
    public void A_false_payment_and_a_misreport_stand_out()
    {
        using WatchSession session = Runs.Example(
            "market.conf",
            "horizon=9",
            "faults=[{ kind = corrupt, message = acceptance, payment = 7, senders = [north], rounds = [5] }]",
            "deviations=[{ arm = east, kind = misreport, capacity = 1, from-round = 5 }]").Watch();
        JsonNode frame = session.Original.At(5);
        Assert.Equal(
            "accepted, paid 7", (string?)frame.Messages().Single(each => (string?)each["fate"] == "corrupted")["text"]);
        Assert.Contains("misreports", frame["states"]!["6"]!.ToJsonString());
        Assert.DoesNotContain("misreports", session.Original.At(4)["states"]!["6"]!.ToJsonString());
    }

    [Fact]
    public void A_round_that_a_leap_skips_gives_the_next_one_played()
    {
        Scenario scenario = Runs.Example("market.conf", "horizon=1e9");
        using WatchSession session = scenario.Watch(leaps: true);
        JsonNode frame = session.Original.Finished().At(700_000_000);
        Assert.InRange(700_000_000, (int)frame["previous"]! + 1, (int)frame["round"]! - 1);
        Assert.Equal(scenario.Market.PlayerOptimal, frame["matching"].Numbers());
    }

    [Fact]
    public void Jumps_find_the_faults_on_both_sides()
    {
        using WatchSession session = Runs.Example(
            "market.conf", "horizon=20000", "faults=[{ kind = drop, rounds = [7, 4095, 4096, 19000] }]").Watch();
        Survey survey = session.Original.Finished().Survey;
        int[] from = [1, 7, 4095, 4096, 19000, 20000];
        Assert.Equal([7, 4095, 4096, 19000, null, null], from.Select(round => survey.Next(Mark.Fault, round, 1)));
        Assert.Equal([null, null, 7, 4095, 4096, 19000], from.Select(round => survey.Next(Mark.Fault, round, -1)));
    }

    // The page adds these, since no host hears them.
    private static bool IsToAbsentArm(JsonNode message, JsonNode frame) =>
        (string?)message["fate"] == "unheard" && (string?)message["kind"] == "proposal"
        && (int)message["sent"]! == (int)frame["round"]!
        && frame["away"].Numbers().Contains((int)message["to"]![0]!);

    private sealed class Rounds : RunListener
    {
        public List<Delivery> Messages { get; } = [];

        public List<int[]> Matchings { get; } = [];

        public List<bool> Stable { get; } = [];

        public override void OnEvent(RunEvent happened) => Messages.AddRange(happened is Delivery sent ? [sent] : []);

        public override void OnRound(RoundView round)
        {
            Matchings.Add([.. round.Matching]);
            Stable.Add(round.IsStable);
        }
    }
}
