using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols.Paper.Aetda;

namespace DecentralizedMarket.Protocols.Beyond;

/// <summary>
/// AETDA in which an arm that is not responsive has one seat. Its lone explorer is then accepted exactly if the arm
/// said so in the last pass, which is all that AETDA needs of it.
/// </summary>
internal sealed class SubstitutableAetdaProtocol : AetdaProtocol
{
    public override string Name => "aetda-substitutable";

    public override string Summary => "As aetda, with one seat for an arm that has quotas or sets";

    public override string Source => "DecentralizedMarket";

    public override Basis Basis => Basis.Own;

    public override string Assumptions => "substitutable arms";

    public override string RegretBound => "";

    public override string? Refusal(Preferences market) => null;

    public override int AnnouncedCapacity(ChoiceFunction choice) => SeatRing.SeatsToAnnounce(choice);
}
