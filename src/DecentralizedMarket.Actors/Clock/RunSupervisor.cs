using Akka.Actor;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Actors.Clock;

/// <summary>
/// The parent of a run's clock and participants. It restarts a participant after an injected crash, and ends the run
/// on any other failure. The outcome is set only once all of them have stopped.
/// </summary>
/// <param name="spawn">Makes its children, and starts the clock.</param>
/// <param name="round">The round being played, for naming it in a failure.</param>
/// <param name="outcome">Gets the result or the failure.</param>
internal sealed class RunSupervisor(
    Action<IActorContext> spawn, Func<int> round, TaskCompletionSource<RunResult> outcome) : UntypedActor
{
    private RunResult? result;
    private Exception? failure;

    protected override SupervisorStrategy SupervisorStrategy() => ParticipantSpawner.Supervision(Fail);

    protected override void PreStart()
    {
        try
        {
            spawn(Context);
        }
        catch (Exception thrown)
        {
            Fail(thrown);
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RunResult finished:
                result = finished;
                Context.Stop(Self);
                break;
            case Abort abort:
                Fail(abort.Reason);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    protected override void PostStop()
    {
        if (result is not null)
        {
            outcome.SetResult(result);
        }
        else
        {
            outcome.SetException(failure ?? new RunFailedException($"the actor system stopped in round {round()}"));
        }
    }

    private void Fail(Exception cause)
    {
        failure ??= RunFailedException.From(cause, "the run", round());
        Context.Stop(Self);
    }
}
