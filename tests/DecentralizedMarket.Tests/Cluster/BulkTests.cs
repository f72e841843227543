using Akka.Actor;
using DecentralizedMarket.Cluster.Coordination;
using DecentralizedMarket.Cluster.Jobs;
using DecentralizedMarket.Cluster.Nodes;
using DecentralizedMarket.Cluster.Wire;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Cluster;

/// <summary>A coordinator in this process with two real workers.</summary>
public sealed class BulkCluster : IDisposable
{
    private readonly Dmarket dmarket = new();
    private readonly Running[] workers;

    public BulkCluster()
    {
        Runner = new ClusterRunner(Nodes.Coordinator(new Lines()) with { LeastWorkers = 2 });
        workers = [dmarket.StartWorker(Runner.WorkerRegistry.Address, "one"),
            dmarket.StartWorker(Runner.WorkerRegistry.Address, "two")];
    }

    internal ClusterRunner Runner { get; }

    public void Dispose()
    {
        Runner.Dispose();
        Array.ForEach(workers, worker => worker.Dispose());
        dmarket.Dispose();
    }
}

[Collection(Nodes.Collection)]
public sealed class BulkTests(BulkCluster cluster) : IClassFixture<BulkCluster>
{
    private static readonly Scenario Small = ScenarioFile.Parse("""
        market.generate { players = 4, arms = 3, capacity = 2 }
        faults = [{ kind = drop, probability = 0.01 }, { kind = leave, player = p2, from-round = 150 }]
        horizon = 200
        """);

    [Fact]
    [Trait("Category", "Slow")]
    public void More_scenarios_than_a_worker_keeps_come_back_in_order_and_whole()
    {
        Scenario[] scenarios =
            [.. Enumerable.Range(0, 5 * CacheScenario.Slots).Select(seed => Small with { Seed = seed })];

        AssertSameAsLocal(
        [
            .. from run in Enumerable.Range(0, 3)
               from scenario in scenarios
               select new RunRequest(scenario, run) { CurveRounds = [1, 200] },
        ]);
    }

    [Fact]
    public void A_market_and_a_result_larger_than_a_frame_arrive()
    {
        Scenario large =
            ScenarioFile.Parse("market.generate { players = 600, arms = 60, capacity = 10 }, horizon = 20");

        RunResult[] results = AssertSameAsLocal([new RunRequest(large) { CurveRounds = [5, 10, 15, 20] }]);

        Assert.True(ScenarioFile.Write(large).Length > 2 * Frame.LongestBody);
        Assert.True(Codec.Encode(new JobDone(0, results[0], null, 0)).Length > 2 * Frame.LongestBody);
    }

    [Fact]
    public void Requests_are_read_only_a_little_ahead_and_leaving_early_frees_the_workers()
    {
        int read = 0;
        Scenario endless = Small with { Horizon = Scenario.LongestHorizon };
        IEnumerable<RunRequest> requests =
            Enumerable.Range(0, int.MaxValue).Select(run => new RunRequest(read++ == 0 ? Small : endless, run));

        Assert.Equal(0, cluster.Runner.RunAll(requests).First().Run);

        Assert.InRange(read, 2, 100);
        AssertSameAsLocal([new RunRequest(Small)]);
    }

    [Fact]
    public void A_monitor_that_the_workers_lack_fails_the_run()
    {
        RunRequest request = new(Small with { Monitors = [() => new Idle()] });

        RunFailedException failure = Assert.Throws<RunFailedException>(() => cluster.Runner.RunAll([request]).ToList());

        Assert.Matches("^on node (one|two): none of its plug-ins has the monitor idle", failure.Message);
    }

    [Fact]
    public void A_run_that_is_there_at_every_loss_is_given_up()
    {
        var board = new JobQueue(_ => { });
        JobQueue.PendingRun pending = board.Post(new ScenarioPayload("", []), new RunRequest(Small, 7));
        for (int loss = 0; loss < JobQueue.MostLosses; loss++)
        {
            Assert.False(pending.Result.Task.IsCompleted);
            var worker = new WorkerConnection(
                new Link(loss, ActorRefs.Nobody, ActorRefs.Nobody), new Hello("frail", 1, BuildIdentity.With([])));
            board.OnJoined(worker);
            board.OnLost(worker, "it died");
        }

        Assert.StartsWith(
            "5 workers were lost while they had run 7", pending.Result.Task.Exception!.InnerException!.Message);
    }

    private RunResult[] AssertSameAsLocal(RunRequest[] requests)
    {
        using var patience = new CancellationTokenSource(Dmarket.Patience);
        using var engine = new DirectEngine();
        RunResult[] results = [.. cluster.Runner.RunAll(requests, patience.Token)];
        Assert.Equal(requests.Select(request => Nodes.Spell(engine.Run(request))), results.Select(Nodes.Spell));
        return results;
    }

    private sealed class Idle : RunMonitor
    {
        public override string Name => "idle";
    }
}
