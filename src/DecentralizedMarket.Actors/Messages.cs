using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Rounds;

namespace DecentralizedMarket.Actors;

// Every message of a run. None is changed after it is sent. The clock lets only one step be under way at a time, so
// messages between participants need no round number. Three more types travel as they are: a custom message as a
// Packet, an adversary's decision as a FaultOrder, and a participant's totals as a FinalReport.

/// <summary>From the clock: play this step, once you have so many messages for it.</summary>
/// <param name="Step">The step.</param>
/// <param name="Round">The round, or the one that the pass follows.</param>
/// <param name="Pass">The pass, from 1, or 0 in a round.</param>
/// <param name="Count">How many messages others have reported sending to the receiver.</param>
/// <param name="Board">The last round's board, in the first tick after that round to anybody who reads it.</param>
internal sealed record Tick(StepKind Step, int Round, int Pass = 0, int Count = 0, BoardSnapshot? Board = null);

/// <summary>From a player to an arm.</summary>
internal sealed record ProposalMessage(int Player);

/// <summary>
/// From an arm to a proposer: yes with a payment, or no. With <see cref="Reply.None"/> it stands in for an answer that
/// was never given, and only releases the player.
/// </summary>
internal sealed record AcceptanceMessage(Reply Reply, double Payment)
{
    public static AcceptanceMessage Rejection { get; } = new(Reply.Rejected, 0);

    public static AcceptanceMessage Silence { get; } = new(Reply.None, 0);
}

/// <summary>From a player to an arm or the platform.</summary>
internal sealed record ClaimMessage(int Player, Claim Claim);

/// <summary>From an arm or the platform to a player. With a null notice it only releases the player.</summary>
internal sealed record NoticeMessage(Party From, Notice? Notice);

/// <summary>A player's report to the clock that it has proposed, and where.</summary>
internal sealed record ProposalReport(int Player, Proposal Proposal, RunEvent[]? Events);

/// <summary>
/// An arm's report to the clock that it has chosen. The board shows its holders, unless it has false ones, and they
/// are null while it is away. Payments, the unheard and events are for the measurements alone.
/// </summary>
internal sealed record ObservationMessage(
    int Arm, int[]? Holders, double[] Payments, int[] Unheard, RunEvent[]? Events, int[]? FalseHolders = null,
    Announcement? Announcement = null);

/// <summary>A participant's report to the clock of any other step.</summary>
/// <param name="Step">The step.</param>
/// <param name="Receivers">One entry for each message that it sent and that the clock has to count.</param>
/// <param name="AsksForPass">Whether it asks for another pass.</param>
/// <param name="Recommendation">What it would stop the run with.</param>
/// <param name="Events">What it has noted since its last report.</param>
internal sealed record StepReport(
    StepKind Step, Receiver[] Receivers, bool AsksForPass, Recommendation? Recommendation, RunEvent[]? Events);

/// <summary>Who gets a message, and among which of the <see cref="EventSteps"/>.</summary>
internal readonly record struct Receiver(Party Party, int EventStep);

/// <summary>To the clock: every participant has its actor.</summary>
internal sealed record Start;

/// <summary>To the run's supervisor: end the run early.</summary>
internal sealed record Abort(Exception Reason);
