using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>A market as a theorem about it sees it. No participant is ever given this.</summary>
/// <param name="Preferences">The rankings and choices.</param>
/// <param name="Means">Each player's mean for each arm, and 0 for one that it would not take.</param>
/// <param name="Optimal">Each player's arm, or none, in the player-optimal stable matching.</param>
/// <param name="Pessimal">The same in the player-pessimal one.</param>
/// <param name="SmallestGap">The least gap between two means of any player, or null if none has two.</param>
public sealed record TrueMarket(
    Preferences Preferences,
    ImmutableArray<ImmutableArray<double>> Means,
    ImmutableArray<int> Optimal,
    ImmutableArray<int> Pessimal,
    double? SmallestGap)
{
    /// <summary>Each arm's mean for each player. The row of an arm that knows its ranking is empty.</summary>
    public ImmutableArray<ImmutableArray<double>> ArmMeans => Preferences.ArmMeans;
}
