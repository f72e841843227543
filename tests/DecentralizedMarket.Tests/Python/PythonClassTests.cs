using DecentralizedMarket.Actors;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Locality;
using DecentralizedMarket.Tests.Leaps;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Python;

public sealed class PythonClassTests : IDisposable
{
    private const string Player = "class Mine(dmarket.Player):\n  def propose(self, round):\n    ";
    private const string Population = "population = \"mine.py:Mine\"";

    private readonly PythonFiles files = new();

    [PythonFact]
    public void Nothing_is_imported_without_permission()
    {
        foreach (string use in new[]
        {
            "", "protocol = null, measures = [\"mine.py:Mine\"]",
            "protocol = null, deviations = [{ arm = a1, kind = python, class = \"mine.py:Mine\" }]",
            "protocol = null, deviations = [{ player = p1, kind = python, class = \"mine.py:Mine\" }]",
        })
        {
            string file = files.Write("open('imported', 'w')", rest: use);
            Assert.Contains("--allow-external", Assert.Throws<InputException>(() => ScenarioFile.Read(file)).Message);
        }

        Assert.False(File.Exists(files.Program.PathOf("imported")));
    }

    [PythonFact]
    public void Printing_works_and_an_exception_shows_its_traceback()
    {
        string file = files.Write(Player + "print('é', round)\n    return 0 // (round - 2 * self.briefing.player)");
        Outcome outcome = files.Program.Run("run", file, "--allow-external", "--json");
        Assert.Equal((3, ""), (outcome.Status, outcome.Output));
        Assert.Matches(
            "(?s)^é 1.*player p2 failed in round 2:\nTraceback[^\n]*\n  File \"[^\n]*mine.py\", line 5.*ZeroDivision",
            outcome.Errors.ReplaceLineEndings("\n"));
    }

    [PythonFact]
    public void A_player_with_a_cycle_leaps_between_its_passes()
    {
        Scenario scenario = files.Read(
            """
            class Mine(dmarket.LearningPlayer):
              best = None
              passes = staticmethod(lambda rules: dmarket.Passes(range(700, 2000, 1000)))
              def propose(self, round):
                return (self.briefing.player + round) % 3 if self.best is None else self.best
              def end_pass(self):
                self.best = self.beliefs.clear_best(self.briefing.arms, 2)
              def cycle_from(self, round):
                return dmarket.Cycle(3 if self.best is None else 1)
            """,
            rest: "horizon = 3000, rewards.kind = constant");
        (RunResult leapt, int skipped) = scenario.Leap();
        Assert.InRange(skipped, 2900, 3000);
        Assert.Equal(701, leapt.SettledAt);
        LeapRuns.AssertSame(scenario.Play(), leapt);
    }

    [PythonFact]
    public void A_mistake_in_a_run_is_named()
    {
        (string Code, string Said)[] mistakes =
        [
            ("return 'north'", "player p1 failed in round 1"),
            ("return 7", "asked for arm number 7"),
            ("import random; return random.randrange(3)", "global generator of random"),
            ("import os; os._exit(9)", "Python ended with status 9"),
            ("return 0\n  def observe(self, answer, board): assert answer.round < 300", "failed in round 300"),
        ];
        Assert.All(mistakes, each => Assert.Contains(
            each.Said, Assert.Throws<RunFailedException>(() => files.Read(Player + each.Code).Play()).Message));
    }

    [PythonFact]
    [Trait("Category", "Slow")]
    public void An_endless_loop_ends_at_the_timeout()
    {
        Scenario scenario = files.Read(Player + "while True: pass", "player = \"mine.py:Mine\", timeout = 10");
        Assert.Contains("no answer in 10 s", Assert.Throws<RunFailedException>(() => scenario.Play()).Message);
    }

