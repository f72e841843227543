using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>What a player says of its learning when a run ends.</summary>
/// <param name="DeclaresDoubts">Whether having no hindrance means that it has decided.</param>
/// <param name="IgnoresFalseBeliefs">Whether a deviation gave it false beliefs that it never read.</param>
/// <param name="Hindrance">Its open question, or null.</param>
/// <param name="Lacking">The arms in doubt of which it needs more samples.</param>
internal sealed record LearningReport(
    bool DeclaresDoubts, bool IgnoresFalseBeliefs, Hindrance? Hindrance, ImmutableArray<int> Lacking)
{
    /// <param name="learner">The player.</param>
    /// <param name="player">Its number.</param>
    /// <param name="market">That of the last round.</param>
    /// <param name="width">That of its bounds, or null if its protocol does not say.</param>
    public static LearningReport Of(LearningPlayer learner, int player, Market market, double? width)
    {
        // Asking for its doubt may read its beliefs, so this comes first.
        var report = new LearningReport(learner.DeclaresDoubts, learner.IgnoresFalseBeliefs, null, []);
        if (learner.Doubt is not { Arms.IsEmpty: false } doubt)
        {
            return report;
        }

        int[] counts = learner.CopySamples().Counts;
        int[] arms = [.. doubt.Arms.OrderByDescending(arm => market.Mean(player, arm)).Take(doubt.Places + 1)];
        (int better, int worse) = arms.Length == 1 ? (arms[0], arms[0]) : arms.Zip(arms.Skip(1)).MinBy(Gap);
        double needed = better == worse ? 0 : Math.Pow(2 * (width ?? learner.HorizonWidth) / Gap((better, worse)), 2);
        needed = Math.Min(Math.Ceiling(needed), double.MaxValue);
        int taken = Math.Min(counts[better], counts[worse]);
        var open = new Hindrance(player, better, worse, needed, taken, learner.IsStalling)
        {
            UntilRound = doubt.UntilRound,
        };

        // No number of samples parts the bounds of two equal means.
        bool Lacks(int arm) => width is null || (counts[arm] < needed && !open.IsTie(market));
        return report with { Hindrance = open, Lacking = [.. doubt.Arms.Where(Lacks)] };

        double Gap((int Better, int Worse) pair) => market.Mean(player, pair.Better) - market.Mean(player, pair.Worse);
    }
}
