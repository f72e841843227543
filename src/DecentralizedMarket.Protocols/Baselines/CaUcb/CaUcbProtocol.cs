using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.CaUcb;

/// <summary>
/// Conflict-avoiding UCB (Liu, Ruan, Mania and Jordan 2021; with capacities, MOCA-UCB of Wang, Guo, Yin and Li 2022).
/// The index of an arm is m + sqrt(confidence · ln t / n), computed afresh for every arm in every round.
/// </summary>
internal sealed class CaUcbProtocol : Protocol
{
    public override string Name => "ca-ucb";

    public override IReadOnlyList<string> Aliases => ["moca-ucb"];

    public override Feedback Feedback => Feedback.Public;

    public override Target Target => Target.AnyStable;

    public override string Summary =>
        "Propose to the highest upper bound among the arms that would have taken you last round";

    public override string Source => "Liu, Ruan, Mania and Jordan 2021; Wang, Guo, Yin and Li 2022";

    public override Basis Basis => Basis.Description;

    public override string Assumptions => "players know the arms' choices; the bound is for responsive arms";

    public override string RegretBound => "player-pessimal, O(ln^2 T / gap^2) times a factor exponential in N^4";

    public override IReadOnlyList<Option> Options => [Option.Confidence(1.5, "t"), ConflictAvoidingPlayer.Lambda];

    public override Knowledge Knows(OptionValues options) => Knowledge.ArmChoices;

    public override string? Warning(Preferences market) => Preconditions.ResponsiveArmsForBound(market);

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : ConflictAvoidingPlayer(briefing)
    {
        protected override void WriteIndices(int round, Span<double> indices) =>
            Beliefs.WriteUppers(Estimates.Width(Confidence, round), indices);
    }
}