    [PythonFact]
    public void A_mistake_in_a_class_is_refused_with_its_place()
    {
        (string Code, string Keys, string Said)[] mistakes =
        [
            ("class Mind(dmarket.Player): pass", "", "did you mean Mind?"),
            ("class Mine: pass", "", "must derive from dmarket.Player"),
            ("class Mine(", "", "SyntaxError"),
            (Player + "pass\n  def obsreve(self, answer, board): pass", "", "did you mean observe?"),
            (Player + "pass\n  def learn(self, answer, board): pass", "", "nothing calls Mine.learn"),
            ("class Mine(dmarket.Player): defaults = {'growth': 2}", ", options.grwoth = 3", "did you mean 'growth'"),
            ("class Mine(dmarket.Player): defaults = {'growth': 2}", ", options.growth = x", "expected a number"),
            (Player + "pass\n  def send(self, round, outbox): pass", "", "must list their classes"),
            (Player + "pass\n  def recommendation(self): pass", "", "needs a static method passes"),
        ];
        Assert.All(mistakes, each => Assert.Matches(
            $"(?s)mine.conf:3:.*{each.Said}",
            Assert.Throws<InputException>(
                () => files.Read(each.Code, $"player = \"mine.py:Mine\"{each.Keys}")).Message));
    }

    [PythonFact]
    public void Options_arrive_with_the_types_of_their_defaults() => Assert.Equal(300, files.Read(
        """
        class Mine(dmarket.Player):
          defaults = {"count": 1, "share": 1.0, "word": "a", "flag": False, "list": [1], "other": 0.5}
          def propose(self, round):
            assert repr(self.briefing.options) == (
              "{'count': 10000, 'flag': True, 'list': [2, 'b'], 'other': 0.5, 'share': 2.0, 'word': '7'}")
        """,
        "player = \"mine.py:Mine\", options { count = 1e4, share = 2, word = 7, flag = yes, list = [2, b] }")
        .Play().Horizon);

    [PythonFact]
    public void Arms_act_messages_ride_along_a_graph_and_players_stop()
    {
        Scenario scenario = files.Read(
            """
            from typing import NamedTuple
            @dmarket.on_proposal("bid")
            class Bid(NamedTuple):
              amount: float
            @dmarket.message("hello", "player", "player", along_graph=True)
            class Hello(NamedTuple):
              pass
            class Mine(dmarket.Player):
              messages, heard = (Bid, Hello), 0
              passes = staticmethod(lambda rules: dmarket.Passes([5, 9]))
              def propose(self, round): return 0
              def attach(self, round, arm): return Bid(float("inf") if self.briefing.player == 1 else 1)
              def send(self, round, outbox): outbox.send(outbox.receivers(Hello)[0], Hello())
              def receive(self, sender, message, sent_round): self.heard = sent_round
              def recommendation(self): return self.briefing.player if self.heard == 9 else None
            class Auction(dmarket.Arm):
              def __init__(self, briefing): self.bids = {}
              def receive(self, sender, message, sent_round): self.bids[sender.number] = message.amount
              def consider(self, round, proposers): return sorted(proposers, key=self.bids.get)[-1:]
            class Closed(dmarket.ArmDeviation):
              def consider_instead(self, round, proposers, honest): return []
            """,
            "player = \"mine.py:Mine\", arm = \"mine.py:Auction\"",
            """
            graph { directed = true, edges = [[p1, p2], [p2, p3], [p3, p1]] }
            deviations = [{ arm = a1, kind = python, class = "mine.py:Closed", to-round = 3 }]
            """);
        RunResult run = scenario.Play();
        Assert.Equal((9, 4), (run.Stop!.Round, run.SettledAt));
        Assert.Equal<int>([-1, 0, -1], run.FinalMatching);
        Assert.Equal([27, 6], run.CustomMessages.Select(each => each.Count));
        using var actors = new ActorEngine();
        Assert.Equal(run.Digest, actors.Run(new(scenario)).Digest);
    }

