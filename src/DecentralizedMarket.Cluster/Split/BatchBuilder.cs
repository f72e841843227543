using Akka.Actor;
using DecentralizedMarket.Actors;
using DecentralizedMarket.Cluster.Wire;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Cluster.Split;

/// <summary>
/// Numbers a run's actors for the wire: the participants in the directory's order, and the clock as -1.
/// </summary>
internal static class WireIds
{
    public const int Clock = -1;

    public static ImmutableArray<Party> Of(ActorDirectory directory) => [.. directory.Parties];
}

/// <summary>Gathers one step's messages for one node, in the order in which they were sent.</summary>
internal sealed class BatchBuilder
{
    private List<WireEnvelope> envelopes = [];

    public bool IsEmpty => envelopes.Count == 0;

    /// <summary>A message sent to several in a row, such as a tick with its board, is packed once.</summary>
    public void Add(int to, object message)
    {
        if (envelopes is [.., var last] && ReferenceEquals(last.Body, message))
        {
            last.To.Add(to);
        }
        else
        {
            envelopes.Add(new WireEnvelope([to], message));
        }
    }

    public Batch Take(long shard)
    {
        var batch = new Batch(shard, envelopes);
        envelopes = [];
        return batch;
    }
}

/// <summary>The directory's entry for an actor on another node.</summary>
internal sealed class Proxy(IActorRef owner, int wireId, Action<int, object> post) : MinimalActorRef
{
    public override ActorPath Path => owner.Path / $"proxy{wireId}";

    public override IActorRefProvider Provider => ((IInternalActorRef)owner).Provider;

    protected override void TellInternal(object message, IActorRef sender) => post(wireId, message);
}
