using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Results;

/// <summary>The measures that every player has, at the end of a run and at each sampled round.</summary>
internal static class EarningsColumns
{
    private static readonly (string Name, Func<Earnings, double> Of)[] Regrets =
    [
        ("optimal_regret", each => each.OptimalRegret),
        ("pessimal_regret", each => each.PessimalRegret),
        ("clipped_optimal_regret", each => each.ClippedOptimalRegret),
        ("clipped_pessimal_regret", each => each.ClippedPessimalRegret),
    ];

    private static readonly (string Name, Func<Earnings, double> Of)[] Measures =
        [.. Regrets, ("reward", each => each.Reward), ("paid", each => each.Paid)];

    private static readonly (string Name, Func<Earnings, double?> Of)[] AmongPresent =
    [
        ("present_optimal_regret", each => each.PresentOptimalRegret),
        ("present_pessimal_regret", each => each.PresentPessimalRegret),
    ];

    /// <summary>The regrets among those present, which only a scenario with outages has.</summary>
    public static IEnumerable<Column<TRow>> PresentOfOnePlayer<TRow>(Func<TRow, Earnings> earnings) =>
        AmongPresent.Select(measure => new Column<TRow>(measure.Name, row => measure.Of(earnings(row))));

    public static IEnumerable<Column<TRow>> PresentOverPlayers<TRow>(Func<TRow, IEnumerable<Earnings>> players) =>
        AmongPresent.Select(
            measure => new Column<TRow>($"max_{measure.Name}", row => players(row).Max(measure.Of), Aggregate.Mean));

    public static IEnumerable<Column<TRow>> OfOnePlayer<TRow>(Func<TRow, Earnings> earnings) =>
        Measures.Select(measure => new Column<TRow>(measure.Name, row => measure.Of(earnings(row))));

    /// <summary>
    /// The greatest of each regret and the mean of each measure. The JSON has every player's own instead.
    /// </summary>
    public static IEnumerable<Column<TRow>> OverPlayers<TRow>(Func<TRow, IEnumerable<Earnings>> players) =>
    [
        .. Regrets.Select(measure => new Column<TRow>(
            $"max_{measure.Name}", row => players(row).Max(measure.Of), Aggregate.Mean, Formats.Csv)),
        .. Measures.Select(measure => new Column<TRow>(
            $"mean_{measure.Name}", row => players(row).Average(measure.Of), Aggregate.Mean, Formats.Csv)),
    ];
}
