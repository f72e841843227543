using Akka.Actor;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Actors;

/// <summary>Starts participants as children of a supervisor, and disposes their hosts once they have stopped.</summary>
internal sealed class ParticipantSpawner(RunPlan plan, ActorDirectory directory, string dispatcher) : IDisposable
{
    private readonly List<Host> hosts = [];

    /// <summary>
    /// Restarts a child after an injected crash. Anything else stops it and goes to <paramref name="fail"/>.
    /// </summary>
    public static SupervisorStrategy Supervision(Action<Exception> fail) => new OneForOneStrategy(
        maxNrOfRetries: -1,
        withinTimeMilliseconds: -1,
        Decider.From(failure =>
        {
            if (failure is InjectedCrashException)
            {
                return Directive.Restart;
            }

            fail(failure);
            return Directive.Stop;
        }),
        loggingEnabled: false);

    /// <summary>
    /// Unlike <c>Props.Create</c>, this compiles no expression, which would take seconds for 10,000 players.
    /// </summary>
    public static Props PropsOf<TActor>(Func<TActor> create)
        where TActor : ActorBase => Props.CreateBy(new Producer<TActor>(create));

    /// <summary>Props for an actor that only the actors of its own run write to.</summary>
    public static Props PropsOf<TActor>(Func<TActor> create, string dispatcher)
        where TActor : ActorBase
    {
        Props props = PropsOf(create).WithDispatcher(dispatcher);
        return dispatcher == ActorSettings.SingleThread ? props.WithMailbox(ActorSettings.LocalMailbox) : props;
    }

    public void Spawn(IActorRefFactory parent, Party party)
    {
        var host = Host.Create(plan, party);
        hosts.Add(host);

        // What is made here, and not in the actor, outlives a restart.
        var participant = new Participant(plan.Program, host, directory);
        Props props = PropsOf(() => new ParticipantActor(participant, plan.Market), dispatcher);
        directory[party] = parent.ActorOf(props, $"{party.Role}-{party.Number}");
    }

    public void Dispose() => hosts.ForEach(host => host.Dispose());

    private sealed class Producer<TActor>(Func<TActor> create) : IIndirectActorProducer
        where TActor : ActorBase
    {
        public Type ActorType => typeof(TActor);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }
}
