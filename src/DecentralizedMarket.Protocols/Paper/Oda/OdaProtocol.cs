namespace DecentralizedMarket.Protocols.Paper.Oda;

/// <summary>
/// Online deferred acceptance (Kong and Li 2024, Algorithm 2). Each stage is one step of arm-proposing deferred
/// acceptance: players try the arms that would choose them from their pools, and leave the pools of all but the best.
/// </summary>
internal sealed class OdaProtocol : Protocol
{
    private static readonly Option Choices = Option.Word(
        "choices", ["probed", "known"], "players find out whom an arm would choose in silent rounds, or know it");

    public override string Name => "oda";

    public override Feedback Feedback => Feedback.Public;

    public override Target Target => Target.PlayerPessimal;

    public override string Summary =>
        "Try the arms that would choose you from their pools, and leave the pools of all but the best";

    public override string Source => "Kong and Li 2024";

    public override Basis Basis => Basis.Paper;

    public override string Assumptions => "substitutable arms";

    public override string RegretBound => "O(N K ln T / gap^2)";

    public override IReadOnlyList<Option> Options => [Option.Confidence(6, "T"), Choices];

    public override Promises Promises =>
        Promises.BoundsHold | Promises.PoolsAgree | Promises.NoRejectionInStages | Promises.Commits;

    public override bool Leaps => true;

    public override Knowledge Knows(OptionValues options) =>
        options.Word(Choices.Name) == "known" ? Knowledge.ArmChoices : Knowledge.None;

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new OdaPlayer(briefing);
}
