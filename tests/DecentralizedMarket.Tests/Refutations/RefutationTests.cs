using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Refutations;

public class RefutationTests
{
    private static readonly MarketGenerator Limits = new(MarketKind.Random, Players: 4, Arms: 4) { Capacity = 2 };

    [Theory]
    [InlineData("aetda", "optimal-arm-kept", 3)]
    [InlineData("etda", Refutation.RegretFlattens, 3)]
    [InlineData("central-etc", Refutation.NoBetterArm, 2)]
    public void A_planted_bug_is_found_and_the_sound_protocol_is_cleared(string name, string claim, int players)
    {
        Protocol planted = name switch
        {
            "aetda" => new ForgetfulAetda(),
            "etda" => new StubbornEtda(),
            _ => new ArmProposingEtc(),
        };
        RefutationResult Search(Protocol protocol) => new Refutation(Settings(protocol), claim)
        {
            Limits = Limits,
            Budget = claim == Refutation.NoBetterArm ? 64 : 400,
            Kinds = [BuiltInDeviations.Named("misreport")],
        }.Run();

        Scenario find = Search(planted).Breach!.Scenario;
        Assert.Equal(players, find.Market.PlayerCount);
        Assert.NotNull(new Refutation(find, claim).Run().Breach);

        RefutationResult sound = Search(BuiltInProtocols.Named(name));
        Assert.Null(sound.Breach);
        Assert.InRange(sound.Undecided, 0, sound.Tried / 2);
    }

    [Fact]
    public void Theorem_4_is_broken_by_a_near_tie_on_any_number_of_workers()
    {
        Breach Find(int workers)
        {
            using var runner = new LocalRunner(() => new LeapEngine(), workers);
            return new Refutation(Settings("oda", "horizon = 1e5"), Refutation.WithinBound, runner) { Limits = Limits }
                .Run().Breach!;
        }

        Breach breach = Find(workers: 2);
        Assert.InRange(breach.Scenario.Market.PlayerCount, 2, 3);
        Assert.True(breach.Scenario.Play().Players[breach.Who!.Value.Number].Earnings.PessimalRegret > breach.Bound);
        Assert.Equal(ScenarioFile.Write(breach.Scenario), ScenarioFile.Write(Find(workers: 1).Scenario));
    }

    [Fact]
    public void Theorem_2_is_not_broken()
    {
        RefutationResult result =
            new Refutation(Settings("aetda-central"), Refutation.WithinBound) { Limits = Limits, Budget = 100 }.Run();
        Assert.Equal((100, null), (result.Tried, result.Breach));
    }

    [Theory]
    [InlineData("all", 1e5, true)]
    [InlineData("open", 1e5, false)]
    public void Starvation_is_linear_regret(string seats, double horizon, bool isBroken)
    {
        Scenario scenario = Runs.Example("paper/starvation.conf", $"protocol.seats={seats}", $"horizon={horizon}");
        RefutationResult result = new Refutation(scenario, Refutation.RegretFlattens).Run();
        Assert.Equal((isBroken, null), (result.Breach is not null, result.Doubt));
    }

    [Fact]
    public void Slow_learning_is_undecided()
    {
        RefutationResult result =
            new Refutation(Runs.Example("paper/near-tie.conf", "horizon=1e4"), Refutation.RegretFlattens).Run();
        Assert.Null(result.Breach);
        Assert.Matches(
            "^p1's pessimal regret is 31,9.* after 160,000, but p1 is still learning, and .* to learn", result.Doubt);
    }

