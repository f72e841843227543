using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>Draws lots, afresh in each round, among tied proposers for whom an arm has too few seats.</summary>
internal sealed class TieBreaker(Dice dice)
{
    /// <summary>The rounds so far in which it drew.</summary>
    public long Draws { get; private set; }

    /// <summary>Changes those chosen, who are in ascending order, as the lots fall.</summary>
    public void Redraw(ChoiceFunction choice, ReadOnlySpan<int> proposers, Span<int> chosen)
    {
        if (chosen.IsEmpty || chosen.Length == proposers.Length || choice.Capacity > chosen.Length
            || choice is not ResponsiveChoice { Ranking: { HasTies: true } ranking } arm)
        {
            return;
        }

        int lastTier = arm.StrictCutoff(chosen);
        int[] all = [.. proposers];
        int[] sure = Array.FindAll(all, player => ranking.TierOf(player) < lastTier);
        int[] tied = Array.FindAll(all, player => ranking.TierOf(player) == lastTier);
        if (sure.Length + tied.Length > chosen.Length)
        {
            Draws++;
            sure.CopyTo(chosen);
            dice.Shuffled(tied).AsSpan(..(chosen.Length - sure.Length)).CopyTo(chosen[sure.Length..]);
            chosen.Sort();
        }
    }
}
