using System.Runtime.CompilerServices;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation;

/// <summary>The distribution of a payment around its mean.</summary>
public enum RewardKind
{
    /// <summary>A payment is normally distributed, and is not clipped.</summary>
    Gaussian,

    /// <summary>A payment is 1 with the mean as its probability, and otherwise 0.</summary>
    Bernoulli,

    /// <summary>A payment is the mean itself, with no noise.</summary>
    Constant,
}

/// <summary>How payments are drawn.</summary>
/// <param name="Kind">The distribution.</param>
/// <param name="Sigma">The standard deviation of Gaussian payments. The other kinds ignore it.</param>
public readonly record struct Rewards(RewardKind Kind, double Sigma = 1)
{
    /// <summary>The greatest sigma allowed.</summary>
    public const double GreatestSigma = 1e12;

    /// <summary>
    /// The source of the payments' noise, or null for the scenario's seed. A player's own randomness comes from the
    /// scenario's seed, so without this one a player could work that out and predict the noise.
    /// </summary>
    public long? Seed { get; init; }

    internal bool IsNoisy => Kind == RewardKind.Bernoulli || (Kind == RewardKind.Gaussian && Sigma > 0);

    internal double NoiseScale => Kind == RewardKind.Gaussian ? Sigma : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Draw(double mean, ulong bits) => Kind switch
    {
        RewardKind.Gaussian => mean + (Sigma * Ziggurat.Normal(bits)),
        RewardKind.Bernoulli => Dice.Uniform(bits) < mean ? 1 : 0,
        _ => mean,
    };

    /// <summary>The mean of some payments.</summary>
    internal double DrawMean(double mean, int count, Dice dice) => Kind switch
    {
        RewardKind.Gaussian => mean + (Sigma * dice.NextNormal() / Math.Sqrt(count)),
        RewardKind.Bernoulli => (double)dice.NextBinomial(count, mean) / count,
        _ => mean,
    };

    /// <summary>The sum of the first few of some payments, given the sum of all.</summary>
    internal double DrawPart(double sum, int count, int first, Dice dice) => first == 0 ? 0 : Kind switch
    {
        RewardKind.Gaussian =>
            (sum * first / count) + (Sigma * dice.NextNormal() * Math.Sqrt((double)first * (count - first) / count)),
        RewardKind.Bernoulli => dice.NextHypergeometric(count, (int)Math.Round(sum), first),
        _ => sum * first / count,
    };
}
