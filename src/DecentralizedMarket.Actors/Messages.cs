using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Actors;

// Every message of a run, in the order of a round and then of a pass. None is changed after it is sent. The clock lets
// only one step be under way at a time, so messages between participants need no round number. A custom message travels
// as a Packet, and an adversary's decision as a FaultOrder. Each is sent just ahead of the message that it belongs
// with.

/// <summary>
/// From the clock to every player: the last round's board, unless a pass has brought it already, and what comes next.
/// </summary>
internal abstract record ClockSignal(BoardSnapshot? Board);

/// <summary>In a batched run it comes before each <see cref="Tick"/>, which waits for all players' reports.</summary>
internal sealed record PrepareTick(int Round, BoardSnapshot? Board) : ClockSignal(Board);

internal sealed record PrepareReport;

internal sealed record Tick(int Round, BoardSnapshot? Board) : ClockSignal(Board);

internal sealed record ProposalMessage(int Player);

internal sealed record ProposalReport(int Player, Proposal Proposal, RunEvent[]? Events);

internal sealed record ExpectProposals(int Round, int Count);

/// <summary>
/// With <see cref="Reply.None"/> it stands in for an answer that was never given, and only releases the player.
/// </summary>
internal sealed record AnswerMessage(Reply Reply, double Payment)
{
    public static AnswerMessage Rejection { get; } = new(Reply.Rejected, 0);

    public static AnswerMessage Silence { get; } = new(Reply.None, 0);
}

/// <summary>
/// The holders are the arm's observation, unless it has false ones, and null while it is away. The rest is for the
/// measurements alone.
/// </summary>
internal sealed record ChoiceReport(
    int Arm, int[]? Holders, double[] Payments, int[] Unheard, RunEvent[]? Events, int[]? FalseHolders = null,
    Announcement? Announcement = null);

internal sealed record PassTick(int Round, int Pass, BoardSnapshot? Board) : ClockSignal(Board);

internal sealed record ClaimMessage(int Player, Claim Claim);

/// <summary>Where a player's claim went, or null if it made none; and where each of its custom messages did.</summary>
internal sealed record ClaimReport(Party? To, Party[]? Receivers = null);

/// <summary>The count takes in the players' custom messages. The board brings the platform any announcements.</summary>
internal sealed record ExpectClaims(int Round, int Pass, int Count, BoardSnapshot? Board = null);

/// <summary>With a null notice it only releases the player.</summary>
internal sealed record NoticeMessage(Party From, Notice? Notice);

/// <summary>In an open run, where each notice and custom message of an arm or the platform went.</summary>
internal sealed record NoticeReport(Party[] Receivers);

/// <summary>In an open run, how many notices and custom messages the receiver has yet to take in this pass.</summary>
internal sealed record ExpectNotices(int Count);

/// <summary>From each player, from the platform with its events, and in an open run from each arm.</summary>
internal sealed record PassReport(bool Changed, RunEvent[]? Events = null, Recommendation? Recommendation = null)
{
    public static PassReport WithChange { get; } = new(true);

    public static PassReport WithoutChange { get; } = new(false);
}

/// <summary>To every participant, who answers with its final report.</summary>
internal sealed record FinalTick(int LastRound, BoardSnapshot? Board) : ClockSignal(Board);

/// <summary>Ends the run early.</summary>
internal sealed record Abort(Exception Reason);
