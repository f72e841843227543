namespace DecentralizedMarket.Simulation;

/// <summary>A change of the market, or somebody's going or coming, and how the market took it.</summary>
/// <param name="Round">The first round with the new market.</param>
/// <param name="Event">
/// <see cref="Changed"/>, <see cref="Note.Away"/>, <see cref="Note.Back"/> or <see cref="Note.Gone"/>.
/// </param>
/// <param name="Who">Whose preferences changed, or who went or came.</param>
public sealed record Disruption(int Round, string Event, Party Who)
{
    /// <summary>The event of a <see cref="MarketChange"/>.</summary>
    public const string Changed = "changed";

    /// <summary>The most goings and comings that a run lists. It lists every change.</summary>
    public const int MostOutages = 200;

    /// <summary>The last round before the next disruption, or of the run.</summary>
    public int LastRound { get; init; }

    /// <summary>
    /// The rounds before the first from which, up to <see cref="LastRound"/>, the share of rounds that are stable among
    /// those present never falls below 90%. Visits are left out. It is null if that leaves under a tenth of the time.
    /// </summary>
    public int? RoundsToRecover { get; init; }
}
