using DecentralizedMarket.Studies.Results;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>A mean with a two-sided 95% confidence interval.</summary>
public readonly record struct Interval(double Mean, double Low, double High)
{
    internal const double Level = 0.95;

    // Differences of sums of means are exact but for rounding.
    private const double Rounding = 1e-6;

    internal bool IsAboveZero => Low > Rounding;

    internal bool IsAtMostZero => High <= Rounding;

    /// <summary>All runs agreed, and nothing was left to chance.</summary>
    internal bool HasNoSpread => High - Low < Rounding;

    /// <summary>
    /// Student's interval, widened by Bonferroni's rule so that all of <paramref name="tried"/> hold together.
    /// </summary>
    /// <param name="gains">A number from each run.</param>
    /// <param name="tried">How many intervals are looked at.</param>
    /// <param name="jump">
    /// How far off a run of a kind not yet seen might be. Under doubling phases most runs agree, and a rare one takes
    /// a phase more. After n runs without any, up to 3 in n may still be such.
    /// </param>
    internal static Interval Of(Statistic gains, int tried, double jump = 0)
    {
        double error = gains.StandardError ?? throw new ArgumentException("An interval needs two runs.", nameof(gains));
        double half = error == 0 ? 0 : error * Quantile((1 - Level) / 2 / tried, gains.Count - 1);
        half = double.Hypot(half, 3 * jump / gains.Count);
        return new(gains.Mean, Tidy(gains.Mean - half), Tidy(gains.Mean + half));

        static double Tidy(double end) => Math.Abs(end) < 1e-12 ? 0 : end;
    }

    // By bisection on the lower tail, where a probability this small keeps its digits.
    private static double Quantile(double tail, long freedom) => Math.Exp(Bisection.FindRoot(
        logT => Math.Log(Math.Max(StudentT.CDF(0, 1, freedom, -Math.Exp(logT)), 1e-300) / tail),
        -3,
        40,
        accuracy: 1e-9));
}
