using DecentralizedMarket.Actors;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Tests.Leaps;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Ties;

public sealed class TiedRunTests
{
    private const string Contested = """
        market {
          ties = keep
          players { s = [a], u = [a], v = [a], w = [a], z = [a] }
          arms = [{ name = a, capacity = 2, ranking = [s, [u, v, w], z] }]
        }
        rewards.kind = constant, horizon = 3000
        deviations = [
          { player = s, kind = squat, arm = a }, { player = u, kind = squat, arm = a }
          { player = v, kind = squat, arm = a }, { player = w, kind = squat, arm = a }
          { player = z, kind = squat, arm = a }
        ]
        """;

    [Fact]
    public void An_arm_draws_lots_in_each_round_on_every_engine()
    {
        Scenario scenario = ScenarioFile.Parse(Contested);
        RunResult run = scenario.Play();
        double[] rounds = [.. run.Players.Select(player => player.Earnings.Reward)];

        Assert.Equal((3000, 3000, 0, 0), (rounds[0], rounds[1..4].Sum(), rounds[4], run.UnstableRounds));
        Assert.All(rounds[1..4], won => Assert.InRange(won, 900, 1100));
        Assert.NotEqual(run.Digest, (scenario with { Seed = 2 }).Play().Digest);
        using var actors = new ActorEngine();
        Assert.Equal(run.Digest, actors.Run(new RunRequest(scenario)).Digest);
        LeapRuns.AssertSame(run, scenario.Leap().Result);
    }

    [Fact]
    public void A_platform_is_told_an_order_that_is_drawn_for_the_run()
    {
        Scenario scenario = ScenarioFile.Parse($"{Contested}\ndeviations = [], protocol.name = central-etc");
        Assert.Equal(
            [1, 2, 3],
            Enumerable.Range(0, 20).Select(run => scenario.Play(run).FinalMatching.LastIndexOf(0)).Distinct().Order());
    }

    [Fact]
    public void Leaps_are_exact_with_ties()
    {
        int skipped = 0;
        Runs.ForAll(100, dice =>
        {
            Protocol protocol = BuiltInProtocols.Named(dice.Shuffled(["aetda", "oda", "ticket-da", "central-etc"])[0]);
            var scenario = new Scenario(TiedMarkets.Random(dice), protocol)
            {
                Horizon = 2000,
                Rewards = new(RewardKind.Constant),
                Options = OptionValues.None.With("confidence", 0.05),
            };
            (RunResult leapt, int rounds) = scenario.Leap();
            LeapRuns.AssertSame(scenario.Play(), leapt);
            Interlocked.Add(ref skipped, rounds);
        });
        Assert.True(skipped > 0);
    }

    [Theory]
    [InlineData("ae-ags")]
    [InlineData("ae-ags-central")]
    public void Ae_ags_has_no_unstable_round_once_it_has_learned(string name) => Runs.ForAll(25, dice =>
    {
        int arms = 2 + dice.Next(3);
        Market market =
            new MarketGenerator(MarketKind.Tied, arms - dice.Next(2), arms) { Seed = dice.Next(1000) }.Generate();
        var scenario = new Scenario(market, BuiltInProtocols.Named(name))
        {
            Horizon = 1000,
            Rewards = new(RewardKind.Gaussian) { Sigma = 0.03 },
        };
        RunResult run = new DirectEngine().Run(new RunRequest(scenario) { CurveRounds = [700] });

        // The decentralized form still has a round of communication after each doubling phase.
        Assert.InRange(run.UnstableRounds - run.Curve[0].UnstableRounds, 0, name == "ae-ags" ? 1 : 0);
    });

    // Rounds 1 to 4 show the arms' lists. Both arms offer to u, and v gets the other. After the phase of 4 rounds,
    // u has index 0 and says "1 over 2", and v has nothing to say.
    [Fact]
    public void Ae_ags_plays_the_rounds_of_its_description()
    {
        Scenario scenario = ScenarioFile.Parse("""
            market { ties = keep, players { u = [a, b], v = [[a, b]] }, arms { a = [u, v], b = [u, v] } }
            protocol { name = ae-ags, confidence = 0.001 }, rewards.kind = constant, horizon = 19
            """);
        Assert.Equal(
            ["1.2." + "1212" + "112." + "11." + "1111", "1122" + "2121" + "...." + "22." + "2222"],
            Baselines.Play.Proposals(scenario));
    }

    [Fact]
    public void A_protocol_for_strict_preferences_warns_and_says_why_it_does_not_settle()
    {
        using var dmarket = new Dmarket();
        var outcome = dmarket.Run("run", dmarket.Write("tied.conf", TiedMarkets.Three + "horizon = 1000"));

        Assert.Contains("aetda has its guarantee for strict preferences only", outcome.Errors);
        Assert.Contains("u likes a and b equally", outcome.Output);
        Assert.Contains("likes u best, then v and w equally.", dmarket.Run("inspect", "tied.conf").Output);
        Assert.Contains("No bound applies: the theorem needs strict preferences", outcome.Output);
    }

