namespace DecentralizedMarket.Simulation;

/// <summary>
/// The bottleneck of a player that had not committed when the run ended: the two arms that it still has to tell apart.
/// </summary>
/// <param name="Player">The player.</param>
/// <param name="Better">The better arm.</param>
/// <param name="Worse">
/// The arm just below it; the same arm if the player has only one left and has not had a turn to take it.
/// </param>
/// <param name="SamplesNeeded">The samples of each at which their bounds part, if the estimates are exact: 4 c ln T /
/// gap².</param>
/// <param name="SamplesTaken">The fewer of the two arms' samples.</param>
/// <param name="IsStalling">A deviation keeps the player from deciding, however many samples it has.</param>
public sealed record Hindrance(
    int Player, int Better, int Worse, double SamplesNeeded, int SamplesTaken, bool IsStalling)
{
    /// <summary>
    /// The last round of exploring, if a schedule decides that. <see cref="SamplesNeeded"/> then does not apply.
    /// </summary>
    public int? UntilRound { get; init; }

    /// <summary>Whether it waits for bounds to part that never will.</summary>
    internal bool IsTie(Market market) =>
        UntilRound is null && Better != Worse && market.Mean(Player, Better) == market.Mean(Player, Worse);
}
