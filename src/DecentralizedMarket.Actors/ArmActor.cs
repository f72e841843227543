using System.Runtime.InteropServices;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Actors;

/// <summary>An arm. It chooses once it has as many proposals as the clock says were sent to it.</summary>
/// <param name="host">Its state.</param>
/// <param name="proposers">Who has proposed in this round. Like the mailbox, it outlives a restart.</param>
/// <param name="claims">The same for the claims of a pass.</param>
/// <param name="directory">Everybody's address.</param>
/// <param name="market">For names in failures.</param>
internal sealed class ArmActor(
    ArmHost host, List<int> proposers, List<ClaimMessage> claims, ActorDirectory directory, Market market)
    : ClaimReceiver(host, claims, directory, market)
{
    private ExpectProposals? round;

    protected override void Handle(object message)
    {
        switch (message)
        {
            case ProposalMessage proposal:
                proposers.Add(proposal.Player);
                break;
            case ExpectProposals expected:
                CrashIfDue(expected.Round, expected);
                round = expected;
                break;
            default:
                base.Handle(message);
                break;
        }

        if (proposers.Count == round?.Count)
        {
            Choose(round.Round);
            round = null;
            proposers.Clear();
        }
    }

    protected override void Answer(ExpectClaims pass, List<ClaimMessage> claims)
    {
        host.Decide(pass.Round, pass.Pass, [.. claims.Select(claim => claim.Player).Order()]);
        foreach (int player in IsOpen && !host.MayGiveNotices ? [] : host.Audience)
        {
            SendNotice(player, host.NoticeFor(player));
        }
    }

    private void Choose(int number)
    {
        proposers.Sort();
        host.Choose(number, CollectionsMarshal.AsSpan(proposers));
        SendPackets();
        ReadOnlySpan<int> holders = host.Holders;
        int place = 0;
        foreach (int player in proposers)
        {
            AnswerMessage answer = place < holders.Length && holders[place] == player
                ? new(Reply.Accepted, host.Payments[place++])
                : host.Unheard.BinarySearch(player) >= 0 ? AnswerMessage.Silence
                : AnswerMessage.Rejection;
            Send(ActorDirectory.Players[player], answer);
        }

        Send(ActorDirectory.Clock, new ChoiceReport(
            host.Log.Owner.Number,
            host.IsPresent ? holders.ToArray() : null,
            host.Payments.ToArray(),
            host.Unheard.ToArray(),
            host.Log.TakeEvents(),
            host.FalseHolders,
            host.Announcement));
    }
}
