using Akka.Actor;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Rounds;

namespace DecentralizedMarket.Actors.Clock;

/// <summary>
/// Starts each step of a run, and counts reports to find its end. It never chooses for anyone.
/// </summary>
internal sealed class ClockActor(RunPlan plan, Run run, ActorDirectory directory) : UntypedActor
{
    // The messages that others have reported sending to each participant, by their place among the event steps.
    private readonly ByParty<int>[] sentTo =
        [.. Enumerable.Range(0, EventSteps.Count).Select(_ => new ByParty<int>(plan))];

    // By step, since one that needs no tick can be reported before the clock has come to it.
    private readonly int[] reports = new int[RoundProgram.KindCount];
    private readonly Roles boardReaders = plan.Program.HolderReaders | plan.Program.AnnouncementReaders;
    private readonly int[] roundOfLastBoard = new int[Party.ParticipantRoles.Length];
    private RoundStep? current;
    private int awaited;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ProposalReport report:
                Take(report);
                CountReport(StepKind.Propose, report.Events);
                break;
            case ObservationMessage report:
                Take(report);
                CountReport(StepKind.Choose, report.Events);
                break;
            case StepReport report:
                Take(report);
                CountReport(report.Step, report.Events);
                break;
            case FinalReport report:
                run.Take(report);
                CountReport(StepKind.Finish, events: null);
                break;
            case Start:
                Advance();
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Take(ProposalReport report)
    {
        run.Recorder.RoundRecord.AddProposal(report.Player, report.Proposal);
        if (report.Proposal.Arm != Arms.None)
        {
            sentTo[EventSteps.Proposal].Arms[report.Proposal.Arm]++;
        }
    }

    private void Take(ObservationMessage report)
    {
        int[] holders = report.Holders ?? [];
        run.Recorder.RoundRecord.AddChoice(report.Arm, holders.Length, holders, report.Payments, report.Unheard);
        run.Board.Post(report.Arm, Observation.Of(report.Holders is null ? null : report.FalseHolders ?? holders));
        run.Board.Post(report.Arm, report.Announcement);
    }

    private void Take(StepReport report)
    {
        run.Take(report.AsksForPass, report.Recommendation);
        foreach ((Party party, int eventStep) in report.Receivers)
        {
            sentTo[eventStep][party]++;
        }
    }

    private void CountReport(StepKind step, RunEvent[]? events)
    {
        if (events is not null)
        {
            run.Recorder.Take(events);
        }

        reports[(int)step]++;
        if (step == current!.Kind && reports[(int)step] == awaited)
        {
            reports[(int)step] = 0;
            Advance();
        }
    }

    /// <summary>Starts steps until one has reports to wait for.</summary>
    private void Advance()
    {
        while (run.Advance(current) is { } step)
        {
            current = step;
            awaited = Begin(step);
            if (reports[(int)step.Kind] < awaited)
            {
                return;
            }

            reports[(int)step.Kind] = 0;
        }

        Context.Parent.Tell(run.Result!, ActorRefs.NoSender);
    }

    /// <summary>Sends the step's ticks, if it has any, and returns how many will report it.</summary>
    private int Begin(RoundStep step)
    {
        int participants = 0;
        for (Role role = Role.Player; role <= Role.Platform; role++)
        {
            if (step.Who.Has(role))
            {
                participants += directory[role].Length;
                if (step.Cue == Cue.Tick)
                {
                    SendTicks(step, role);
                }
            }
        }

        return step.Cue == Cue.NextTick ? 0 : participants;
    }

    private void SendTicks(RoundStep step, Role role)
    {
        IActorRef[] actors = directory[role];
        int[] counts = sentTo[step.Reads][role];
        BoardSnapshot? board = NewBoardFor(role);
        Tick? tick = null;
        for (int number = 0; number < actors.Length; number++)
        {
            // Neighbours with the same count share a tick, so that a board crosses to another node once.
            if (tick?.Count != counts[number])
            {
                tick = new Tick(step.Kind, run.Round, run.Pass, counts[number], board);
            }

            counts[number] = 0;
            actors[number].Tell(tick, ActorRefs.NoSender);
        }
    }

    private BoardSnapshot? NewBoardFor(Role role)
    {
        if (!boardReaders.Has(role) || roundOfLastBoard[(int)role] == run.Recorder.Round)
        {
            return null;
        }

        roundOfLastBoard[(int)role] = run.Recorder.Round;
        return run.Board.Frozen();
    }
}
