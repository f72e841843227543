using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.AeAgs;

/// <summary>
/// Adaptive exploration with arm-guided Gale-Shapley (Kong, Tang, Li, Lu, Lui and Li 2025), Algorithms 4 and 5.
/// Players learn the arms' rankings and each other's marks from the board, and each works out the whole matching.
/// </summary>
internal class AeAgsProtocol : Protocol
{
    public override string Name => "ae-ags";

    public override Feedback Feedback => Feedback.Public;

    public override Target Target => Target.AnyStable;

    public override string Summary => "Arms propose, and each player holds its least tried offer that may be the best";

    public override string Source => "Kong et al. 2025";

    public override Basis Basis => Basis.Paper;

    public override string Assumptions => "one-to-one, complete lists, N <= K; ties are allowed";

    public override string RegretBound => "player-pessimal, O(N K ln T / gap^2)";

    public override IReadOnlyList<Option> Options => [Option.Confidence(6, "T")];

    public override Promises Promises => Promises.BoundsHold;

    public override bool AllowsTies => true;

    public override string? Refusal(Preferences market) => Preconditions.OneToOne(market);

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new AeAgsPlayer(briefing);
}
