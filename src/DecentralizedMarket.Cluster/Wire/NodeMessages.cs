using DecentralizedMarket.Cluster.Nodes;
using DecentralizedMarket.Cluster.Split;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Cluster.Wire;

// What a coordinator and a worker say to each other over their link.

/// <summary>A worker's first message.</summary>
internal sealed record Hello(string Name, int Threads, BuildIdentity BuildIdentity);

/// <summary>The answer to a worker that is admitted.</summary>
internal sealed record Welcome(TimeSpan NodeTimeout, EngineKind Engine);

/// <summary>
/// Puts a scenario in one of the worker's slots, with the names of the plug-in monitors that listen to it.
/// </summary>
internal sealed record CacheScenario(int Slot, string Text, string[] Monitors)
{
    public const int Slots = 32;

    /// <summary>The hashes of the files of code that it names, as the coordinator has them.</summary>
    public ImmutableDictionary<string, string> Files { get; init; } = [];
}

/// <summary>A whole run for the worker to play. It is answered by exactly one <see cref="JobDone"/>.</summary>
internal sealed record Job(long Id, int Slot, int Run, ImmutableArray<int> CurveRounds);

internal sealed record CancelJob(long Id);

/// <summary>A result or a failure, and how many jobs the worker now wants to have queued.</summary>
internal sealed record JobDone(long Id, RunResult? Result, RemoteFailure? Failure, int Capacity);

/// <summary>Starts the worker's share of a split market.</summary>
internal sealed record OpenShard(long Shard, int Slot, int Run, Watch? Watch, Party[] Parties);

/// <summary>The messages of one step. A worker answers each batch with exactly one.</summary>
internal sealed record Batch(long Shard, List<WireEnvelope> Envelopes);

/// <summary>One message, and the numbers that <see cref="WireIds"/> gives its receivers.</summary>
internal sealed record WireEnvelope(List<int> To, object Body);

internal sealed record ShardFailed(long Shard, RemoteFailure Failure);

internal sealed record CloseShard(long Shard);

/// <summary>An exception, as far as it can travel.</summary>
internal sealed record RemoteFailure(
    string Message, bool IsOfScenario, bool IsOfParticipant = false, string? Trace = null)
{
    public static RemoteFailure Of(Exception thrown) => thrown is RunFailedException failure
        ? new(failure.Message, IsOfScenario: false, failure.IsOfParticipant, failure.Trace)
        : new(thrown.Message, thrown is InvalidScenarioException);

    public Exception At(string node) => IsOfScenario
        ? new InvalidScenarioException(Message)
        : new RunFailedException($"on node {node}: {Message}") { IsOfParticipant = IsOfParticipant, Trace = Trace };
}
