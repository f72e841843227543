using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols.Paper.Aetda;

namespace DecentralizedMarket.Protocols.Beyond.TicketDa;

/// <summary>
/// Ticketed deferred acceptance. The matching is negotiated afresh before every phase, an arm admits only its holders
/// and the visitors whose turn it is, and visits take a shrinking share of the time.
/// </summary>
internal sealed class TicketDaProtocol : Protocol
{
    public static readonly Option Visits =
        Option.Count("visits", 8, "the laps at the start of a phase in which tickets are valid");

    public static readonly Option Checks =
        Option.Count("checks", 0, "the laps in which even a sure player visits, which heals false payments") with
        {
            Least = 0,
        };

    public static readonly Option Repeats =
        Option.Count("repeats", 3, "with ln(phase), the passes that open a negotiation and the quiet ones that end it")
        with
        {
            Most = 1000,
        };

    public override string Name => "ticket-da";

    public override Feedback Feedback => Feedback.Own;

    public override Target Target => Target.PlayerOptimal;

    public override string Summary =>
        "Negotiate a matching before every phase, and visit other arms only by ticket; arms turn away all others";

    public override string Source => "DecentralizedMarket";

    public override Basis Basis => Basis.Own;

    public override string Assumptions => "substitutable arms that keep to tickets, and a trusted clock";

    public override IReadOnlyList<Option> Options =>
        [Visits, Option.Confidence(2, "t"), Checks, Repeats, Option.SampleWindow];

    public override bool Leaps => true;

    public override int AnnouncedCapacity(ChoiceFunction choice) => SeatRing.SeatsToAnnounce(choice);

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new TicketPlayer(briefing);

    public override ActingArm CreateArm(ArmBriefing briefing) => new TicketArm(briefing);

    public override PassSchedule CreateSchedule(Rules rules) => new NegotiationSchedule(rules);

    public override Func<int, bool> VisitRounds(Rules rules) => Calendar.Of(rules).IsVisiting;
}
