using System.Runtime.CompilerServices;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Studies.Verdicts;

/// <summary>
/// Ample rounds for a market to be learned. Unless the protocol declares them, they are the samples that part the
/// closest two means, times the rounds that one sample of each arm can take, times the steps in which players may have
/// to wait for each other.
/// </summary>
internal static class LearningTime
{
    // Authors write the paper's constant whatever the noise.
    private const double AssumedConfidence = 6;

    // Asking may take a call to Python.
    private static readonly ConditionalWeakTable<Scenario, StrongBox<double?>> Asked = [];

    public static double Of(Scenario scenario)
    {
        if (Declared(scenario) is { } declared)
        {
            return declared;
        }

        IReadOnlyList<Market> markets = scenario.TimelineOf(0).Markets;
        double gap = markets.Min(Gaps.LeastOfBothSides) ?? double.PositiveInfinity;
        double samples = 1 + (SamplesAtUnitGap(scenario) / gap / gap);
        return Math.Max(
            samples * markets.Max(RoundsPerSample),
            scenario.Protocol.RoundsToSample(samples, scenario.ResolvedOptions));
    }

    /// <summary>Whether the protocol declares neither that time nor a constant.</summary>
    public static bool IsAssumed(Scenario scenario) => ConfidenceOf(scenario) is null && Declared(scenario) is null;

    public static bool IsDeclared(Scenario scenario) => Declared(scenario) is not null;

    /// <summary>The constant of its radius, if it declares one.</summary>
    public static double? ConfidenceOf(Scenario scenario) =>
        scenario.Protocol.ConfidenceIn(scenario.ResolvedOptions, scenario.Rewards.NoiseScale);

    /// <summary>The least gap at which the time that is worked out can be at most the given rounds.</summary>
    public static double LeastGap(Scenario scenario, double rounds)
    {
        // A protocol that explores ever more rarely takes fewer samples in that time.
        double samples = rounds / RoundsPerSample(scenario.Market);
        while (samples > 1 && scenario.Protocol.RoundsToSample(samples, scenario.ResolvedOptions) > rounds)
        {
            samples *= 0.9;
        }

        return Math.Sqrt(SamplesAtUnitGap(scenario) / Math.Max(1e-9, samples - 1));
    }

    private static double? Declared(Scenario scenario) => Asked.GetValue(
        scenario,
        _ => new(Declarations.LearningTimeOf(scenario.Protocol, scenario.TimelineOf(0), scenario.FirstRules))).Value;

    private static double SamplesAtUnitGap(Scenario scenario)
    {
        double variance = scenario.Rewards.NoiseScale * scenario.Rewards.NoiseScale;
        double confidence = ConfidenceOf(scenario) is { } declared
            ? Math.Max(declared, scenario.Rewards.IsNoisy ? variance : 0)
            : AssumedConfidence * Math.Max(1, variance);
        double ofArms = scenario.Market.Preferences.HasLearningArms && scenario.ArmLearning.Rule == ArmLearningRule.Ucb
            ? scenario.ArmLearning.ConfidenceUnder(scenario.Rewards)
            : 0;
        return 4 * Math.Max(confidence, ofArms) * Math.Log(Math.Max(2, scenario.Horizon));
    }

    private static double RoundsPerSample(Market market)
    {
        double seats =
            market.Preferences.Choices.Sum(choice => (double)Math.Clamp(choice.Capacity, 1, market.PlayerCount));
        return Math.Max(seats, market.PlayerCount) * Math.Min(market.PlayerCount, market.ArmCount);
    }
}
