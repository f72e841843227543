using Akka.Actor;
using DecentralizedMarket.Actors;
using DecentralizedMarket.Cluster.Coordination;
using DecentralizedMarket.Cluster.Wire;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Cluster.Split;

/// <summary>
/// Carries one split run's messages in steps. Each node that has messages waiting gets one batch, works until it is
/// idle, and answers with one batch. Messages between nodes pass through here and go out with the clock's next signal,
/// so they cost no extra trip, and none can overtake one that led to it. All of this runs on the clock's thread.
/// </summary>
/// <param name="shard">The run's number on the wire.</param>
/// <param name="directory">Gets a proxy for each participant.</param>
/// <param name="homes">The node of each participant, by its wire id.</param>
internal sealed class ShardRouter(long shard, ActorDirectory directory, WorkerConnection[] homes)
{
    private readonly Dictionary<WorkerConnection, BatchBuilder> outboxes = homes.Distinct()
        .ToDictionary(node => node, _ => new BatchBuilder());
    private int awaited;
    private bool isFlushDue;

    public IEnumerable<WorkerConnection> Nodes => outboxes.Keys;

    public void Open(ScenarioPayload scenario, RunRequest request)
    {
        ImmutableArray<Party> parties = WireIds.Of(directory);
        Action<int, object> post = Post;
        for (int wireId = 0; wireId < parties.Length; wireId++)
        {
            directory[parties[wireId]] = new Proxy(directory.Clock, wireId, post);
        }

        foreach (WorkerConnection node in outboxes.Keys)
        {
            Party[] share = [.. parties.Where((_, wireId) => homes[wireId] == node)];
            node.Send(scenario, slot => new OpenShard(shard, slot, request.Run, request.Watch, share));
        }
    }

    public void Deliver(Batch batch) => Guard(() =>
    {
        awaited--;
        foreach (WireEnvelope envelope in batch.Envelopes)
        {
            envelope.To.ForEach(wireId => Post(wireId, envelope.Body));
        }

        FlushSoon();
    });

    public void Abort(Exception reason) => directory.Supervisor.Tell(new Abort(reason), ActorRefs.NoSender);

    private void Post(int wireId, object message)
    {
        if (wireId == WireIds.Clock)
        {
            directory.Clock.Tell(message, ActorRefs.NoSender);
            return;
        }

        outboxes[homes[wireId]].Add(wireId, message);
        FlushSoon();
    }

    private void FlushSoon()
    {
        if (awaited == 0 && !isFlushDue)
        {
            isFlushDue = true;
            QuiescenceExecutor.WhenIdle(() => Guard(Flush));
        }
    }

    private void Flush()
    {
        isFlushDue = false;
        foreach ((WorkerConnection node, BatchBuilder outbox) in outboxes.Where(each => !each.Value.IsEmpty))
        {
            awaited++;
            node.Send(outbox.Take(shard));
        }
    }

    // Outside an actor, an exception would end the process.
    private void Guard(Action step)
    {
        try
        {
            step();
        }
        catch (Exception thrown)
        {
            Abort(thrown);
        }
    }
}
