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

    /// <summary>
    /// All runs agreed. Doubling phases often make them, and that does not show that every seed would.
    /// </summary>
    internal bool HasNoSpread => High - Low < Rounding;

    /// <summary>
    /// Student's interval, widened by Bonferroni's rule so that all of <paramref name="tried"/> hold together.
    /// </summary>
    internal static Interval Of(Statistic gains, int tried)
    {
        double error = gains.StandardError ?? throw new ArgumentException("An interval needs two runs.", nameof(gains));
        double half = error == 0 ? 0 : error * Quantile((1 - Level) / 2 / tried, gains.Count - 1);
        return new(gains.Mean, gains.Mean - half, gains.Mean + half);
    }

    // By bisection on the lower tail, where a probability this small keeps its digits.
    private static double Quantile(double tail, long freedom) => Math.Exp(Bisection.FindRoot(
        logT => Math.Log(Math.Max(StudentT.CDF(0, 1, freedom, -Math.Exp(logT)), 1e-300) / tail),
        -3,
        40,
        accuracy: 1e-9));
}
