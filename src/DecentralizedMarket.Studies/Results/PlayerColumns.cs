using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Bounds;

namespace DecentralizedMarket.Studies.Results;

internal sealed record PlayerRow(Market Market, RunResult Run, int Number, TheoremBound? Bound)
{
    public PlayerResult Player => Run.Players[Number];
}

/// <summary>
/// A player's results in a run: a row of <c>players.csv</c>, and an entry of <c>players</c> in the JSON.
/// </summary>
internal static class PlayerColumns
{
    /// <summary>A new column goes last, so that scripts which go by position keep working.</summary>
    public static ImmutableArray<Column<PlayerRow>> All { get; } =
    [
        new("player", row => row.Market.PlayerNames[row.Number], Formats: Formats.Csv),
        new("final_arm", row => row.Market.ArmName(row.Run.FinalMatching[row.Number]), Formats: Formats.Csv),
        new("optimal_arm", row => row.Market.ArmName(row.Player.OptimalArm)),
        new("pessimal_arm", row => row.Market.ArmName(row.Player.PessimalArm)),
        new("held_since", row => row.Player.HeldSince),
        .. EarningsColumns.OfOnePlayer<PlayerRow>(row => row.Player.Earnings),
        new("bound", row => row.Bound?.Players[row.Number], Formats: Formats.Csv),
        new("stage_bound", row => row.Bound?.ByStage?.Players[row.Number], Formats: Formats.Csv),
        .. EarningsColumns.PresentOfOnePlayer<PlayerRow>(row => row.Player.Earnings)
            .Select(column => column with { Formats = Formats.Json }),
    ];
}
