namespace DecentralizedMarket.Matching;

/// <summary>
/// Each player's best and worst arm, or none, in any stable matching. Without ties, either list is itself a stable
/// matching. With ties it need not be a matching at all.
/// </summary>
internal sealed record StableArms(ImmutableArray<int> Best, ImmutableArray<int> Worst)
{
    // A few seconds. It is counted and not timed, so that every machine gives up on the same markets.
    public const long MostSteps = 500_000_000;

    /// <summary>Null if the market has ties, and the search is too long.</summary>
    public static StableArms? Of(Preferences market) => market.HasTies
        ? WithTies(market)
        : new(DeferredAcceptance.PlayerOptimal(market), DeferredAcceptance.PlayerPessimal(market));

    private static StableArms? WithTies(Preferences market)
    {
        var search = new WeakStabilitySearch(market, MostSteps);
        int[] best = [.. DeferredAcceptance.PlayerOptimal(market)];
        int[] worst = [.. best];
        int Tier(int player, int arm) => market.Rankings[player].TierOf(arm);
        void Widen(ImmutableArray<int> stable)
        {
            foreach ((int player, int arm) in stable.Index())
            {
                best[player] = Tier(player, arm) < Tier(player, best[player]) ? arm : best[player];
                worst[player] = Tier(player, arm) > Tier(player, worst[player]) ? arm : worst[player];
            }
        }

        Widen(DeferredAcceptance.PlayerPessimal(market));
        for (int player = 0; player < market.PlayerCount; player++)
        {
            bool IsBeyond(int each, int arm) => each != player
                || Tier(each, arm) < Tier(each, best[each]) || Tier(each, arm) > Tier(each, worst[each]);
            while (search.Find(IsBeyond).FirstOrDefault() is { IsDefault: false } found)
            {
                Widen(found);
            }
        }

        return search.HasGivenUp ? null : new([.. best], [.. worst]);
    }
}
