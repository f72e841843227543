using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Locality;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Verdicts;
using DecentralizedMarket.Tests.Python;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Verdicts;

/// <summary>What searches do with a protocol that throws, does not repeat or shares state, and when stopped.</summary>
public sealed class SearchFailureTests : IDisposable
{
    private const string Brittle = """
        class Mine(dmarket.Player):
          def propose(self, round):
            return self.briefing.player
          def observe(self, answer, board):
            self.accepted = answer.accepted
        """;

    private readonly PythonFiles files = new();

    [PythonFact]
    public void An_exception_is_shrunk_written_and_shown_with_its_cause()
    {
        string file = files.Write(Brittle);
        Outcome hunt = files.Program.Run("hunt", file, "--allow-external", "--out", "find.conf", "--json");
        Assert.Equal((3, "broken"), (hunt.Status, (string?)JsonNode.Parse(hunt.Output)!["verdict"]));
        Assert.Matches("(?s)mine.py.*AttributeError.*\n  Fault: { kind = (drop|delay)[^\n]*\nmarket", hunt.Errors);

        Scenario find = ScenarioFile.Read(files.Program.PathOf("find.conf"), catalog: PythonFiles.Trusting);
        Assert.Contains("AttributeError", Assert.Throws<RunFailedException>(() => find.Play()).Message);
    }

    [PythonFact]
    public void An_audit_goes_on_after_an_exception_and_names_its_deviation()
    {
        var audit = new Audit(files.Read(Brittle) with { Horizon = 20, Runs = 2 })
        {
            Groups = [[0]],
            Kinds = [BuiltInDeviations.Named("squat")],
        };
        AuditResult result = audit.Search(default(CancellationToken));
        Assert.Equal((1, 2), (result.Tried, result.Failed));
        Assert.Matches(
            "(?s)AttributeError.*Deviation: { player = p1, kind = squat",
            Assert.Throws<RunFailedException>(() => audit.Run()).Message);
    }

    [PythonFact]
    public void Tolerance_counts_the_runs_that_throw()
    {
        Scenario scenario = files.Read(Brittle);
        using var runner = new LocalRunner(() => new DirectEngine(), workers: 1);
        var cells = Tolerance.Measure(scenario, [scenario.Protocol], runner, _ => { }, default)
            .ToDictionary(cell => cell.Fault);
        Assert.Null(cells["none"].Failure);
        Assert.Equal(1, cells["lasting loss"].Runs[Recovery.Throws]);
    }

    [Fact]
    public void Every_search_refuses_a_run_that_does_not_repeat()
    {
        int calls = 0;
        Scenario scenario =
            JudgeTests.Alone(new((_, _, round) => round < 9 ? null : Interlocked.Increment(ref calls) % 2));
        Action[] searches =
        [
            () => new Hunt(scenario).Run(),
            () => new Refutation(scenario, "reaches-target").Run(),
            () => new Audit(scenario).Run(),
        ];
        Assert.All(searches, search =>
            Assert.StartsWith("the run does not repeat", Assert.Throws<RunFailedException>(search).Message));
    }

    [Fact]
    public void An_interrupted_search_reports_how_much_it_tried()
    {
        Scenario scenario = Runs.Example("faults/stages.conf");
        using var ofHunt = new CancellationTokenSource();
        var hunt = new Hunt(scenario) { Kinds = ["duplicate"], Progress = _ => ofHunt.Cancel() };
        HuntResult hunted = hunt.Search(ofHunt.Token);
        Assert.Equal((SearchVerdict.Undecided, 8), (hunted.Verdict, hunted.Searched));

        using var ofAudit = new CancellationTokenSource();
        AuditResult audited = new Audit(Runs.Example("incentives/temptation.conf", "horizon=2000", "runs=3"))
        {
            Groups = [[0]],
            Kinds = [BuiltInDeviations.Named("squat")],
            Progress = share =>
            {
                if (share >= 0.6)
                {
                    ofAudit.Cancel();
                }
            },
        }.Search(ofAudit.Token);
        Assert.Equal((true, 3, SearchVerdict.Broken), (audited.IsInterrupted, audited.Tried, audited.NoGain));
        Assert.NotEqual(SearchVerdict.NoneFound, audited.NoLastingGain);
    }

    [PythonTheory]
    [InlineData("def propose(self, round):\n    return 0 if all(SURE.values()) else self.turn(round)", false)]
    [InlineData("def recommendation(self):\n    return int(PAID[0] > 0.5) if self.briefing.player else 0", false)]
    [InlineData("def recommendation(self):\n    return int(self.samples.means[0] > 0.5)", true)]
    public void Locality_sees_a_shared_flag_and_a_recommendation_from_anothers_payments(string method, bool isLocal)
    {
        Scenario scenario = files.Read($$"""
            SURE, PAID = {}, {}
            class Base(dmarket.LearningPlayer):
              passes = staticmethod(lambda rules: dmarket.Passes(after=[50]))
              def __init__(self, briefing):
                super().__init__(briefing)
                SURE[briefing.player] = False
              def turn(self, round):
                return (round + self.briefing.player) % 3
              propose = turn
              def learn(self, answer, board):
                PAID[self.briefing.player] = self.samples.means[0]
                if answer and answer.round == 9:
                  SURE[self.briefing.player] = max(self.samples.means) - min(self.samples.means) > 0.2
            class Mine(Base):
              {{method}}
            """,
            rest: "rewards.kind = constant");
        Assert.Equal(isLocal, new LocalityCheck(scenario, 100).Run(_ => { }, default).IsLocal);
    }

    [PythonFact]
    public void A_python_class_declares_its_protocol_and_a_scenario_overrides_it()
    {
        const string Code = """
            class Mine(dmarket.LearningPlayer):
              feedback, target, exploring, markets, delta = "own", "player-optimal", "ends", ("one-to-one",), 0.01
              choices = 7
              learning_time = staticmethod(lambda market, rules: 10 * len(market.means))
              def propose(self, round):
                if round == 3:
                  self.note("focused", 1)
                return self.briefing.player
              def doubt(self):
                return [0, 1] if self.briefing.player == 2 else None
            """;
        Scenario scenario = files.Read(Code);
        Protocol protocol = scenario.Protocol;
        Assert.Equal(
            (Feedback.Own, Target.PlayerOptimal, Promises.Commits, 0.01, 30.0),
            (protocol.Feedback, protocol.Target, protocol.Promises, protocol.Delta, LearningTime.Of(scenario)));
        (RunResult run, List<RunEvent> events) = scenario.Listen();
        Assert.Equal(2, run.Hindrance!.Player);
        Assert.Equal([3, 3, 3], events.OfType<Note>().Select(note => note.Round));

        Assert.Equal(
            Feedback.Public, files.Read(Code, "player = \"mine.py:Mine\", feedback = public").Protocol.Feedback);
        Assert.Contains(
            "needs a one-to-one market",
            Assert.Throws<InputException>(() => files.Read(Code, rest: "market.generate.capacity = 2")).Message);
    }

    public void Dispose() => files.Dispose();
}
