using System.Text.Json;
using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Traces;
using DecentralizedMarket.Tests.Support;
using DecentralizedMarket.Viewer;
using DecentralizedMarket.Viewer.Runs;

namespace DecentralizedMarket.Tests.Viewer;

public class EditTests
{
    private static readonly Scenario Stages = Runs.Example("faults/stages.conf");

    [Theory]
    [InlineData("drop", "dropped")]
    [InlineData("delay", "delayed")]
    [InlineData("duplicate", "duplicated")]
    public void Any_message_can_be_struck_and_the_saved_scenario_has_the_same_digest(string action, string fate)
    {
        HashSet<string> kinds = [];
        Runs.ForAll(40, dice =>
        {
            using WatchSession session = (RandomScenarios.Draw(dice) with { Faults = [] }).Watch();
            int round = Math.Min(1 + dice.Next(2), session.Original.Request.Scenario.Horizon);
            JsonNode[] messages = session.Original.At(round).Messages();
            JsonNode message = messages[dice.Next(messages.Length)];
            (string name, int from, int to) =
                ((string)message["name"]!, (int)message["from"]!, (int)message["to"]![0]!);
            WatchedRun edited =
                session.With(new Edit(action, round, from) { Kind = name, To = to, Pass = (int)message["pass"]! });

            JsonNode struck = edited.At(round).Messages().First(each => (string?)each["fate"] == fate);
            Assert.Equal((name, from), ((string)struck["name"]!, (int)struck["from"]!));
            Assert.Equal([to], struck["to"].Numbers());
            Assert.Equal(edited.Survey.Result!.Digest, ScenarioFile.Parse(session.Save(edited)).Play().Digest);
            kinds.Add(name);
        });
        Assert.Superset(new HashSet<string> { "proposal", "acceptance", "observation", "claim" }, kinds);
    }

    [Theory]
    [InlineData("crash", "blank")]
    [InlineData("cut-off", "")]
    [InlineData("deviate", "greedy")]
    public void The_runs_part_where_the_digests_do(string action, string kind)
    {
        using WatchSession session = Stages.Watch();
        WatchedRun edited = session.With(new Edit(action, 10, Who: 0) { Kind = kind, Rounds = 50 });
        Scenario saved = ScenarioFile.Parse(session.Save(edited));
        Assert.Equal(
            1 + Digests.Of(Stages).Zip(Digests.Of(saved)).TakeWhile(pair => pair.First == pair.Second).Count(),
            edited.PartsAt);
        Assert.InRange(edited.PartsAt!.Value, 10, 59);
    }

    [Fact]
    public void A_repeated_proposal_changes_nothing()
    {
        using WatchSession session = Stages.Watch();
        WatchedRun edited = session.With(new Edit("duplicate", 80, Who: 2) { Kind = "proposal", To = 5 });
        Assert.Equal(1, edited.Survey.Result!.FaultFirings.Single());
        Assert.Null(edited.PartsAt);
    }

    [Fact]
    public void Runs_that_differ_only_in_their_recommendation_part_where_they_stop()
    {
        Scenario scenario = ScenarioFile.Read(
            Path.Combine(Dmarket.Repository, "samples", "StoppingPlatform", "stopping.conf"),
            catalog: Catalog.BuiltIn.With(typeof(StoppingPlatform.Bounds).Assembly));
        using WatchSession session = scenario.Watch();
        Stop stop = scenario.Play().Stop!;
        int platform = scenario.Market.IdOf(Party.Platform);
        WatchedRun edited = session.With(new Edit("drop", stop.Round, Who: 1) { Kind = "bounds", To = platform });

        Assert.Equal((0, stop.Round), (edited.UnfiredEdits, edited.LastRound));
        Assert.NotEqual<int>(stop.Recommendation, [.. edited.Survey.Result!.Stop!.Recommendation]);
        Assert.Equal(stop.Round, edited.PartsAt);
        Assert.Equal(stop.Round, edited.Survey.Regret()[^1].Round);
    }

    [Fact]
    public void A_fault_that_never_fires_is_counted()
    {
        using WatchSession session = Stages.Watch();
        Assert.Equal(1, session.With(new Edit("drop", 80, Who: 0) { Kind = "proposal", To = 3 }).UnfiredEdits);
    }

    [Fact]
    public void A_run_with_leaps_takes_no_edits()
    {
        using WatchSession session = Stages.Watch(leaps: true);
        InputException refusal = Assert.Throws<InputException>(() => session.Add([new("crash", 1, 0)]));
        Assert.Contains("--engine leap", refusal.Message);
    }

    [Theory]
    [InlineData("external", """{ "command": ["sh"] }""", "has no deviation")]
    [InlineData("python", """{ "class": "a.B" }""", "has no deviation")]
    [InlineData("misreport", """{ "ranking": [3] }""", "does not exist")]
    [InlineData("misreport", """{ "ranking": "${HOME}" }""", "Array")]
    public void A_deviation_takes_only_numbers_and_known_words(string kind, string options, string refusal)
    {
        using WatchSession session = Stages.Watch();
        var edit = new Edit("deviate", 1, Who: 0)
        {
            Kind = kind,
            Options = JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(options)!,
        };
        Assert.Contains(refusal, Assert.Throws<InputException>(() => session.Add([edit])).Message);
    }

    [Fact]
    public void A_find_opens_at_its_first_fault_or_where_its_deviation_first_tells()
    {
        Scenario faulty = Runs.Example("faults/stages.conf", "faults=[{ kind = drop, rounds = [80, 90] }]");
        Scenario stalling =
            Runs.Example("market.conf", "horizon=20000", "deviations=[{ player = ann, kind = stall }]");
        Scenario honest = stalling with { Deviations = [] };
        Assert.Equal(80, KeyRound.Of(faulty, Stages, who: null, leaps: false, CancellationToken.None));

        // Stalling looks like honest play until the others stop exploring.
        Assert.Equal(
            honest.Play().SettledAt, KeyRound.Of(stalling, honest, who: null, leaps: false, CancellationToken.None));
    }

    private sealed class Digests : RunListener
    {
        private readonly List<string> all = [];

        public static List<string> Of(Scenario scenario)
        {
            var listener = new Digests();
            new DirectEngine().Run(new RunRequest(scenario) { Listener = listener });
            return listener.all;
        }

        public override void OnRound(RoundView round) => all.Add(round.DigestSoFar());
    }
}
