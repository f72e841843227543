namespace DecentralizedMarket.Protocols.Deviations;

internal sealed class Bluff : DeviationKind
{
    public override string Name => "bluff";

    public override string Summary => "occupy and claim an arm for some phases so that rivals drop it, then withdraw";

    public override IReadOnlyList<Option> Options => [Squat.Arm, TemporaryStall.Phases];

    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        new Bluffer(honest, window, options.Arm(Squat.Arm.Name)) { Phases = options.Count(TemporaryStall.Phases.Name) };

    private sealed class Bluffer(PlayerBehaviour honest, Window window, int arm) : Deviant(honest, window)
    {
        private readonly FocusClaim focus = new(arm);

        protected override bool KeepsCycle => true;

        protected override Proposal ProposeInstead(int round, Proposal honestProposal) => new(arm);

        protected override Claim ClaimInstead(int round, Claim? honestClaim) =>
            honestClaim is RankingClaim ranking ? new RankingClaim([arm, .. ranking.Arms.Remove(arm)]) : focus;
    }
}
