using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Actors;

/// <summary>
/// An arm or the platform in a pass. It decides once it has as many claims and custom messages as the clock says that
/// players sent to it. In an open run it then waits in the same way for the messages of the other arms and the
/// platform.
/// </summary>
/// <param name="host">Its state.</param>
/// <param name="claims">The claims of this pass. Like the mailbox, they outlive a restart.</param>
/// <param name="directory">Everybody's address.</param>
/// <param name="market">For names in failures.</param>
internal abstract class ClaimReceiver(Host host, List<ClaimMessage> claims, ActorDirectory directory, Market market)
    : ParticipantActor(host, directory, market)
{
    private readonly List<Party> noticed = [];
    private ExpectClaims? firstStep;
    private ExpectNotices? lastStep;
    private NoticeMessage? lastNotice;
    private int pass;

    protected bool IsOpen => Host.Receiver is not null;

    protected override void Handle(object message)
    {
        switch (message)
        {
            case ClaimMessage claim:
                claims.Add(claim);
                break;
            case ExpectClaims expected:
                CrashIfDue(expected.Round, expected);
                firstStep = expected;
                pass = expected.Pass;
                break;
            case ExpectNotices expected:
                lastStep = expected;
                break;
            case FinalTick tick:
                Send(ActorDirectory.Clock, Host.Finish(tick.LastRound));
                break;
            default:
                base.Handle(message);
                break;
        }

        if (firstStep is not null && firstStep.Count == claims.Count + (Host.Receiver?.CountAt(Steps.Claim) ?? 0))
        {
            Answer(firstStep, claims);
            firstStep = null;
            claims.Clear();
            if (IsOpen)
            {
                Send(ActorDirectory.Clock, new NoticeReport([.. noticed, .. SendPackets() ?? []]));
                noticed.Clear();
            }
        }

        if (lastStep is not null && lastStep.Count == Host.Receiver!.CountAt(Steps.Notice))
        {
            lastStep = null;
            EndOpenPass(pass);
        }
    }

    /// <summary>Decides on the claims, which are in the order of arrival, and sends the notices.</summary>
    protected abstract void Answer(ExpectClaims pass, List<ClaimMessage> claims);

    /// <summary>In an open run the clock counts notices, so a player need not be told that there is none.</summary>
    protected void SendNotice(int player, Notice? notice)
    {
        if (IsOpen)
        {
            if (notice is null)
            {
                return;
            }

            noticed.Add(Party.Player(player));
        }

        // One message serves all that get the same notice, so that it crosses to another node once.
        if (lastNotice is null || !ReferenceEquals(lastNotice.Notice, notice))
        {
            lastNotice = new NoticeMessage(Host.Log.Owner, notice);
        }

        Send(ActorDirectory.Players[player], lastNotice);
    }
}
