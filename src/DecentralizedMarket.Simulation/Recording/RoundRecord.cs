using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation.Recording;

/// <summary>The current round, filled in as players move and arms choose.</summary>
internal sealed class RoundRecord(int playerCount, int armCount)
{
    public Proposal[] Proposals { get; } = [.. Enumerable.Repeat(Proposal.None, playerCount)];

    public Reply[] Replies { get; } = new Reply[playerCount];

    public int[] Matching { get; } = [.. Enumerable.Repeat(Arms.None, playerCount)];

    public double[] Payments { get; } = new double[playerCount];

    public int[] HolderCounts { get; } = new int[armCount];

    public void AddProposal(int player, Proposal proposal)
    {
        Proposals[player] = proposal;
        Replies[player] = proposal.Arm == Arms.None ? Reply.None : Reply.Rejected;
        Matching[player] = Arms.None;
        Payments[player] = 0;
    }

    /// <summary>Enters a choice. Only the first <paramref name="count"/> holders and payments are read.</summary>
    public void AddChoice(int arm, int count, int[] holders, double[] payments, int[] unheard)
    {
        HolderCounts[arm] = count;
        if (count == 1)
        {
            // By far the commonest case, and cheaper than a loop.
            Accept(holders[0], arm, payments[0]);
        }
        else
        {
            for (int place = 0; place < count; place++)
            {
                Accept(holders[place], arm, payments[place]);
            }
        }

        foreach (int player in unheard)
        {
            Replies[player] = Reply.None;
        }
    }

    /// <summary>Puts in one player's part of a round that is shown again, in place of its last.</summary>
    public void Replace(int player, Proposal proposal, Reply reply)
    {
        if (Matching[player] != Arms.None)
        {
            HolderCounts[Matching[player]]--;
        }

        AddProposal(player, proposal);
        Replies[player] = reply;
        if (reply == Reply.Accepted)
        {
            Matching[player] = proposal.Arm;
            HolderCounts[proposal.Arm]++;
        }
    }

    private void Accept(int player, int arm, double payment)
    {
        Replies[player] = Reply.Accepted;
        Matching[player] = arm;
        Payments[player] = payment;
    }
}
