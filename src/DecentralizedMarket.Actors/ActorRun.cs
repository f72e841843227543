using Akka.Actor;
using DecentralizedMarket.Actors.Clock;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Rounds;

namespace DecentralizedMarket.Actors;

/// <summary>Starts a clock and waits for it.</summary>
internal static class ActorRun
{
    /// <summary>
    /// Plays the run, and returns once all of its actors have stopped. <paramref name="spawn"/> fills in the
    /// directory, with children of the parent that it is given or with actors elsewhere.
    /// </summary>
    public static RunResult Play(
        ActorSystem system, string dispatcher, RunPlan plan, ActorDirectory directory, Action<IActorRefFactory> spawn,
        CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var outcome = new TaskCompletionSource<RunResult>();

        // Made here, because an exception in an actor's constructor would never reach the outcome.
        Run run = RunFailedException.Guard(
            "the run", () => new Run(plan, order => directory[order.Place].Tell(order, ActorRefs.NoSender)));
        Props props = ParticipantSpawner.PropsOf(() => new RunSupervisor(SpawnAll, () => run.Round, outcome));
        IActorRef supervisor = system.ActorOf(props.WithDispatcher(dispatcher));
        using CancellationTokenRegistration stopping = cancellation.Register(
            () => supervisor.Tell(new Abort(new OperationCanceledException(cancellation)), ActorRefs.NoSender));
        return outcome.Task.GetAwaiter().GetResult();

        void SpawnAll(IActorContext parent)
        {
            IActorRef clock = parent.ActorOf(
                ParticipantSpawner.PropsOf(() => new ClockActor(plan, run, directory), dispatcher), "clock");
            (directory.Supervisor, directory.Clock) = (parent.Self, clock);
            spawn(parent);
            clock.Tell(new Start(), ActorRefs.NoSender);
        }
    }
}
