using DecentralizedMarket.Actors;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Support;
using static DecentralizedMarket.Tests.Python.PythonFiles;

namespace DecentralizedMarket.Tests.Python;

public sealed class AgreementTests
{
    private const string Outages = """
        faults = [
          { kind = drop, probability = 0.1 }
          { kind = duplicate, probability = 0.1 }
          { kind = delay, by = 2, probability = 0.1 }
          { kind = crash, player = p1, from-round = 20, to-round = 40, restart = blank }
          { kind = crash, player = p2, from-round = 30, to-round = 60 }
          { kind = join, player = p3, from-round = 10 }
        ]
        """;

    private static readonly string AsPlayer = $"player = {Example("backoff.py:Backoff")}, feedback = own";
    private static readonly string AsPopulation = $"population = {Example("backoff_population.py:Backoffs")}";

    [NumpyTheory]
    [InlineData("")]
    [InlineData(Outages)]
    public void One_rule_gives_one_digest_in_every_form(string faults)
    {
        Scenario player = Parse(AsPlayer, faults);
        Scenario population = Parse(AsPopulation, faults);
        string script = Quoted(Path.Combine(Dmarket.Repository, "python/benchmarks/backoff_external.py"));
        Scenario external = ScenarioFile.Parse(
            $"{PythonFiles.Text(AsPlayer, faults)}\nprotocol = null\n"
            + $"protocol {{ name = external, command = [{Quoted(Programs.Numpy!)}, \"-B\", {script}] }}",
            catalog: Trusting);
        RunResult[] expected = Play(InCSharp(player), runs: 5);
        Assert.All(expected[0].FaultFirings, fired => Assert.True(fired > 0));
        Assert.Equal(5, expected.DistinctBy(run => run.Digest).Count());

        Assert.Equal(Digests(expected), Digests(Play(player, runs: 5)));
        Assert.Equal(Digests(expected), Digests(Play(population, runs: 5)));
        Assert.Equal(Batching.Runs, population.Protocol.Batching);
        Assert.Equal(expected[0].Digest, external.Play().Digest);
        using var actors = new ActorEngine(ActorThreads.Pool);
        Assert.All([player, population], each => Assert.Equal(expected[0].Digest, actors.Run(new(each)).Digest));
    }

    [PythonTheory]
    [InlineData("kind = stall, to-round = 100")]
    [InlineData("kind = delay, phases = 5")]
    [InlineData("kind = misreport, ranking = [a3, a1], from-round = 50, to-round = 200")]
    public void A_LearningPlayer_deviates_as_one_in_C_sharp(string deviation)
    {
        Scenario python = Parse(AsPlayer, $"deviations = [{{ player = p1, {deviation} }}]");
        string digest = python.Play().Digest;
        Assert.NotEqual((python with { Deviations = [] }).Play().Digest, digest);
        Assert.Equal(InCSharp(python).Play().Digest, digest);
    }

    [PythonFact]
    public void Messages_a_platform_a_deviation_and_a_measure_agree_on_both_engines_and_when_written()
    {
        Scenario scenario = ScenarioFile.Read(
            Dmarket.Example("python/matchmaker.conf"),
            ["horizon=200", "faults=[{kind = drop, message = wishes, probability = 0.3}]"],
            Trusting);
        RunResult direct = scenario.Play();
        Assert.True(direct.FaultFirings[0] > 0);
        Assert.Equal(("wishes", 80), (direct.CustomMessages[0].Name, direct.CustomMessages[0].Count));

        // p1 keeps two of its four wishes: a byte for the kind, four for the length, and four for each arm.
        Assert.Equal((20 * 13) + (60 * 21), direct.CustomMessages[0].Bytes);
        Assert.True(direct.Measures[0].Value > 0);
        Assert.Equal(direct.Measures[0].Value, direct.Measures[0].Players.Sum());

        string text = ScenarioFile.Write(scenario);
        Scenario again = ScenarioFile.Parse(text, catalog: Trusting);
        using var actors = new ActorEngine();
        Assert.Equal(text, ScenarioFile.Write(again));
        Assert.Equal(direct.Digest, actors.Run(new(again)).Digest);
    }

    [NumpyFact]
    [Trait("Category", "Slow")]
    public void A_split_market_gives_the_digest_of_one_process()
    {
        using var files = new PythonFiles();
        string matchmaker = $"player = {Example("matchmaker.py:Applicant")}, "
            + $"platform = {Example("matchmaker.py:Matchmaker")}";
        foreach (string protocol in new[] { AsPopulation, matchmaker })
        {
            string file = files.Write("", protocol, Outages);
            Assert.Equal(
                Parse(protocol, Outages).Play().Digest,
                (string?)files.Program.Run("run", file, "--allow-external", "--nodes", "2", "--json")
                    .Json["runs"]![0]!["digest"]);
        }
    }

    private static Scenario InCSharp(Scenario scenario) =>
        scenario with { Protocol = new BackoffProtocol(), Options = OptionValues.None };

    private static IEnumerable<string> Digests(RunResult[] runs) => runs.Select(run => run.Digest);

    private static RunResult[] Play(Scenario scenario, int runs)
    {
        using var runner = new LocalRunner(() => new DirectEngine(), workers: 2);
        return [.. runner.RunAll(Enumerable.Range(0, runs).Select(run => new RunRequest(scenario, run)))];
    }
}
