using DecentralizedMarket.Actors;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Cluster.Nodes;

/// <summary>An engine, in a form that can be told to a worker.</summary>
internal enum EngineKind
{
    Direct,
    Actors,
    PooledActors,
    Leap,
}

internal static class EngineKinds
{
    public static IEngine Create(this EngineKind kind) => kind switch
    {
        EngineKind.Direct => new DirectEngine(),
        EngineKind.Actors => new ActorEngine(ActorThreads.One),
        EngineKind.PooledActors => new ActorEngine(ActorThreads.Pool),
        EngineKind.Leap => new LeapEngine(),
    };
}
