using DecentralizedMarket.Protocols.Paper.Etda;

namespace DecentralizedMarket.Protocols.Beyond.TwoSidedEtgs;

/// <summary>
/// Explore-then-Gale-Shapley for arms that learn. Both sides explore until the board shows that all are sure, and then
/// play deferred acceptance. It fits the markets that ETDA does.
/// </summary>
internal sealed class TwoSidedEtgsProtocol : EtdaProtocol
{
    public override string Name => "two-sided-etgs";

    public override string Summary => "Explore in turn until players and arms are all sure, then deferred acceptance";

    public override string Source => "DecentralizedMarket";

    public override Basis Basis => Basis.Own;

    public override string RegretBound => "";

    public override bool AllowsLearningArms => true;

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new TwoSidedPlayer(briefing);

    public override ActingArm CreateArm(ArmBriefing briefing) => new TwoSidedArm(briefing);
}
