namespace DecentralizedMarket.Simulation;

/// <summary>
/// The index by which an arm that learns ranks a player, given n samples of mean m. A player without samples comes
/// first under every rule.
/// </summary>
public enum ArmLearningRule
{
    /// <summary>The upper confidence bound m + sqrt(c · ln t / n) in round t.</summary>
    Ucb,

    /// <summary>m itself.</summary>
    SampleMeans,

    /// <summary>
    /// A fresh draw in each round: from a beta posterior for Bernoulli rewards, else from a normal one.
    /// </summary>
    Thompson,
}

/// <summary>How arms learn under a protocol that brings no rule for them.</summary>
/// <param name="Rule">The index that they rank by.</param>
public readonly record struct ArmLearning(ArmLearningRule Rule)
{
    internal const double GreatestConfidence = 1e30;

    /// <summary>
    /// The constant c of <see cref="ArmLearningRule.Ucb"/>. By default 1.5, times sigma² if Gaussian.
    /// </summary>
    public double? Confidence { get; init; }

    internal double ConfidenceUnder(Rewards rewards) => Confidence ?? (1.5 * rewards.NoiseScale * rewards.NoiseScale);
}
