using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Python;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Changes;

public sealed class LearningArmTests
{
    private const string OneArm = """
        market { players { u = [a], v = [a] }, arms = [{ name = a, means { u = 0.2, v = 0.7 } }] }
        rewards.kind = constant, horizon = 100

        """;

    private const string Contest =
        OneArm + "deviations = [{ player = u, kind = squat, arm = a }, { player = v, kind = squat, arm = a }]\n";

    [Fact]
    public void By_sample_means_an_arm_tries_each_player_once()
    {
        ArmResult arm = ScenarioFile.Parse(Contest + "arm-learning = sample-means").Play().Arms.Single();
        Assert.Equal(0.2 + (99 * 0.7), arm.Reward, 1e-9);
        Assert.Equal(arm.Reward, arm.Paid, 1e-9);
        Assert.Equal(0.5, arm.OptimalRegret, 1e-9);
    }

    [Fact]
    public void By_upper_bounds_an_arm_follows_the_formula()
    {
        (int u, int v) = (1, 1);
        for (int round = 3; round <= 100; round++)
        {
            bool takesU = 0.2 + Math.Sqrt(2 * Math.Log(round) / u) > 0.7 + Math.Sqrt(2 * Math.Log(round) / v);
            (u, v) = takesU ? (u + 1, v) : (u, v + 1);
        }

        RunResult run = ScenarioFile.Parse(Contest + "arm-learning { rule = ucb, confidence = 2 }").Play();
        Assert.Equal(u * 0.5, run.Arms[0].OptimalRegret, 1e-9);
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("bernoulli")]
    public void By_thompson_sampling_an_arm_soon_keeps_to_the_better(string kind)
    {
        Scenario scenario =
            ScenarioFile.Parse(Contest + $"arm-learning = thompson, rewards.kind = {kind}, horizon = 2000");
        Assert.InRange(Enumerable.Range(0, 20).Average(run => scenario.Play(run).Arms[0].OptimalRegret), 1, 40);
    }

    // Until it has been paid, nothing that an arm does or says can depend on its means.
    [Theory]
    [InlineData("central-ucb")]
    [InlineData("ca-ucb")]
    [InlineData("ticket-da")]
    public void Nobody_knows_the_means_beforehand(string name)
    {
        Scenario scenario = ScenarioFile.Parse(OneArm + $"protocol.name = {name}, horizon = 1");
        Scenario opposite = ScenarioFile.Parse(ScenarioFile.Write(scenario).Replace("u = 0.2", "u = 0.9"));
        int[] Winners(Scenario each) =>
            [.. Enumerable.Range(0, 12).Select(run => each.Play(run).FinalMatching.IndexOf(0))];
        Assert.Equal(Winners(scenario), Winners(opposite));
        Assert.NotEqual(scenario.Market.PlayerOptimal, opposite.Market.PlayerOptimal);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("faults = [{ kind = drop, message = announcement, from-round = 1 }]", 0)]
    public void A_platform_knows_only_what_the_arms_announce(string faults, int switches)
    {
        Scenario scenario =
            ScenarioFile.Parse(OneArm + $"protocol.name = central-ucb, arm-learning = sample-means\n{faults}");
        RunResult[] runs = [.. Enumerable.Range(0, 10).Select(run => scenario.Play(run))];

        Assert.All(runs,
            run => Assert.Equal((100, 99L * (1 - switches)), (run.Messages.Announcements, run.FaultFirings.Sum())));
        Assert.Equal(switches == 1, runs.All(run => run.IsStable));
    }

    [Fact]
    public void A_blank_arm_starts_learning_again()
    {
        RunResult run = ScenarioFile.Parse(Contest + """
            arm-learning = sample-means, faults = [{ kind = crash, arm = a, rounds = [50], restart = blank }]
            """).Play();
        Assert.Equal(1, run.FaultFirings[0]);
        Assert.Equal(0.5 + 0.7 + 0.5, run.Arms[0].OptimalRegret, 1e-9);
    }

    // At this confidence the players, with a gap of 0.5, are sure at the first roll call, in rounds 5 and 6. Arm b,
    // with a gap of 0.25, needs over 4 samples of each, and has them at the second, in rounds 15 and 16.
    [Fact]
    public void Two_sided_etgs_plays_the_rounds_of_its_description()
    {
        Scenario scenario = ScenarioFile.Parse("""
            market {
              players { u = [b, a], v = [b, a] }
              arms = [{ name = a, ranking = [u, v] }, { name = b, means { u = 0.5, v = 0.75 } }]
            }
            protocol { name = two-sided-etgs, confidence = 0.021 }, rewards.kind = constant, horizon = 20
            """);
        Assert.Equal(
            ["1212" + "12" + "12121212" + "12" + "2111", "2121" + "21" + "21212121" + "21" + "2222"],
            Baselines.Play.Proposals(scenario));
        Assert.Equal(3, scenario.Play().Messages.Rejections);
    }

