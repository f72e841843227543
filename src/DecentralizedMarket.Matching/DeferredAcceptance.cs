namespace DecentralizedMarket.Matching;

/// <summary>
/// The two extreme stable matchings of a market with substitutable arms. Any ties are broken by the rankings' order,
/// which gives stable matchings that need not be extreme.
/// </summary>
public static class DeferredAcceptance
{
    /// <summary>Players propose: the stable matching that every player likes best.</summary>
    public static ImmutableArray<int> PlayerOptimal(Preferences market)
    {
        int[] matching = new int[market.PlayerCount];
        new PlayerProposing(market.Choices, market.PlayerCount)
            .Match([.. market.Rankings.Select(r => r.Order)], matching);
        return [.. matching];
    }

    /// <summary>Arms propose: the stable matching that every player likes least.</summary>
    public static ImmutableArray<int> PlayerPessimal(Preferences market) => ArmProposing.Match(market);
}
