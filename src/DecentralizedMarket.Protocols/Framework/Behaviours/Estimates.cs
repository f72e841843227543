using System.Numerics;
using System.Runtime.InteropServices;
using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// The number n and the mean m of a player's samples of each arm.
/// Bounds are m ± width / sqrt(n), and infinite for n = 0.
/// </summary>
public sealed class Estimates
{
    // All players of a round ask for the same width, and its logarithm and root cost more than their bounds.
    [ThreadStatic]
    private static (double Confidence, int Time, double Width) lastWidth;

    // An array for each number, so that vector instructions can read several arms at once.
    private readonly int[] counts;
    private readonly double[] means;
    private readonly double[] spreads;
    private readonly double[] believedMeans;
    private readonly bool[] takes;

    /// <summary>No samples yet of the given arms, out of <paramref name="armCount"/>.</summary>
    public Estimates(int armCount, ImmutableArray<int> arms)
        : this(arms, new int[armCount], new double[armCount], [.. Enumerable.Repeat(double.PositiveInfinity, armCount)])
    {
    }

    private Estimates(
        ImmutableArray<int> arms, int[] counts, double[] means, double[] spreads, bool isUndecided = false)
    {
        Arms = arms;
        IsUndecided = isUndecided;
        this.counts = counts;
        this.means = means;
        this.spreads = spreads;
        believedMeans = isUndecided ? new double[means.Length] : means;
        takes = new bool[means.Length];
        foreach (int arm in arms)
        {
            takes[arm] = true;
        }
    }

    /// <summary>The arms that the player would take, in ascending order.</summary>
    public ImmutableArray<int> Arms { get; }

    /// <summary>Whether these are a staller's estimates, by which no arm is ever better than another.</summary>
    public bool IsUndecided { get; }

    /// <summary>Whether anybody has asked which arm is better, and not only which arms there are.</summary>
    internal bool AreMeansRead { get; private set; }

    /// <summary>
    /// The width sqrt(confidence · ln time). It is never quite 0, so that an unsampled arm's bounds stay infinite.
    /// </summary>
    public static double Width(double confidence, int time)
    {
        ref (double Confidence, int Time, double Width) last = ref lastWidth;
        if (last.Time != time || last.Confidence != confidence || time == 0)
        {
            last = (confidence, time, Math.Max(Math.Sqrt(confidence * Math.Log(time)), 1e-150));
        }

        return last.Width;
    }

    /// <summary>Whether the player would take the arm.</summary>
    public bool Takes(int arm) => takes[arm];

    /// <summary>The number of samples of the arm, n.</summary>
    public int Count(int arm) => counts[arm];

    /// <summary>The mean of the samples of the arm, m. It is 0 before the first.</summary>
    public double Mean(int arm)
    {
        AreMeansRead = true;
        return believedMeans[arm];
    }

    internal (int[] Counts, double[] Means) Copy() => ([.. counts], [.. believedMeans]);

    /// <summary>The radius of the bounds for a width of 1, which is 1 / sqrt(n).</summary>
    public double Spread(int arm) => spreads[arm];

    /// <summary>The upper confidence bound, m + width / sqrt(n).</summary>
    public double Upper(int arm, double width) => Mean(arm) + (width * Spread(arm));

    /// <summary>Writes the upper bound of every arm, taken or not. It is quicker than asking for each.</summary>
    public void WriteUppers(double width, Span<double> uppers)
    {
        AreMeansRead = true;
        ReadOnlySpan<Vector<double>> centres = MemoryMarshal.Cast<double, Vector<double>>(believedMeans);
        ReadOnlySpan<Vector<double>> radii = MemoryMarshal.Cast<double, Vector<double>>(spreads)[..centres.Length];
        Span<Vector<double>> bounds = MemoryMarshal.Cast<double, Vector<double>>(uppers)[..centres.Length];
        for (int block = 0; block < centres.Length; block++)
        {
            bounds[block] = centres[block] + (width * radii[block]);
        }

        for (int arm = Vector<double>.Count * centres.Length; arm < spreads.Length; arm++)
        {
            uppers[arm] = Upper(arm, width);
        }
    }

    /// <summary>The lower confidence bound, m - width / sqrt(n).</summary>
    public double Lower(int arm, double width) => Mean(arm) - (width * Spread(arm));

    /// <summary>Adds one sample.</summary>
    public void Add(int arm, double payment)
    {
        double share = 1.0 / ++counts[arm];
        means[arm] += (payment - means[arm]) * share;
        spreads[arm] = Math.Sqrt(share);
    }

    /// <summary>Adds several samples, given their number and their mean.</summary>
    public void Add(int arm, int count, double mean)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        counts[arm] += count;
        means[arm] += (mean - means[arm]) * ((double)count / counts[arm]);
        spreads[arm] = Math.Sqrt(1.0 / counts[arm]);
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

    /// <summary>Replaces what is known of an arm.</summary>
    internal void Set(int arm, int count, double sum) =>
        (counts[arm], means[arm], spreads[arm]) = (count, count == 0 ? 0 : sum / count, Math.Sqrt(1.0 / count));

    /// <summary>
    /// A live view with the real counts and no means: bounds never separate, and optimism picks the least sampled arm.
    /// </summary>
    internal Estimates Undecided() => new(Arms, counts, means, spreads, isUndecided: true);

    /// <summary>Estimates that are sure of a ranking, as if from endless samples.</summary>
    internal Estimates SureOf(Ranking ranking)
    {
        double MeanOf(int arm) => ranking.Lists(arm) ? 1 - ((double)ranking.RankOf(arm) / ranking.Order.Length) : 0;

        return new(
            [.. ranking.Order.Order()],
            [.. Enumerable.Repeat(int.MaxValue, means.Length)],
            [.. Enumerable.Range(0, means.Length).Select(MeanOf)],
            new double[means.Length]);
    }

    /// <summary>Whether the bounds of the real samples leave the value out.</summary>
    internal bool Misses(int arm, double value, double width)
    {
        // The first test rules out nearly all without waiting for the root that the last sample has just begun.
        double error = Math.Abs(means[arm] - value);
        return 2 * error * error * counts[arm] >= width * width && error > width * spreads[arm];
    }
}