    [Fact]
    public void Two_sided_etgs_reaches_the_player_optimal_matching() => Runs.ForAll(30, dice =>
    {
        (int arms, int capacity) = (1 + dice.Next(4), 1 + dice.Next(2));
        Market market = new MarketGenerator(MarketKind.Random, 1 + dice.Next(arms * capacity), arms)
        {
            Capacity = capacity,
            ArmsLearn = true,
            Seed = dice.Next(1000),
        }.Generate();
        RunResult run =
            new LeapEngine().Run(new RunRequest(new Scenario(market, BuiltInProtocols.Named("two-sided-etgs"))
            {
                Horizon = 100_000_000,
            }));

        Assert.Equal(market.PlayerOptimal.ToArray(), run.FinalMatching);
        Assert.All(run.Monitors, monitor => Assert.Equal(Verdict.Holds, monitor.Verdict));
        Assert.All(run.Arms, arm => Assert.Equal(arm.Reward, arm.Paid, 6 * Math.Sqrt(2e8)));
    });

    [Fact]
    public void Tables_and_generators_make_arms_that_learn()
    {
        using var dmarket = new Dmarket();
        dmarket.Write("means.csv", "player,a,b\nu,0.7,0.6\nv,0.9,0.2\n");
        dmarket.Write("paid.csv", "player;b;a\nv;0,3;\nu;0,5;0,4\n");
        string file = dmarket.Write("m.conf", """
            market { means-file = means.csv, arm-means-file = paid.csv }, horizon = 50, arm-learning = thompson
            """);
        Market market = ScenarioFile.Read(dmarket.PathOf(file)).Market;
        JsonNode arm = dmarket.Run("run", file, "--json", "--out", "out").Json["runs"]![0]!["arms"]!["b"]!;
        Market drawn =
            ScenarioFile.Parse("market.generate { kind = global, players = 3, arms = 1, arm-gap = 0.1 }").Market;

        Assert.Equal(
            [[0.4, 0], [0.5, 0.3]], market.StatedChoices.Select(each => ((ResponsiveChoice)each).Means.ToArray()));
        Assert.Equal(50 * 0.3, (double)arm["reward"]! + (double)arm["optimalRegret"]!, 1e-9);
        Assert.StartsWith("cell,run,arm,optimal_regret,", File.ReadAllText(dmarket.PathOf("out/arms.csv")));
        Assert.Equal([1, 0.9, 0.8], ((ResponsiveChoice)drawn.StatedChoices[0]).Means.ToArray());
    }

    [PythonFact]
    public void Python_classes_learn_as_arms_hear_announcements_and_see_the_market_change()
    {
        using var files = new PythonFiles();
        const string Code = """
            class Mine(dmarket.Player):
              heard = None
              def propose(self, round): return 0 if round < 50 or self.heard[0] == self.briefing.player else None
              def revise(self, choices): self.heard = choices[0].ranking
            class Contrary(dmarket.Arm):
              def __init__(self, briefing): self.paid = [0.0, 0.0]; assert briefing.learns
              def learn(self, round, player, payment): self.paid[player] = payment
              def rank(self, round): return sorted([0, 1], key=self.paid.__getitem__)
            class Best(dmarket.Measure):
              total = 0.0
              def on_round(self, round): self.total += self.market.arm_means[0][0]
              def of_run(self): return self.total
            """;
        const string Rest = "market = null\n" + OneArm
            + "measures = [\"mine.py:Best\"], changes = [{ round = 91, arm = a, means { u = 0.1 } }]";
        const string Protocol = "player = \"mine.py:Mine\", arm = \"mine.py:Contrary\", choices = known";
        RunResult run = files.Read(Code, Protocol, Rest).Play();

        Assert.Equal((89 * 0.2) + 0.7 + (10 * 0.1), run.Arms[0].Paid, 1e-9);
        Assert.Equal((49 * 2) + 51, run.Messages.Proposals);
        Assert.Equal((90 * 0.2) + (10 * 0.1), run.Measures[0].Value!.Value, 1e-9);

        using var others = new PythonFiles();
        Assert.Contains(
            "must have a method revise",
            Assert.Throws<RunFailedException>(() => others.Read(Code.Replace("revise", "other"), Protocol, Rest).Play())
                .Message);
    }
}
