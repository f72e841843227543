using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Calibration.Sound;

public sealed record Wishes(ImmutableArray<int> Arms) : Message;

public sealed record Assignment(int Arm) : Message;

/// <summary>
/// Before every round, players rank the arms by upper bounds and a platform matches them by deferred acceptance. It
/// never commits. Everything is sent afresh each time, so a fault does no lasting harm.
/// </summary>
public class Ucb : Protocol
{
    public override string Name => "cal-ucb";

    public override Feedback Feedback => Feedback.Central;

    // An arm that a player never gets keeps its high bound, so the matching need not be the player-optimal one.
    public override Target Target => Target.AnyStable;

    public override IReadOnlyList<MessageType> Messages =>
    [
        MessageType.InPass<Wishes>("wishes", from: Side.Player, to: Side.Platform),
        MessageType.InPass<Assignment>("assignment", from: Side.Platform, to: Side.Player),
    ];

    public override string? Refusal(Preferences market) => Preconditions.ResponsiveArms(market);

    public override PassSchedule CreateSchedule(Rules rules) => PassSchedule.Every(1, firstAfter: 0);

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new UcbPlayer(briefing);

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new UcbPlatform(briefing);
}

internal class UcbPlayer(Briefing briefing) : LearningPlayer(briefing)
{
    private int assigned = Arms.None;

    public override Proposal Propose(int round) => new(assigned);

    public override void Send(int round, Outbox outbox) => outbox.Send(Peer.Platform, new Wishes([.. Rank(round)]));

    // Late messages come before fresh ones, so the last to arrive is the one to follow.
    public override void Receive(Envelope envelope) => assigned = ((Assignment)envelope.Message).Arm;

    protected virtual IEnumerable<int> Rank(int round)
    {
        double width = Width(round);
        return Beliefs.Arms.OrderByDescending(arm => Beliefs.Upper(arm, width));
    }

    protected virtual double Width(int round) =>
        Estimates.Width(4 * Briefing.Rules.NoiseScale * Briefing.Rules.NoiseScale, round + 2);
}

internal class UcbPlatform(PlatformBriefing briefing) : ActingPlatform
{
    private readonly PlayerProposing deferredAcceptance = new(briefing.Choices, briefing.Rules.PlayerCount);
    private readonly ImmutableArray<int>[] wishes =
        [.. Enumerable.Repeat(ImmutableArray<int>.Empty, briefing.Rules.PlayerCount)];

    public override void Receive(Envelope envelope) => wishes[envelope.From.Number] = ((Wishes)envelope.Message).Arms;

    public override void Send(int round, Outbox outbox)
    {
        int[] matching = new int[wishes.Length];
        deferredAcceptance.Match(wishes, matching);
        Announce(matching, outbox);
    }

    protected virtual void Announce(int[] matching, Outbox outbox)
    {
        for (int player = 0; player < matching.Length; player++)
        {
            outbox.Send(Peer.Player(player), new Assignment(matching[player]));
        }
    }
}
