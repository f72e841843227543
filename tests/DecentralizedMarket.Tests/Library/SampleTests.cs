using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Tests.Cluster;
using DecentralizedMarket.Tests.Folders;
using DecentralizedMarket.Tests.Support;
using Gossip;
using StoppingPlatform;

namespace DecentralizedMarket.Tests.Library;

[Collection(Nodes.Collection)]
public sealed class SampleTests : IDisposable
{
    private static readonly string GossipFile = Path.Combine(Dmarket.Repository, "samples", "Gossip", "gossip.conf");

    private static readonly string StoppingFile =
        Path.Combine(Dmarket.Repository, "samples", "StoppingPlatform", "stopping.conf");

    private static readonly string[] Plugins =
        ["--plugin", typeof(Rumour).Assembly.Location, "--plugin", typeof(Bounds).Assembly.Location];

    private static readonly Catalog Catalog =
        Catalog.BuiltIn.With(typeof(Rumour).Assembly).With(typeof(Bounds).Assembly);

    private readonly Dmarket dmarket = new();

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("rumour")]
    [InlineData("doubts")]
    public void A_sample_gives_one_result_on_every_engine_with_faults_on_its_own_messages(string message)
    {
        string[] run =
        [
            "run", message == "rumour" ? GossipFile : StoppingFile, .. Plugins, "--json",
            .. message == "rumour" ? ["--horizon", "150", "--set", "protocol.samples=10"] : Array.Empty<string>(),
        ];
        string[] faults =
        [
            "--set",
            $"faults = [{{ kind = drop, message = {message}, probability = 0.5 }}, "
            + $"{{ kind = delay, by = 2, message = {message}, probability = 0.5 }}, "
            + $"{{ kind = duplicate, message = {message} }}]",
        ];
        JsonNode Play(params string[] more) => dmarket.Run([.. run, .. more]).Json["runs"]![0]!;

        JsonNode direct = Play([.. faults, "--engine", "direct"]);
        Assert.All(direct["faults"]!.AsArray(), fault => Assert.True((int)fault!["fired"]! > 0));
        Assert.NotEqual((string?)Play("--engine", "direct")["digest"], (string?)direct["digest"]);
        Assert.Equal(direct.ToJsonString(), Play([.. faults, "--engine", "actors"]).ToJsonString());
        Assert.Equal(direct.ToJsonString(), Play([.. faults, "--nodes", "2", .. Nodes.Patient]).ToJsonString());
    }

    [Fact]
    public void Both_samples_find_the_optimal_matching_of_any_market() => Runs.ForAll(100, dice =>
    {
        var gossip = new Scenario(RandomMarkets.Responsive(dice), new GossipProtocol())
        {
            Horizon = 700,
            Rewards = new(RewardKind.Gaussian, 0.05),
        };
        Assert.Equal(gossip.Market.PlayerOptimal.ToArray(), gossip.Play().FinalMatching.ToArray());

        Market market = RandomMarkets.Substitutable(dice);
        Stop stop = (gossip with { Market = market, Protocol = new StoppingProtocol() }).Play().Stop!;
        Assert.Equal(market.PlayerOptimal.ToArray(), stop.Recommendation.ToArray());
    });

    [Fact]
    public void Rumours_save_rejections_and_slander_wins_a_better_arm()
    {
        RunResult Play(params string[] overrides) => ScenarioFile.Read(GossipFile, overrides, Catalog).Play();
        Assert.True(Play().Messages.Rejections < Play("graph.shape=none").Messages.Rejections);

        AuditResult audit =
            new Audit(ScenarioFile.Read(GossipFile, ["runs=2"], Catalog)) { Kinds = [new Slander()] }.Run();
        Assert.Contains(audit.Findings, finding => finding.ImprovesArm && finding.Gains);
    }

    [Fact]
    public void A_hunt_shrinks_the_platforms_failure_to_one_lost_message()
    {
        Counterexample found = new Hunt(ScenarioFile.Read(StoppingFile, catalog: Catalog)).Run().Counterexample!;
        Assert.Equal("bounds", Assert.IsType<Drop>(Assert.Single(found.Scenario.Faults)).MessageName);
        RunResult run = found.Scenario.Play();
        Assert.Equal((1, false), (run.FaultFirings[0], run.Stop!.IsStable));
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(1000, false)]
    public void A_patient_platform_is_fooled_only_by_a_long_silence(int patience, bool isFooled)
    {
        string loss = "faults=[{ kind = drop, message = bounds, senders = [bob], from-round = 100, to-round = 2000 }]";
        RunResult run = ScenarioFile.Read(StoppingFile, [$"protocol.patience={patience}", loss], Catalog).Play();
        Assert.True(run.FaultFirings[0] >= 2);
        Assert.Equal(isFooled, !run.Stop!.IsStable);
    }

    [Fact]
    public void Custom_messages_are_traced_replayed_explained_and_drawn()
    {
        Assert.Equal(0, dmarket.Run(
            ["run", StoppingFile, .. Plugins, "--trace", "t.jsonl", "--trace-messages", "doubts"]).Status);
        JsonNode[] messages = [.. File.ReadLines(dmarket.PathOf("t.jsonl")).Select(line => JsonNode.Parse(line)!)
            .Where(line => (string?)line["type"] == "message")];
        Assert.Equal(["doubts"], messages.Select(line => (string?)line["message"]).Distinct());
        Assert.Equal("""{"arms":[0,1,2]}""", messages[0]["content"]!.ToJsonString());
        Assert.StartsWith("Confirmed", dmarket.Run(["replay", "t.jsonl", .. Plugins]).Output);

        string[] explain = ["explain", "t.jsonl", .. Plugins, "--player", "ann", "--round"];
        Assert.Contains("doubts: north, south, east", dmarket.Run([.. explain, "51", "--svg", "d.svg"]).Output);
        Assert.Contains("doubts: north, south, east", File.ReadAllText(dmarket.PathOf("d.svg")));
        Assert.Contains("the run ended with round", dmarket.Run([.. explain, "19000"]).Errors);
    }

    [Fact]
    public void Stops_messages_and_measures_reach_the_tables_and_the_report()
    {
        string[] flags = [.. Plugins, "--set", "measures=[switches]", "--set", "protocol.patience=null", "--runs", "3"];
        string[] sweep = ["sweep", StoppingFile, "--set", "sweep.protocol.name=[stopping-platform, oda]", "--out", "o"];
        JsonNode cells = dmarket.Run([.. sweep, .. flags, "--json"]).Json["cells"]!;
        JsonNode run = dmarket.Run(["run", StoppingFile, .. flags, "--json"]).Json["runs"]![0]!;
        JsonNode switches = run["measures"]!["switches"]!;

        List<Dictionary<string, string>> runs = Results.Rows(dmarket.PathOf("o"), "runs.csv");
        Assert.Equal($"{run["stop"]!["round"]}", runs[0]["stop_round"]);
        Assert.Equal($"{run["stop"]!["samples"]}", runs[0]["samples_used"]);
        Assert.Equal($"{run["customMessages"]!["bounds"]!["bytes"]}", runs[0]["bytes_bounds"]);
        Assert.Equal($"{switches["run"]}", runs[0]["measure_switches"]);
        Assert.Equal(("", ""), (runs[3]["stopped"], runs[3]["sent_bounds"]));

        Dictionary<string, string> ann = Results.Rows(dmarket.PathOf("o"), "players.csv")[0];
        Assert.Equal(("south", $"{switches["players"]!["ann"]}"), (ann["recommended_arm"], ann["measure_switches"]));
        Assert.Equal(
            switches["rounds"]!.AsArray().Select(point => $"{point!["value"]}"),
            Results.Rows(dmarket.PathOf("o"), "curves.csv").Where(row => (row["cell"], row["run"]) == ("1", "0"))
                .Select(row => row["measure_switches"]));

        Assert.Equal((3, null), ((int?)cells[0]!["recommendationStableRuns"], (int?)cells[1]!["stoppedRuns"]));
        Assert.Equal(
            runs[..3].Average(row => (double)JsonNode.Parse(row["measure_switches"])!),
            (double)cells[0]!["measureSwitches"]!["mean"]!,
            1e-9);

        // The report needs no plug-in.
        File.Delete(dmarket.PathOf("o/report.html"));
        Assert.Contains("3 of 3", dmarket.Run("report", "o").Output);
        string page = File.ReadAllText(dmarket.PathOf("o/report.html"));
        Assert.All(
            ["<h2>Stopping", "<h2>Custom messages", "<h2>Measures", "figures/measure-switches.svg"],
            part => Assert.Contains(part, page));
    }

    public void Dispose() => dmarket.Dispose();
}
