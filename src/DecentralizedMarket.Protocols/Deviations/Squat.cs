namespace DecentralizedMarket.Protocols.Deviations;

internal sealed class Squat : DeviationKind
{
    public static readonly Option Arm = new("arm", OptionKind.Arm, "the arm to propose to") { IsRequired = true };

    public override string Name => "squat";

    public override string Summary => "propose to one arm in every round, and never claim any";

    public override IReadOnlyList<Option> Options => [Arm];

    // The player inside stalls, or the focus that it takes and never claims would still count as a change in a pass.
    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        new Squatter(honest, window, options.Arm(Arm.Name)) { FalseBeliefs = samples => samples.Undecided() };

    private sealed class Squatter(PlayerBehaviour honest, Window window, int arm) : Deviant(honest, window)
    {
        protected override bool KeepsCycle => true;

        protected override Proposal ProposeInstead(int round, Proposal honestProposal) => new(arm);

        protected override Claim? ClaimInstead(int round, Claim? honestClaim) => null;
    }
}
