using System.Runtime.InteropServices;
using Akka.Actor;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Messaging;
using DecentralizedMarket.Simulation.Rounds;

namespace DecentralizedMarket.Actors;

/// <summary>Turns what one host does in a step into messages to other actors, and one report to the clock.</summary>
internal struct ActorNetwork(RoundProgram program, Host host, ActorDirectory directory) : INetwork
{
    private readonly ProposalMessage proposalMessage = new(host.Party.Number);
    private readonly List<Receiver> counted = [];

    // Most of what it sends is what it sent last time. A message that is sent to several crosses to a node once.
    private readonly StepReport?[] lastReports = new StepReport?[RoundProgram.KindCount];
    private int[] lastHolders = [];
    private ClaimMessage? lastClaim;
    private NoticeMessage? lastNotice;
    private StepKind step;
    private bool isReportDue;

    public BoardSnapshot? Board { get; set; }

    /// <summary>The answer to the player's last proposal.</summary>
    public (Reply Reply, double Payment) LastAnswer { get; set; }

    /// <summary>A step that is put off until the next tick has no report.</summary>
    public void BeginStep(RoundStep next) => (step, isReportDue) = (next.Kind, next.Cue != Cue.NextTick);

    /// <summary>Tells the clock that the step is over, if that is still due.</summary>
    public void EndStep()
    {
        if (isReportDue)
        {
            Report(StepReportOf(asksForPass: false, recommendation: null));
        }
    }

    public readonly (Reply Reply, double Payment) AnswerTo(int player) => LastAnswer;

    // Here and in Answer the report goes first. On one thread, a receiver then gets its tick in the same turn.
    public void Propose(int player, Proposal proposal)
    {
        Report(new ProposalReport(player, proposal, host.Log.TakeEvents()));
        if (proposal.Arm == Arms.None)
        {
            LastAnswer = (Reply.None, 0);
        }
        else
        {
            Tell(directory.Arms[proposal.Arm], proposalMessage);
        }
    }

    public void Answer(ArmHost arm)
    {
        Seats seats = arm.Seats;
        ReadOnlySpan<int> holders = seats.Holders;
        if (!holders.SequenceEqual(lastHolders))
        {
            lastHolders = CopyOf(holders);
        }

        Report(new ObservationMessage(
            arm.Party.Number,
            arm.IsAway ? null : lastHolders,
            CopyOf(seats.Payments),
            seats.Unheard.ToArray(),
            host.Log.TakeEvents(),
            arm.FalseHolders,
            arm.Announcement));

        int place = 0;
        foreach (int player in arm.Inbox.LastSenders)
        {
            AcceptanceMessage answer = AcceptanceMessage.Rejection;
            if (place < holders.Length && holders[place] == player)
            {
                answer = new(Reply.Accepted, seats.Payments[place++]);
            }
            else if (seats.Unheard.BinarySearch(player) >= 0)
            {
                answer = AcceptanceMessage.Silence;
            }

            Tell(directory.Players[player], answer);
        }
    }

    public void Claim(int player, Party to, Claim claim)
    {
        if (!ReferenceEquals(lastClaim?.Claim, claim))
        {
            lastClaim = new ClaimMessage(player, claim);
        }

        TellAndCount(to, EventSteps.Claim, lastClaim!);
    }

    public void Notify(Party from, int player, Notice? notice)
    {
        if (notice is null && IsCounted(EventSteps.Notice))
        {
            return;
        }

        if (lastNotice is null || !ReferenceEquals(lastNotice.Notice, notice))
        {
            lastNotice = new NoticeMessage(from, notice);
        }

        TellAndCount(Party.Player(player), EventSteps.Notice, lastNotice);
    }

    public readonly void Send(Party to, Packet packet)
    {
        if (packet.IsRider)
        {
            Tell(directory[to], packet);
        }
        else
        {
            TellAndCount(to, packet.StepAt(to), packet);
        }
    }

    public void EndPass(bool asksForAnother, Recommendation? recommendation)
    {
        if (isReportDue)
        {
            Report(StepReportOf(asksForAnother, recommendation));
        }
    }

    public void Finish(FinalReport report) => Report(report);

    private static void Tell(IActorRef receiver, object message) => receiver.Tell(message, ActorRefs.NoSender);

    // Most arms hold one player, and for so few a copy of memory costs more than the array.
    private static T[] CopyOf<T>(ReadOnlySpan<T> items) => items is [T only] ? [only] : items.ToArray();

    /// <summary>Whether those who get these messages wait to hear from the clock how many there are.</summary>
    private readonly bool IsCounted(int eventStep) => program[step].ReaderOf(eventStep).Cue == Cue.Tick;

    private readonly void TellAndCount(Party to, int eventStep, object message)
    {
        Tell(directory[to], message);
        if (IsCounted(eventStep))
        {
            counted.Add(new(to, eventStep));
        }
    }

    private void Report(object report)
    {
        Tell(directory.Clock, report);
        isReportDue = false;
    }

    private readonly StepReport StepReportOf(bool asksForPass, Recommendation? recommendation)
    {
        ReadOnlySpan<Receiver> receivers = CollectionsMarshal.AsSpan(counted);
        ref StepReport? last = ref lastReports[(int)step];
        if (last is not { Events: null, Recommendation: null } || host.Log.HasEvents || recommendation is not null
            || last.AsksForPass != asksForPass || !receivers.SequenceEqual(last.Receivers))
        {
            last = new(step, [.. receivers], asksForPass, recommendation, host.Log.TakeEvents());
        }

        counted.Clear();
        return last;
    }
}
