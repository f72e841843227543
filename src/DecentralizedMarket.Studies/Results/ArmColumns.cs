using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Results;

/// <summary>
/// The results of an arm that learns: a row of <c>arms.csv</c>, and an entry of <c>arms</c> in the JSON.
/// </summary>
internal static class ArmColumns
{
    public static ImmutableArray<Column<ArmResult>> All { get; } =
    [
        new("optimal_regret", arm => arm.OptimalRegret),
        new("pessimal_regret", arm => arm.PessimalRegret),
        new("reward", arm => arm.Reward),
        new("paid", arm => arm.Paid),
    ];

    /// <summary>The greatest of each regret over a run's arms, and their mean reward.</summary>
    public static ImmutableArray<Column<RunRow>> OfRuns { get; } =
    [
        new("max_arm_optimal_regret", row => row.Run.Arms.Max(arm => (double?)arm.OptimalRegret), Aggregate.Mean),
        new("max_arm_pessimal_regret", row => row.Run.Arms.Max(arm => (double?)arm.PessimalRegret), Aggregate.Mean),
        new("mean_arm_reward", row => row.Run.Arms.Average(arm => (double?)arm.Reward), Aggregate.Mean),
    ];
}