    [NumpyFact]
    public void A_population_sees_the_boards_that_its_players_would()
    {
        const string Code = """
            import numpy as np
            class One(dmarket.Player):
              seen = 0
              def propose(self, round): return (self.seen + self.briefing.player) % 3 if self.seen % 2 else 0
              def observe(self, answer, board):
                self.seen += sum((arm + 1) * (player + 1) for arm, held in enumerate(board) for player in held)
            class Mine(dmarket.Population):
              def __init__(self, briefing):
                super().__init__(briefing)
                self.seen = np.zeros_like(briefing.player)
              def propose(self, round): return np.where(self.seen % 2, (self.seen + self.briefing.player) % 3, 0)
              def observe(self, answers, board): self.seen += ((board.seen_by + 1) * [1, 2, 3]).sum(axis=2)
            """;
        const string Faults = "faults = [{ kind = drop, message = observation, probability = 0.2, to-round = 100 }]";
        RunResult alone = files.Read(Code, "player = \"mine.py:One\"", Faults).Play();
        Assert.True(alone.FaultFirings[0] > 0);
        Assert.Equal(alone.Digest, files.Read(Code, Population, Faults).Play().Digest);
    }

    [NumpyTheory]
    [InlineData("self.rng = np.random.default_rng(briefing.seed)",
        "self.rng.integers(3 if round > 250 else 1, size=shape)")]
    [InlineData("pass", "np.full(shape, round % 3 * (round > 250 and shape[0] > 1))")]
    [InlineData("pass", "np.full(shape, (self.briefing.seed.sum() + round) % 3 * (shape[0] > 1))")]
    public void A_population_that_mixes_runs_is_played_run_by_run(string start, string moves)
    {
        Scenario scenario = files.Read(
            $"""
            import numpy as np
            class Mine(dmarket.Population):
              def __init__(self, briefing):
                super().__init__(briefing)
                {start}
              def propose(self, round):
                shape = self.briefing.seed.shape
                return {moves}
            """,
            Population);
        Assert.True(new LocalityCheck(scenario, 300).Run(_ => { }, default).MixesRuns);
        using var runner = new LocalRunner(() => new DirectEngine(), workers: 1);
        RunResult[] together = [.. runner.RunAll([new(scenario, 0), new(scenario, 1)])];
        Assert.Equal(Batching.Players, scenario.Protocol.Batching);
        using var engine = new DirectEngine();
        Assert.All(together, run => Assert.Equal(engine.Run(new(scenario, run.Run)).Digest, run.Digest));
    }

    [PythonTheory]
    [InlineData("own", true)]
    [InlineData("Mine.shared", false)]
    public void The_check_of_locality_finds_shared_state(string store, bool isLocal)
    {
        Scenario scenario = files.Read($"""
            class Mine(dmarket.Player):
              shared = []
              def __init__(self, briefing):
                own = []
                self.player, self.paid = briefing.player, {store}
                self.paid[:] = [0]
              def propose(self, round): return (self.player + (self.paid[0] > 0.5)) % 3
              def observe(self, answer, board): self.paid[0] += answer.payment - 0.5
            """);
        LocalityResult result = new LocalityCheck(scenario, 100).Run(_ => { }, default);
        Assert.Equal((3, isLocal), (result.Tested, result.IsLocal));
        Assert.All(result.Leaks, leak => Assert.NotEqual(leak.Source!.Value, leak.Player));
    }

    [Fact]
    public void Every_built_in_protocol_is_local() => Assert.All(BuiltInProtocols.All, protocol =>
    {
        Scenario scenario = ScenarioFile.Parse(
            $"market.generate {{ kind = global, players = 3, arms = 3 }}, protocol.name = {protocol.Name}, "
            + "rewards.sigma = 0.05");
        Assert.Empty(new LocalityCheck(scenario, 300).Run(_ => { }, default).Leaks);
    });

    public void Dispose() => files.Dispose();
}
