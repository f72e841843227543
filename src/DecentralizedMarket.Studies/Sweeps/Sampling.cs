using DecentralizedMarket.Experiments;

namespace DecentralizedMarket.Studies.Sweeps;

/// <summary>How much of the runs' curves a folder keeps.</summary>
/// <param name="CurvePoints">The most sampled rounds of a run.</param>
/// <param name="PlayerCurveRuns">How many runs of each cell, from its first, keep a curve for every player.</param>
internal sealed record Sampling(int CurvePoints, int PlayerCurveRuns)
{
    public const string PointsKey = "curve-points";
    public const string RunsKey = "player-curve-runs";
    public const int UsualPoints = 100;
    public const int MostPoints = 10_000;

    /// <summary>Sampled rounds times players, which a run holds in memory.</summary>
    public const int MostSamplesPerRun = 10_000_000;

    private const int UsualRows = 500_000;

    public static string[] Keys { get; } = [PointsKey, RunsKey];

    /// <summary>
    /// What the user did not choose is set so that each file of curves stays within half a million rows, if it can.
    /// </summary>
    public static Sampling Fit(IReadOnlyList<Cell> cells, int? points, int? playerCurveRuns)
    {
        Cell[] played = [.. cells.Where(cell => cell.Runs > 0)];
        long players = played.Sum(cell => (long)cell.Scenario.Market.PlayerCount);
        long widest = Math.Max(1, Math.Max(players, played.Sum(cell => (long)cell.Runs)));
        int chosen = points ?? (int)Math.Clamp(UsualRows / widest, 1, UsualPoints);
        if (played.Any(
            cell =>
                (long)Math.Min(chosen, cell.Scenario.Horizon) * cell.Scenario.Market.PlayerCount > MostSamplesPerRun))
        {
            throw new InputException(
                $"{PointsKey}: {chosen} points times the players is past the limit of {MostSamplesPerRun:N0}");
        }

        int runs = playerCurveRuns ?? (int)Math.Max(1, UsualRows / Math.Max(1, players * chosen));
        return new(chosen, Math.Min(runs, cells.Max(cell => cell.Runs)));
    }

    /// <summary>
    /// Spaced geometrically at first and evenly later, to suit either kind of axis. The last is the horizon.
    /// </summary>
    public ImmutableArray<int> Rounds(int horizon)
    {
        if (horizon <= CurvePoints)
        {
            return [.. Enumerable.Range(1, horizon)];
        }

        int steps = (CurvePoints + 1) / 2;
        int[] even =
            [.. Enumerable.Range(1, steps).Skip(steps / 10).Select(step => (int)((long)horizon * step / steps))];
        int early = CurvePoints - even.Length;
        return [.. Enumerable.Range(0, early).Select(step => (int)Math.Round(Math.Pow(even[0], (double)step / early)))
            .Union(even)];
    }
}