    [Fact]
    public void Under_lasting_loss_any_stable_matching_is_a_recovery()
    {
        Scenario scenario = ScenarioFile.Parse(TiedMarkets.Three + "rewards.kind = constant, horizon = 1000, runs = 4");
        using var runner = new LocalRunner(() => new DirectEngine());
        ToleranceCell cell = Tolerance
            .Measure(scenario, [BuiltInProtocols.Named("phased-etc")], runner, _ => { }, CancellationToken.None)
            .Single(each => each.Fault == "lasting loss");

        // A cell counts only the runs in which its fault fired.
        Assert.Equal(4, cell.Runs.Values.Sum());
        Assert.Contains(Recovery.Recovers, cell.Runs.Keys);
    }

    [Fact]
    public void An_arm_that_is_only_as_good_is_not_a_better_one()
    {
        Scenario scenario = ScenarioFile.Parse("""
            market { ties = keep, players { u = [[a, b]] }, arms { a = [u], b = [u] } }
            protocol.name = central-etc, rewards.kind = constant, horizon = 100
            """);
        RunResult honest = scenario.Play();
        RunResult moved = honest with { FinalMatching = [1 - honest.FinalMatching[0]] };
        Assert.Equal(ArmOutcome.Same, new Comparison(scenario, [0], [honest], [moved], false).Outcome([0]));
    }

    [Theory]
    [InlineData("ae-ags")]
    [InlineData("ae-ags-central")]
    public void Refusing_an_arm_wins_a_better_one_under_ae_ags(string name)
    {
        Scenario honest = ScenarioFile.Parse($$"""
            market { players { u = [a, b], v = [b, a] }, arms { a = [v, u], b = [u, v] } }
            protocol { name = {{name}}, confidence = 0.01 }, rewards.kind = constant, horizon = 100
            """);
        Scenario lying = ScenarioFile.Parse(
            ScenarioFile.Write(honest) + "deviations = [{ player = u, kind = misreport, ranking = [a] }]");
        Assert.Equal((1, 0), (honest.Play().FinalMatching[0], lying.Play().FinalMatching[0]));
    }

    [Theory]
    [InlineData(4, 6, true, true)]
    [InlineData(4, 5, true, false)]
    [InlineData(4, 6, false, false)]
    public void Winning_the_lots_counts_in_an_audit(int better, int same, bool hasTies, bool isEnough) =>
        Assert.Equal(isEnough, Comparison.AreEnough(better, same, runs: 10, hasTies));

    [Fact]
    public void A_player_with_two_best_arms_has_several_stable_matchings() => Assert.True(
        new MarketGenerator(MarketKind.Tied, 1, 2) { SeveralStable = true }.Generate().HasTies);

    [Theory]
    [InlineData("etgs", true)]
    [InlineData("ae-ags", false)]
    public void Refute_searches_markets_with_ties(string name, bool isBroken)
    {
        Scenario scenario = ScenarioFile.Parse(
            TiedMarkets.Three
            + $"protocol {{ name = {name}, confidence = 0.01 }}, rewards.kind = constant, horizon = 1000");
        RefutationResult result = new Refutation(scenario, Refutation.RegretFlattens)
        {
            Limits = new(MarketKind.Tied, 3, 3),
            Budget = 32,
        }.Run();
        Assert.Equal(isBroken, result.Breach?.Scenario.Market.HasTies == true);
    }

    [Theory]
    [InlineData(
        "players { u = [[a, b]] }, arms { a = [u], b = [u] }", "player 'u' has the same rank for arm 'a' and arm 'b'")]
    [InlineData(
        "ties = keep, players { u = [[a, b]] }, arms = [{ name = a, sets = [[u]] }, { name = b, ranking = [u] }]",
        "ties need arms with a capacity and a ranking")]
    [InlineData("generate { kind = tied, players = 101, arms = 3 }", "at most 100 players")]
    public void A_market_whose_ties_cannot_be_kept_is_refused(string market, string reason) => Assert.Contains(
        reason, Assert.Throws<InputException>(() => ScenarioFile.Parse($"market {{ {market} }}")).Message);

    [Fact]
    public void Tables_keep_their_means_and_ties()
    {
        using var dmarket = new Dmarket();
        dmarket.Write("means.csv", "player,a,b\nu,0.7,0.7\nv,0.9,0.2\n");
        dmarket.Write("scores.csv", "player,a,b\nu,5,1\nv,5,2\n");
        dmarket.Write("m.conf", "market { means-file = means.csv, scores-file = scores.csv, ties = keep }");
        Market market = ScenarioFile.Read(dmarket.PathOf("m.conf")).Market;

        Assert.Equal([0.7, 0.7], market.MeanRow(0).ToArray());
        Assert.Equal([true, false], market.Preferences.Choices.Select(arm => ((ResponsiveChoice)arm).Ranking.HasTies));
        Assert.Equal((0, 1), (market.PlayerOptimal[1], market.PlayerPessimal[1]));
    }
}
