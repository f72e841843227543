using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// Finds the best of the arms that would have accepted a player beside the holders on a board. For responsive arms it
/// compares several at once, which is much quicker than <see cref="Board.WouldAccept"/> for each.
/// </summary>
/// <param name="briefing">That of a player that knows the arms' choices.</param>
/// <param name="arms">The arms to consider, in ascending order.</param>
public sealed class PlausibleArms(Briefing briefing, ImmutableArray<int> arms)
{
    private const int Lanes = 4;

    // The player's rank at each arm, or null if some arm has no plain ranking.
    private readonly long[]? ranks = RanksOf(briefing, arms);

    /// <summary>The one with the highest index, the lowest-numbered of equals, or <see cref="Arms.None"/>.</summary>
    /// <param name="board">The last round's.</param>
    /// <param name="indices">A number for each arm of the market.</param>
    public int Best(Board board, ReadOnlySpan<double> indices)
    {
        if (ranks is not null && board.IsShown)
        {
            return BestBelow(board.Cutoffs(briefing.Choices), ranks, indices);
        }

        (int best, double highest) = (Arms.None, double.NegativeInfinity);
        foreach (int arm in arms)
        {
            if (indices[arm] > highest && board.WouldAccept(arm, briefing.Choices[arm], briefing.Player))
            {
                (best, highest) = (arm, indices[arm]);
            }
        }

        return best;
    }

    private static long[]? RanksOf(Briefing briefing, ImmutableArray<int> arms)
    {
        if (briefing.Choices.IsEmpty || !briefing.Choices.All(choice => choice is ResponsiveChoice))
        {
            return null;
        }

        long[] ranks = [.. Enumerable.Repeat(Ranking.Unlisted, briefing.Choices.Length)];
        foreach (int arm in arms)
        {
            ranks[arm] = ((ResponsiveChoice)briefing.Choices[arm]).Ranking.RankOf(briefing.Player);
        }

        return ranks;
    }

    // Each lane of the vectors keeps the best of its own arms, and the lanes are compared at the end.
    private static int BestBelow(long[] cutoffs, long[] ranks, ReadOnlySpan<double> indices)
    {
        ReadOnlySpan<Vector256<long>> ownRanks = MemoryMarshal.Cast<long, Vector256<long>>(ranks);
        ReadOnlySpan<Vector256<long>> limits = MemoryMarshal.Cast<long, Vector256<long>>(cutoffs)[..ownRanks.Length];
        ReadOnlySpan<Vector256<double>> values =
            MemoryMarshal.Cast<double, Vector256<double>>(indices)[..ownRanks.Length];
        var highestOfLane = Vector256.Create(double.NegativeInfinity);
        var bestOfLane = Vector256.Create((double)Arms.None);
        Vector256<double> numbers = Vector256<double>.Indices;
        for (int block = 0; block < ownRanks.Length; block++, numbers += Vector256.Create((double)Lanes))
        {
            Vector256<double> isBetter = Vector256.LessThan(ownRanks[block], limits[block]).AsDouble()
                & Vector256.GreaterThan(values[block], highestOfLane);
            highestOfLane = Vector256.ConditionalSelect(isBetter, values[block], highestOfLane);
            bestOfLane = Vector256.ConditionalSelect(isBetter, numbers, bestOfLane);
        }

        // Of the lanes that have the highest index, the least arm.
        double highest = Greatest(highestOfLane);
        int best = (int)-Greatest(Vector256.ConditionalSelect(
            Vector256.Equals(highestOfLane, Vector256.Create(highest)),
            -bestOfLane,
            Vector256.Create(double.MinValue)));
        for (int arm = Lanes * ownRanks.Length; arm < ranks.Length; arm++)
        {
            if (ranks[arm] < cutoffs[arm] && indices[arm] > highest)
            {
                (best, highest) = (arm, indices[arm]);
            }
        }

        return best;
    }

    private static double Greatest(Vector256<double> lanes)
    {
        var halves = Vector128.MaxNative(lanes.GetLower(), lanes.GetUpper());
        return double.MaxNative(halves[0], halves[1]);
    }
}
