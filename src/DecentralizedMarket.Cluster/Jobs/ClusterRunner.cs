using DecentralizedMarket.Cluster.Coordination;
using DecentralizedMarket.Cluster.Nodes;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Cluster.Jobs;

/// <summary>
/// Hands whole runs to the workers that have joined. Requests are not listened to, and hear of no progress.
/// </summary>
internal sealed class ClusterRunner : IClusterRunner
{
    // Twice what a thread may have queued, so that one slow run does not leave the others idle.
    private const int RunsAheadPerThread = 2 * JobPool.MostJobsPerThread;

    private readonly JobQueue queue;
    private readonly Coordinator coordinator;
    private int leastWorkers;

    public ClusterRunner(CoordinatorSettings settings)
    {
        queue = new JobQueue(settings.Node.Say);
        coordinator = new Coordinator(settings, queue);
        leastWorkers = settings.LeastWorkers;
        Leaps = settings.Engine == EngineKind.Leap;
    }

    public bool Leaps { get; }

    public WorkerRegistry WorkerRegistry => coordinator.WorkerRegistry;

    public IEnumerable<RunResult> RunAll(IEnumerable<RunRequest> requests, CancellationToken cancellation = default)
    {
        var underWay = new Queue<JobQueue.PendingRun>();
        using IEnumerator<RunRequest> next = requests.GetEnumerator();
        try
        {
            while (true)
            {
                int lookAhead = RunsAheadPerThread * Math.Max(1, WorkerRegistry.Workers.Sum(worker => worker.Threads));
                while (underWay.Count < lookAhead && next.MoveNext())
                {
                    underWay.Enqueue(Post(next.Current, cancellation));
                }

                if (!underWay.TryPeek(out JobQueue.PendingRun? first))
                {
                    yield break;
                }

                // Not for long at a time, because workers come and go meanwhile.
                if (Task.WaitAny(
                    [first.Result.Task], (int)WorkerRegistry.PollInterval.TotalMilliseconds, cancellation) == 0)
                {
                    yield return underWay.Dequeue().Result.Task.GetAwaiter().GetResult();
                }
                else
                {
                    WorkerRegistry.WaitFor(1, [], cancellation);
                }
            }
        }
        finally
        {
            queue.Withdraw(underWay);
        }
    }

    public void Dispose() => coordinator.Dispose();

    private JobQueue.PendingRun Post(RunRequest request, CancellationToken cancellation)
    {
        if (request.Listener is not null)
        {
            throw new ArgumentException("A run on another node cannot be listened to.", nameof(request));
        }

        WorkerRegistry.WaitFor(leastWorkers, [], cancellation);
        leastWorkers = 0;
        return queue.Post(coordinator.PayloadOf(request.Scenario), request);
    }
}
