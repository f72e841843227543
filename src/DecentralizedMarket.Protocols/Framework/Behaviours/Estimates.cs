using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// The number n and the mean m of a player's samples of each arm.
/// Bounds are m ± width / sqrt(n), and infinite for n = 0.
/// </summary>
public sealed class Estimates
{
    private readonly Entry[] entries;
    private readonly bool[] takes;

    /// <summary>No samples yet of the given arms, out of <paramref name="armCount"/>.</summary>
    public Estimates(int armCount, ImmutableArray<int> arms)
        : this(arms, [.. Enumerable.Repeat(new Entry(0, 0, double.PositiveInfinity), armCount)])
    {
    }

    private Estimates(ImmutableArray<int> arms, Entry[] entries)
    {
        Arms = arms;
        this.entries = entries;
        takes = new bool[entries.Length];
        foreach (int arm in arms)
        {
            takes[arm] = true;
        }
    }

    /// <summary>The arms that the player would take, in ascending order.</summary>
    public ImmutableArray<int> Arms { get; }

    /// <summary>Whether these are a staller's estimates, by which no arm is ever better than another.</summary>
    public bool IsUndecided { get; private init; }

    /// <summary>
    /// The width sqrt(confidence · ln time). It is never quite 0, so that an unsampled arm's bounds stay infinite.
    /// </summary>
    public static double Width(double confidence, int time) => Math.Max(Math.Sqrt(confidence * Math.Log(time)), 1e-150);

    /// <summary>Whether the player would take the arm.</summary>
    public bool Takes(int arm) => takes[arm];

    /// <summary>The number of samples of the arm, n.</summary>
    public int Count(int arm) => entries[arm].Count;

    /// <summary>The mean of the samples of the arm, m. It is 0 before the first.</summary>
    public double Mean(int arm) => IsUndecided ? 0 : entries[arm].Mean;

    /// <summary>The radius of the bounds for a width of 1, which is 1 / sqrt(n).</summary>
    public double Spread(int arm) => entries[arm].Spread;

    /// <summary>The upper confidence bound, m + width / sqrt(n).</summary>
    public double Upper(int arm, double width) => Mean(arm) + (width * Spread(arm));

    /// <summary>The lower confidence bound, m - width / sqrt(n).</summary>
    public double Lower(int arm, double width) => Mean(arm) - (width * Spread(arm));

    /// <summary>Adds one sample.</summary>
    public void Add(int arm, double payment)
    {
        ref Entry entry = ref entries[arm];
        double share = 1.0 / ++entry.Count;
        entry.Mean += (payment - entry.Mean) * share;
        entry.Spread = Math.Sqrt(share);
    }

    /// <summary>Adds several samples, given their number and their mean.</summary>
    public void Add(int arm, int count, double mean)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ref Entry entry = ref entries[arm];
        entry.Count += count;
        entry.Mean += (mean - entry.Mean) * ((double)count / entry.Count);
        entry.Spread = Math.Sqrt(1.0 / entry.Count);
    }

    /// <summary>
    /// Of those arms that the player would take, the one whose lower bound is above every other's upper bound, or
    /// <see cref="Matching.Arms.None"/>. A lone arm is the clear best, sampled or not.
    /// </summary>
    public int ClearBest(ReadOnlySpan<int> arms, double width)
    {
        int best = Matching.Arms.None;
        bool hasRival = false;
        double highest = double.NegativeInfinity;
        double secondHighest = double.NegativeInfinity;
        foreach (int arm in arms)
        {
            if (takes[arm])
            {
                double upper = Upper(arm, width);
                hasRival = best != Matching.Arms.None;
                secondHighest = Math.Max(secondHighest, Math.Min(upper, highest));
                (best, highest) = upper > highest ? (arm, upper) : (best, highest);
            }
        }

        return IsUndecided || (hasRival && Lower(best, width) <= secondHighest) ? Matching.Arms.None : best;
    }

    /// <summary>
    /// The arm with the highest upper bound, the lowest-numbered of equals, or <see cref="Matching.Arms.None"/>.
    /// </summary>
    public int MostPromising(double width)
    {
        int best = Matching.Arms.None;
        double highest = double.NegativeInfinity;
        foreach (int arm in Arms)
        {
            double upper = Upper(arm, width);
            (best, highest) = upper > highest ? (arm, upper) : (best, highest);
        }

        return best;
    }

    /// <summary>
    /// A live view with the real counts and no means: bounds never separate, and optimism picks the least sampled arm.
    /// </summary>
    internal Estimates Undecided() => new(Arms, entries) { IsUndecided = true };

    /// <summary>Estimates that are sure of a ranking, as if from endless samples.</summary>
    internal Estimates SureOf(Ranking ranking)
    {
        double MeanOf(int arm) => ranking.Lists(arm) ? 1 - ((double)ranking.RankOf(arm) / ranking.Order.Length) : 0;

        return new([.. ranking.Order.Order()],
            [.. Enumerable.Range(0, entries.Length).Select(arm => new Entry(int.MaxValue, MeanOf(arm), 0))]);
    }

    /// <summary>Whether the bounds of the real samples leave the value out.</summary>
    internal bool Misses(int arm, double value, double width)
    {
        ref readonly Entry entry = ref entries[arm];
        return Math.Abs(entry.Mean - value) > width * entry.Spread;
    }

    private record struct Entry(int Count, double Mean, double Spread);
}
