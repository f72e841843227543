using Akka.Actor;
using DecentralizedMarket.Actors;
using DecentralizedMarket.Cluster.Wire;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Cluster.Split;

/// <summary>
/// A worker's share of a split market. It supervises those participants as the clock does in a local run.
/// </summary>
internal sealed class ShardActor(OpenShard order, Lazy<Scenario> scenario, Link link) : UntypedActor, IDisposable
{
    private readonly BatchBuilder outbox = new();
    private IActorRef[] actors = [];
    private ParticipantSpawner? spawner;
    private bool hasFailed;

    public void Dispose() => spawner?.Dispose();

    protected override SupervisorStrategy SupervisorStrategy() => ParticipantSpawner.Supervision(Fail);

    protected override void PreStart() => Guard(() =>
    {
        var plan = new RunPlan(new RunRequest(scenario.Value, order.Run) { Watch = order.Watch });
        var directory = new ActorDirectory(plan) { Clock = new Proxy(Self, WireIds.Clock, outbox.Add) };
        ImmutableArray<Party> parties = WireIds.Of(directory);
        for (int wireId = 0; wireId < parties.Length; wireId++)
        {
            directory[parties[wireId]] = new Proxy(Self, wireId, outbox.Add);
        }

        spawner = new ParticipantSpawner(plan, directory, QuiescenceExecutor.Dispatcher);
        Array.ForEach(order.Parties, party => spawner.Spawn(Context, party));
        actors = [.. parties.Select(party => directory[party])];
    });

    protected override void OnReceive(object message) => Guard(() =>
    {
        foreach (WireEnvelope envelope in ((Batch)message).Envelopes)
        {
            envelope.To.ForEach(wireId => actors[wireId].Tell(envelope.Body, ActorRefs.NoSender));
        }

        QuiescenceExecutor.WhenIdle(() => Guard(() => link.Send(outbox.Take(order.Shard))));
    });

    protected override void PostStop() => Dispose();

    private void Guard(Action step)
    {
        try
        {
            if (!hasFailed)
            {
                step();
            }
        }
        catch (Exception thrown)
        {
            Fail(thrown);
        }
    }

    private void Fail(Exception cause)
    {
        hasFailed = true;
        link.Send(new ShardFailed(order.Shard, RemoteFailure.Of(cause)));
    }
}
