using DecentralizedMarket.Examples;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Cluster;

[Collection(Nodes.Collection)]
[Trait("Category", "Slow")]
public sealed class RunOnNodesTests : IDisposable
{
    private const string Market = "market.generate { players = 3, arms = 3 }, horizon = 200\n";

    private static readonly string Plugin = typeof(NoIdleRound).Assembly.Location;

    private readonly Dmarket dmarket = new();

    public RunOnNodesTests() =>
        dmarket.Write("m.conf", Market + "placement { east = [p1, p2, p3], west = [a1, a2, a3] }");

    [Fact]
    public void Two_local_nodes_print_and_trace_what_one_process_does()
    {
        Outcome local = dmarket.Run("run", "m.conf", "--json", "--trace", "local.jsonl");
        Outcome split =
            dmarket.Run(["run", "m.conf", "--json", "--trace", "split.jsonl", "--nodes", "2", .. Nodes.Patient]);

        Assert.Contains(
            "Node node-1 holds 3 players.\nNode node-2 holds 3 arms.", split.Errors.ReplaceLineEndings("\n"));
        Assert.Equal(local.Json.ToJsonString(), split.Json.ToJsonString());
        Assert.Equal(File.ReadAllText(dmarket.PathOf("local.jsonl")), File.ReadAllText(dmarket.PathOf("split.jsonl")));
    }

    [Fact]
    public void Local_nodes_load_the_users_plugin_and_run_its_monitor()
    {
        string[] sweep = ["sweep", "m.conf", "--set", "sweep.protocol.name=[take-turns]", "--plugin", Plugin];

        Outcome outcome = dmarket.Run([.. sweep, "--out", "nodes", "--nodes", "1", .. Nodes.Patient]);

        Assert.True(outcome.Status == 0, outcome.Errors);
        Assert.Equal(0, dmarket.Run([.. sweep, "--out", "local"]).Status);
        Assert.Contains(new NoIdleRound().Name, File.ReadAllText(dmarket.PathOf("nodes/monitors.csv")));
        Assert.Equal(
            File.ReadAllText(dmarket.PathOf("local/monitors.csv")),
            File.ReadAllText(dmarket.PathOf("nodes/monitors.csv")));
    }

    [Fact]
    public void Local_nodes_do_not_outlive_a_killed_coordinator()
    {
        using var run = new Running(dmarket, ["run", "m.conf", "--horizon", "1e9", "--nodes", "2", .. Nodes.Patient]);
        run.Errors.WaitFor("^Node node-2 holds");

        run.Kill();

        // The workers share its standard error, so this fails if one of them stays.
        run.Finish();
    }

    [Fact]
    public void A_lost_node_ends_the_run_with_its_name()
    {
        using var run = new Running(
            dmarket,
            ["run", "m.conf", "--horizon", "1e9", "--set", "placement=null", "--cluster", "127.0.0.1:0",
                .. Nodes.Watchful]);
        using Running worker = dmarket.StartWorker(run.Address, "doomed");
        run.Errors.WaitFor("^Node doomed holds");

        worker.Kill();

        Outcome outcome = run.Finish();
        Assert.Equal(3, outcome.Status);
        Assert.Matches(
            @"error: lost node doomed \(127.0.0.1:\d+\): .*nothing has come from it for 4 s", outcome.Errors);
    }

    [Fact]
    public void Without_workers_it_says_what_it_waits_for_and_gives_up()
    {
        Outcome outcome = dmarket.Run("run", "m.conf", "--cluster", "127.0.0.1:0", "--wait", "1");

        Assert.Equal(3, outcome.Status);
        Assert.Contains("Waiting up to 1 s for the placement's nodes east, west to join 127.0.0.1:", outcome.Errors);
        Assert.Contains("error: gave up after 1 s", outcome.Errors);
    }

    [Fact]
    public void A_placement_is_not_written_into_results() => Assert.Equal(
        ScenarioFile.Write(ScenarioFile.Parse(Market)),
        ScenarioFile.Write(ScenarioFile.Read(dmarket.PathOf("m.conf"))));

    [Theory]
    [InlineData("east = [p1], west = [p1]", "placement.west: player = p1 is already placed on 'east'")]
    [InlineData("east = [p9]", "unknown player or arm or platform 'p9'")]
    public void A_wrong_placement_is_refused(string placement, string error) =>
        Assert.Contains(
            error,
            Assert.Throws<InputException>(() => ScenarioFile.Parse($"{Market}placement {{ {placement} }}")).Message);

    public void Dispose() => dmarket.Dispose();
}