    [Fact]
    public void A_schedule_that_explores_ever_more_rarely_is_given_its_time()
    {
        Scenario scenario = ScenarioFile.Parse("""
            market.players = [{ name = u, means { a = 1, b = 0.98 } }, { name = v, means { a = 0.3, b = 1 } }]
            market.arms = [{ name = a, ranking = [v, u] }, { name = b, ranking = [u, v] }]
            protocol.name = phased-etc, rewards.sigma = 0.1, horizon = 1e6, runs = 64
            """);
        RefutationResult result = new Refutation(scenario, Refutation.RegretFlattens).Run();
        Assert.Null(result.Breach);
        Assert.EndsWith("may take longer to learn than any run", result.Doubt);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_search_draws_gaps_that_such_a_schedule_can_learn()
    {
        Scenario scenario = Settings("phased-etc", "rewards { kind = gaussian, sigma = 0.1 }, horizon = 20000");
        RefutationResult result =
            new Refutation(scenario, Refutation.RegretFlattens) { Limits = Limits, Budget = 128 }.Run();
        Assert.Equal(128, result.Tried);
        Assert.InRange(result.Skipped.Sum(each => each.Count), 1, 5000);
    }

    [Theory]
    [InlineData("{ player = ann, kind = stall, to-round = 500000 }")]
    [InlineData("{ player = ann, kind = delay, phases = 19 }")]
    public void A_deviation_that_will_end_is_undecided(string deviation)
    {
        Scenario scenario =
            Runs.Example("market.conf", "rewards.sigma=0.1", "horizon=1e4", $"deviations=[{deviation}]");
        Assert.EndsWith("has yet to run its course", new Refutation(scenario, Refutation.RegretFlattens).Run().Doubt);
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(1e6, false)]
    public void Not_exploring_is_no_lasting_gain(double horizon, bool isUndecided)
    {
        Scenario scenario = Runs.Example(
            "market.conf", $"horizon={horizon}", "deviations=[{ player = ann, kind = squat, arm = north }]");
        RefutationResult result =
            new Refutation(scenario, Refutation.NoLastingGain) { Kinds = [scenario.Deviations[0].Kind] }.Run();
        Assert.Equal((null, isUndecided), (result.Breach, result.Doubt is not null));
    }

    [Fact]
    public void No_market_is_counted_twice()
    {
        var search =
            new Refutation(Settings("aetda"), "reaches-target") { Limits = Limits with { Players = 1, Arms = 1 } };
        Assert.Equal(1, search.Run().Tried);
    }

    [Fact]
    public void Markets_and_faults_are_searched_and_shrunk_together()
    {
        Scenario find = new Refutation(Settings("oda", "horizon = 3000, protocol.confidence = 0.01"), "pools-agree")
        {
            Limits = Limits,
            FaultKinds = ["drop"],
        }.Run().Breach!.Scenario;
        Assert.Equal(2, find.Market.PlayerCount);
        Assert.Equal(Verdict.Holds, (find with { Faults = [] }).Play().Monitor("pools-agree").Verdict);
        RunResult run = find.Play();
        Assert.All(run.FaultFirings, fired => Assert.Equal(1, fired));
        Assert.Equal(Verdict.Violated, run.Monitor("pools-agree").Verdict);
    }

    [Fact]
    public void An_exhaustive_search_tries_each_profile_once()
    {
        HashSet<string> seen = [];
        Scenario scenario = Settings("etda", "horizon = 5") with { Monitors = [() => new Witness(seen)] };
        RefutationResult result = new Refutation(scenario, "capacities-respected")
        {
            Limits = new(MarketKind.Random, Players: 3, Arms: 2),
            IsExhaustive = true,
        }.Run();

        // ETDA needs a seat for every player.
        Assert.Equal(
            [(1, 1, 1, 0), (1, 2, 2, 0), (2, 1, 0, 2), (2, 2, 16, 0), (3, 1, 0, 6), (3, 2, 0, 288)],
            result.Covered.Select(size => (size.Players, size.Arms, (int)size.Tried, (int)size.Excluded)));
        Assert.Equal((19, 19), (result.Tried, seen.Count));
    }

    [Fact]
    public void It_loses_each_message_of_a_window_once_and_finds_the_one_that_matters()
    {
        Scenario scenario = Runs.Example("faults/stages.conf");
        RefutationResult Search(Window window) => new Refutation(scenario, "reaches-target")
        {
            IsExhaustive = true,
            FaultKinds = ["drop"],
            LossWindow = window,
        }.Run();

        int sent = scenario.Listen(new Watch(new(900, 901))).Events.OfType<Delivery>().Count();
        Assert.Equal((sent, null), (Search(new(900, 901)).Schedules, Search(new(900, 901)).Breach));
        Scenario find = Search(new(80, 80)).Breach!.Scenario;
        Assert.Equal([80], Assert.Single(find.Faults).Rounds);
    }

    [Fact]
    public void A_hunt_judges_a_protocol_that_never_commits_by_its_regret()
    {
        Scenario scenario = Settings("central-ucb", "horizon = 3000, protocol.confidence = 0.01");
        HuntResult result = new Hunt(scenario) { Monitors = [Refutation.RegretFlattens], Budget = 40 }.Run();
        Assert.Equal((Refutation.RegretFlattens, 40), (Assert.Single(result.Hunted), result.Searched));
        Assert.Null(result.Counterexample);

        Counterexample found = new Hunt(scenario) { Monitors = [Refutation.RegretFlattens], Kinds = ["corrupt"] }
            .Run().Counterexample!;
        Assert.True(Assert.Single(found.Scenario.Play().FaultFirings) > 0);
        Assert.Contains("regret is", found.Violation.What);
    }

    [Fact]
    public void A_failure_comes_with_the_market_that_caused_it()
    {
        var protocol =
            new Scripted((player, _) => player < 2 ? Proposal.None : throw new InvalidOperationException("three"));
        Assert.Matches(
            "(?s)^player p3 failed in round 1: three\nSystem.InvalidOp.*name = p3.*name = a1, .*\n  ]\n}$",
            Assert.Throws<RunFailedException>(() =>
                new Refutation(Settings(protocol) with { Horizon = 1 }, "reaches-target") { Limits = Limits }.Run())
                    .Message);
    }

    [Theory]
    [InlineData("ca-ucb", "", "within-bound", "ca-ucb declares no bound")]
    [InlineData("oda", "protocol.confidence = 1", "within-bound", "needs confidence = 6")]
    [InlineData("aetda", "horizon = 2", "no-better-arm", "the horizon is too short")]
    [InlineData("aetda", "", "pools-agree", "aetda has no claim 'pools-agree'")]
    [Trait("Category", "Slow")]
    public void A_claim_that_cannot_be_tested_is_refused(string protocol, string more, string claim, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(
            () => new Refutation(Settings(protocol, more), claim) { Limits = Limits }.Run()).Message);

    private static Scenario Settings(Protocol protocol) => Settings("aetda") with { Protocol = protocol };

    private static Scenario Settings(string protocol, string more = "") => ScenarioFile.Parse(
        $"market.generate {{ players = 3, arms = 3 }}, rewards.kind = constant, protocol.name = {protocol}\n{more}");

    private sealed class Witness(HashSet<string> seen) : RunMonitor
    {
        public override string Name => "witness";

        protected override string? Conclude(Ending ending)
        {
            lock (seen)
            {
                seen.Add(MarketWriter.Write(Market));
            }

            return null;
        }
    }
}
