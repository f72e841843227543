using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Refutations.Checks;

/// <summary>
/// Ample rounds for a market to be learned: the samples that part the closest two means, times the rounds that one
/// sample of each arm can take, times the steps in which players may have to wait for each other.
/// </summary>
internal static class LearningTime
{
    public static double Of(Scenario scenario)
    {
        IReadOnlyList<Market> markets = scenario.TimelineOf(0).Markets;
        double gap = markets.Min(Gaps.LeastOfBothSides) ?? double.PositiveInfinity;
        double samples = 1 + (SamplesAtUnitGap(scenario) / gap / gap);
        return Math.Max(
            samples * markets.Max(RoundsPerSample),
            scenario.Protocol.RoundsToSample(samples, scenario.ResolvedOptions));
    }

    /// <summary>The least gap at which that can be at most the given rounds.</summary>
    public static double LeastGap(Scenario scenario, int rounds) =>
        Math.Sqrt(SamplesAtUnitGap(scenario) / Math.Max(1e-9, (rounds / RoundsPerSample(scenario.Market)) - 1));

    private static double SamplesAtUnitGap(Scenario scenario)
    {
        double variance = scenario.Rewards.NoiseScale * scenario.Rewards.NoiseScale;
        double confidence =
            scenario.ResolvedOptions.All.FirstOrDefault(each => each.Key == Option.ConfidenceName).Value is double given
                ? Math.Max(given, scenario.Rewards.IsNoisy ? variance : 0)
                : 2 * variance;
        double ofArms = scenario.Market.Preferences.HasLearningArms && scenario.ArmLearning.Rule == ArmLearningRule.Ucb
            ? scenario.ArmLearning.ConfidenceUnder(scenario.Rewards)
            : 0;
        return 4 * Math.Max(confidence, ofArms) * Math.Log(scenario.Horizon);
    }

    private static double RoundsPerSample(Market market)
    {
        double seats =
            market.Preferences.Choices.Sum(choice => (double)Math.Clamp(choice.Capacity, 1, market.PlayerCount));
        return Math.Max(seats, market.PlayerCount) * Math.Min(market.PlayerCount, market.ArmCount);
    }
}
