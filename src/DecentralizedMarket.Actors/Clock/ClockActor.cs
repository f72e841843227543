using Akka.Actor;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Actors.Clock;

/// <summary>Starts each step of a run once the last has ended. It never chooses for anyone.</summary>
internal sealed class ClockActor(
    RunPlan plan,
    ActorDirectory directory,
    ReportCollector reports,
    RoundSequence sequence,
    Action<IActorRefFactory> spawn,
    TaskCompletionSource<RunResult> outcome) : RunSupervisor(outcome)
{
    private readonly StepBarrier step = new();
    private readonly MessageCounter messages = new(plan.Rules);

    // A player that takes no arm hears no notice, so its pass can end before the others have claimed.
    private readonly StepBarrier passEnd = new();

    // The arms and the platform that take part in a pass.
    private readonly Party[] deciders = [.. directory.Parties.Where(
        party => party.Role == Role.Platform || (party.Role == Role.Arm && (plan.IsOpen || !plan.IsCentral)))];

    private BoardSnapshot? announced;

    protected override int Round => sequence.Round;

    protected override void Start()
    {
        directory.Clock = Self;
        spawn(Context);
        Advance(lastBoard: null);
    }

    protected override void Handle(object message)
    {
        switch (message)
        {
            case ProposalReport report:
                OnProposed(report);
                break;
            case PrepareReport:
                OnPrepared();
                break;
            case ChoiceReport report:
                OnChosen(report);
                break;
            case ClaimReport report:
                OnClaimed(report);
                break;
            case NoticeReport report:
                OnNoticed(report);
                break;
            case PassReport report:
                OnPassEnded(report);
                break;
            case FinalReport report:
                OnFinished(report);
                break;
            case Abort abort:
                Fail(abort.Reason);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private static void Send(IActorRef receiver, object message) => receiver.Tell(message, ActorRefs.NoSender);

    private void Advance(BoardSnapshot? lastBoard)
    {
        ClockSignal signal = sequence.Advance(lastBoard);
        if (signal is PassTick)
        {
            reports.BeginPass();
            announced = plan.HasAnnouncements ? lastBoard : null;
        }

        Signal(signal);
    }

    private void Signal(ClockSignal signal)
    {
        IActorRef[] receivers = signal is FinalTick
            ? [.. directory.Parties.Select(party => directory[party])]
            : directory.Players;
        step.Expect(receivers.Length);
        foreach (IActorRef receiver in receivers)
        {
            Send(receiver, signal);
        }
    }

    private void OnPrepared()
    {
        if (step.Arrive())
        {
            Signal(new Tick(Round, Board: null));
        }
    }

    private void OnProposed(ProposalReport report)
    {
        reports.Add(report);
        if (report.Proposal.Arm != Arms.None)
        {
            messages.Add(Party.Arm(report.Proposal.Arm));
        }

        if (step.Arrive())
        {
            foreach (FaultOrder order in reports.AskAdversaries())
            {
                Send(directory[order.Place], order);
            }

            step.Expect(directory.Arms.Length);
            for (int arm = 0; arm < directory.Arms.Length; arm++)
            {
                Send(directory.Arms[arm], new ExpectProposals(Round, messages.Take(Party.Arm(arm))));
            }
        }
    }

    private void OnChosen(ChoiceReport report)
    {
        reports.Add(report);
        if (step.Arrive())
        {
            Advance(reports.CloseRound());
        }
    }

    private void OnClaimed(ClaimReport report)
    {
        if (report.To is { } claimed)
        {
            messages.Add(claimed);
        }

        Count(report.Receivers);
        if (!step.Arrive())
        {
            return;
        }

        if (plan.IsOpen)
        {
            step.Expect(deciders.Length);
        }
        else
        {
            passEnd.Expect(directory.Players.Length + (plan.HasPlatform ? 1 : 0));
        }

        foreach (Party decider in deciders)
        {
            BoardSnapshot? board = decider == Party.Platform ? announced : null;
            Send(directory[decider], new ExpectClaims(Round, sequence.Pass, messages.Take(decider), board));
        }
    }

    private void OnNoticed(NoticeReport report)
    {
        Count(report.Receivers);
        if (step.Arrive())
        {
            passEnd.Expect(directory.Players.Length + deciders.Length);
            foreach (Party party in directory.Parties)
            {
                Send(directory[party], new ExpectNotices(messages.Take(party)));
            }
        }
    }

    private void Count(Party[]? receivers)
    {
        foreach (Party receiver in receivers.AsSpan())
        {
            messages.Add(receiver);
        }
    }

    private void OnPassEnded(PassReport report)
    {
        reports.Add(report);
        sequence.HearReport(report.Changed);
        if (passEnd.Arrive())
        {
            if (reports.EndPass())
            {
                sequence.Stop();
            }

            Advance(lastBoard: null);
        }
    }

    private void OnFinished(FinalReport report)
    {
        reports.Add(report);
        if (step.Arrive())
        {
            Succeed(reports.Finish());
        }
    }
}
