using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Actors;

/// <summary>
/// A player. It acts on the clock's signal only once it also has its answer, in whichever order they come.
/// </summary>
internal sealed class PlayerActor(PlayerHost host, ActorDirectory directory, Market market)
    : ParticipantActor(host, directory, market)
{
    private readonly ProposalMessage proposalMessage = new(host.Log.Owner.Number);
    private readonly List<NoticeMessage> notices = [];
    private AnswerMessage? answer = AnswerMessage.Silence;
    private ClockSignal? signal;
    private int pass;

    // How many notices and custom messages end the pass, once that is known.
    private int? awaited;

    private int Player => proposalMessage.Player;

    protected override void Handle(object message)
    {
        switch (message)
        {
            case AnswerMessage arrived:
                answer = arrived;
                ActIfReady();
                break;
            case ClockSignal arrived:
                signal = arrived;
                ActIfReady();
                break;
            case NoticeMessage notice:
                notices.Add(notice);
                EndPassIfAllHeard();
                break;
            case ExpectNotices expected:
                awaited = expected.Count;
                EndPassIfAllHeard();
                break;
            default:
                base.Handle(message);
                EndPassIfAllHeard();
                break;
        }
    }

    private void ActIfReady()
    {
        if (answer is null || signal is not { } next)
        {
            return;
        }

        signal = null;
        if (next.Board is not null)
        {
            host.Observe(answer.Reply, answer.Payment, next.Board);
        }

        switch (next)
        {
            case PrepareTick tick:
                CrashIfDue(tick.Round, tick with { Board = null });
                host.Prepare(tick.Round);
                Send(ActorDirectory.Clock, new PrepareReport());
                break;
            case Tick tick:
                Propose(tick.Round);
                break;
            case PassTick tick:
                Claim(tick);
                break;
            case FinalTick tick:
                Send(ActorDirectory.Clock, host.Finish(tick.LastRound));
                break;
        }
    }

    private void Propose(int round)
    {
        // CrashIfDue, spelt out so that no tick is made in the rounds without a crash.
        Round = round;
        if (host.CrashesIn(round))
        {
            throw new InjectedCrashException(round, new Tick(round, Board: null));
        }

        Proposal proposal = host.Propose(round);
        answer = proposal.Arm == Arms.None ? AnswerMessage.Silence : null;
        if (proposal.Arm != Arms.None)
        {
            SendPackets();
            Send(ActorDirectory.Arms[proposal.Arm], proposalMessage);
        }

        Send(ActorDirectory.Clock, new ProposalReport(Player, proposal, host.Log.TakeEvents()));
    }

    private void Claim(PassTick tick)
    {
        // Only the pass before round 1 can meet a crash, and it brings no board that the new actor would read twice.
        CrashIfDue(tick.Round, tick);
        pass = tick.Pass;
        Party? receiver = null;
        if (host.Claim(tick.Round, pass) is { } claim)
        {
            receiver = host.ClaimsToPlatform ? Party.Platform : Party.Arm(((FocusClaim)claim).Arm);
            Send(ActorDirectory[receiver.Value], new ClaimMessage(Player, claim));
        }

        Send(ActorDirectory.Clock, new ClaimReport(receiver, SendPackets()));
        awaited = host.Receiver is null ? host.NoticesPerPass : null;
        EndPassIfAllHeard();
    }

    private void EndPassIfAllHeard()
    {
        if (awaited != notices.Count + (host.Receiver?.CountAt(Steps.Notice) ?? 0))
        {
            return;
        }

        awaited = null;
        notices.Sort(static (left, right) =>
            (left.From.Role, left.From.Number).CompareTo((right.From.Role, right.From.Number)));
        foreach (NoticeMessage message in notices)
        {
            if (message.Notice is not null)
            {
                host.Hear(pass, message.From, message.Notice);
            }
        }

        notices.Clear();
        if (host.Receiver is null)
        {
            Send(ActorDirectory.Clock, host.EndPass(pass) ? PassReport.WithChange : PassReport.WithoutChange);
        }
        else
        {
            EndOpenPass(pass);
        }
    }
}
