using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// Preconditions that protocols share. Each gives the words of a refusal, or null if the market meets it.
/// </summary>
public static class Preconditions
{
    /// <summary>Every arm has a capacity and a ranking.</summary>
    public static string? ResponsiveArms(Preferences market) =>
        market.IsResponsive ? null : "needs responsive arms (a capacity and a ranking, with no sets or quotas)";

    /// <summary>Everybody would take everybody. Call it only for a market with responsive arms.</summary>
    public static string? CompleteLists(Preferences market) =>
        market.Choices.All(choice => ((ResponsiveChoice)choice).Ranking.Order.Length == market.PlayerCount)
            ? null
            : "needs complete lists: every player takes every arm, and every arm ranks every player";

    /// <summary>Every capacity is 1.</summary>
    public static string? UnitCapacities(Preferences market) => market.Choices.All(choice => choice.Capacity == 1)
        ? null
        : "needs a one-to-one market, in which every capacity is 1";

    /// <summary>There are no more players than arms.</summary>
    public static string? AtMostAsManyPlayersAsArms(Preferences market) => market.PlayerCount <= market.ArmCount
        ? null
        : $"needs at most as many players as arms, but N = {market.PlayerCount} and K = {market.ArmCount}";

    /// <summary>There are no more players than seats.</summary>
    public static string? EnoughSeats(Preferences market)
    {
        long seats = market.Choices.Sum(choice => (long)choice.Capacity);
        return market.PlayerCount <= seats
            ? null
            : $"needs a seat for every player, but N = {market.PlayerCount} and the capacities add up to {seats}";
    }

    /// <summary>Responsive arms of capacity 1, complete lists, and no more players than arms.</summary>
    public static string? OneToOne(Preferences market) =>
        ResponsiveArms(market) ?? UnitCapacities(market) ?? CompleteLists(market) ?? AtMostAsManyPlayersAsArms(market);

    /// <summary>The words of a warning, for a protocol that runs on any arms.</summary>
    public static string? ResponsiveArmsForBound(Preferences market) =>
        market.IsResponsive ? null : "has a proved bound for responsive arms only";
}
