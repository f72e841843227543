using Akka.Actor;
using Akka.Dispatch;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Actors;

/// <summary>Which threads run the actors. The result is the same on either.</summary>
public enum ActorThreads
{
    /// <summary>One thread for the whole run, which is several times faster.</summary>
    One,

    /// <summary>Akka's default dispatcher, on the thread pool.</summary>
    Pool,
}

/// <summary>
/// Plays each run on Akka.NET, with an actor for every player and arm under a clock actor. It logs to Serilog.
/// </summary>
/// <param name="threads">Which threads run the actors.</param>
public sealed class ActorEngine(ActorThreads threads = ActorThreads.One) : IEngine
{
    private readonly string dispatcher = threads == ActorThreads.One
        ? ActorSettings.SingleThread
        : Dispatchers.DefaultDispatcherId;

    private readonly Lazy<ActorSystem> system = new(() => ActorSystem.Create("dmarket", ActorSettings.Local()));

    internal ActorSystem System => system.Value;

    /// <inheritdoc/>
    public RunResult Run(RunRequest request, CancellationToken cancellation = default)
    {
        var plan = new RunPlan(request);
        var directory = new ActorDirectory(plan);
        using var spawner = new ParticipantSpawner(plan, directory, dispatcher);
        return ActorRun.Play(System, dispatcher, plan, directory, SpawnAll, cancellation);

        void SpawnAll(IActorRefFactory clock)
        {
            foreach (Party party in directory.Parties)
            {
                spawner.Spawn(clock, party);
            }
        }
    }

    /// <summary>Stops the actor system.</summary>
    public void Dispose()
    {
        if (system.IsValueCreated)
        {
            System.Terminate().Wait();
        }
    }
}
