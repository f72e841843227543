namespace DecentralizedMarket.Protocols.Deviations;

internal sealed class Squat : DeviationKind
{
    public static readonly Option Arm = new("arm", OptionKind.Arm, "the arm to propose to") { IsRequired = true };

    public override string Name => "squat";

    public override string Summary => "propose to one arm in every round, and never claim any";

    public override IReadOnlyList<Option> Options => [Arm];

    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        new Squatter(honest, window, [options.Arm(Arm.Name)]);
}

/// <summary>Proposes to some arms in turn, whatever happens. With none it sits out.</summary>
internal sealed class Squatter : Deviant
{
    private readonly ImmutableArray<int> arms;

    public Squatter(PlayerBehaviour honest, Window window, ImmutableArray<int> arms)
        : base(honest, window)
    {
        this.arms = arms.IsEmpty ? [Matching.Arms.None] : arms;
        Period = this.arms.Length;

        // The player inside stalls, or the focus that it takes and never claims would count as a change in a pass.
        FalseBeliefs = samples => samples.Undecided();
    }

    protected override bool KeepsCycle => true;

    protected override Proposal ProposeInstead(int round, Proposal honestProposal) =>
        new(arms[(round - 1) % arms.Length]);

    protected override Claim? ClaimInstead(int round, Claim? honestClaim) => null;
}
