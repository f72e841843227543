using Akka.Actor;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Actors;

/// <summary>
/// The addresses of one run. It is filled in before the first message is sent, and only read after that.
/// </summary>
internal sealed class ActorDirectory(RunPlan plan) : ByParty<IActorRef>(plan)
{
    public IActorRef Clock { get; set; } = ActorRefs.Nobody;

    /// <summary>Who is told to abort the run. It is nobody on a worker of a split market.</summary>
    public IActorRef Supervisor { get; set; } = ActorRefs.Nobody;
}
