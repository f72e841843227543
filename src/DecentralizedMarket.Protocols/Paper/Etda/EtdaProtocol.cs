using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Paper.Etda;

/// <summary>
/// Explore-then-deferred-acceptance (Kong and Li 2024). Players take indices, explore in turn for doubling epochs
/// until all are seen to have an order, and then play deferred acceptance.
/// </summary>
internal class EtdaProtocol : Protocol
{
    public override string Name => "etda";

    public override Feedback Feedback => Feedback.Public;

    public override Target Target => Target.PlayerOptimal;

    public override string Summary =>
        "Explore in turn until everybody signals a sure ranking, then play deferred acceptance";

    public override string Source => "Kong and Li 2024";

    public override Basis Basis => Basis.Paper;

    public override string Assumptions => "responsive arms, complete lists, N <= K times the least capacity";

    public override string RegretBound => "O(K ln T / gap^2)";

    public override IReadOnlyList<Option> Options => [Option.Confidence(6, "T")];

    public override Promises Promises => Promises.BoundsHold | Promises.EnterTogether | Promises.Commits;

    public override bool Leaps => true;

    public override string? Refusal(Preferences market)
    {
        long room = (long)market.ArmCount * market.Choices.Min(choice => choice.Capacity);
        return Preconditions.ResponsiveArms(market) ?? Preconditions.CompleteLists(market)
            ?? (market.PlayerCount <= room
            ? null
            : $"needs at most K times the least capacity, which is {room}, but there are {market.PlayerCount} players");
    }

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new EtdaPlayer(briefing);
}
