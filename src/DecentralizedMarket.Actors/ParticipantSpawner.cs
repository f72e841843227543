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

    public void Spawn(IActorRefFactory parent, Party party) =>
        directory[party] = parent.ActorOf(PropsFor(party).WithDispatcher(dispatcher), $"{party.Role}-{party.Number}");

    public void Dispose() => hosts.ForEach(host => host.Dispose());

    private Props PropsFor(Party party)
    {
        // What is made here, and not in the actor, outlives a restart.
        List<ClaimMessage> claims = [];
        switch (party.Role)
        {
            case Role.Player:
                PlayerHost player = Create(party, () => new PlayerHost(plan, party.Number));
                return PropsOf(() => new PlayerActor(player, directory, plan.Market));
            case Role.Arm:
                ArmHost arm = Create(party, () => new ArmHost(plan, party.Number));
                List<int> proposers = [];
                return PropsOf(() => new ArmActor(arm, proposers, claims, directory, plan.Market));
            default:
                PlatformHost platform = Create(party, () => new PlatformHost(plan));
                return PropsOf(() => new PlatformActor(platform, claims, directory, plan.Market));
        }
    }

    private THost Create<THost>(Party party, Func<THost> create)
        where THost : Host
    {
        THost host = RunFailedException.Guard(party.TitleIn(plan.Market), create);
        hosts.Add(host);
        return host;
    }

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
