using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace StoppingPlatform;

/// <summary>
/// Runs deferred acceptance on the players' lower bounds. That reads each list only down to the player's own arm, so
/// the matching is settled once those arms are told apart from each other and from the rest.
/// </summary>
internal sealed class Platform(PlatformBriefing briefing) : ActingPlatform
{
    private readonly int patience = briefing.Rules.Options.Count("patience");
    private readonly PlayerProposing deferredAcceptance = new(briefing.Choices, briefing.Rules.PlayerCount);

    // For each player, best first, and null until it has been heard from.
    private readonly ArmBounds[]?[] bounds = new ArmBounds[]?[briefing.Rules.PlayerCount];
    private readonly int[] silentPasses = [.. Enumerable.Repeat(1, briefing.Rules.PlayerCount)];
    private int[]? recommendation;

    public override IReadOnlyList<int>? Recommendation => recommendation;

    public override void Receive(Envelope envelope)
    {
        int player = envelope.From.Number;
        silentPasses[player] = 0;
        bounds[player] = [.. ((Bounds)envelope.Message).Arms
            .Where(each => briefing.Choices[each.Arm].WouldAccept([], player))
            .OrderByDescending(each => each.Lower)
            .ThenBy(each => each.Samples)];
    }

    public override void Send(int round, Outbox outbox)
    {
        int[] present = [.. Enumerable.Range(0, bounds.Length).Where(IsPresent)];
        int[] matching = new int[bounds.Length];
        deferredAcceptance.Match([.. Enumerable.Range(0, bounds.Length).Select(ListOf)], matching);
        bool isSettled = present.Length > 0;
        foreach (int player in present)
        {
            ImmutableArray<int>? doubts = bounds[player] is { } known ? InDoubt(known, matching[player]) : null;
            isSettled &= doubts is { IsEmpty: true };
            if (doubts is { } arms)
            {
                outbox.Send(Peer.Player(player), new Doubts(arms));
            }
        }

        recommendation = isSettled ? matching : null;
    }

    public override bool EndPass()
    {
        for (int player = 0; player < silentPasses.Length; player++)
        {
            silentPasses[player]++;
        }

        return false;
    }

    /// <summary>The arms whose bounds overlap with those of an arm at or above the player's own.</summary>
    private static ImmutableArray<int> InDoubt(ArmBounds[] bestFirst, int ownArm)
    {
        int last = ownArm == Arms.None ? bestFirst.Length - 1 : Array.FindIndex(bestFirst, each => each.Arm == ownArm);
        return
        [
            .. bestFirst.Take(last + 1)
                .SelectMany((better, place) => bestFirst.Skip(place + 1)
                    .Where(worse => worse.Upper >= better.Lower)
                    .SelectMany(worse => new[] { better.Arm, worse.Arm }))
                .Distinct(),
        ];
    }

    // Silence is all that the platform sees of a player that has left, and also of one whose message was lost.
    private bool IsPresent(int player) => silentPasses[player] < patience;

    private ImmutableArray<int> ListOf(int player) =>
        IsPresent(player) && bounds[player] is { } known ? [.. known.Select(each => each.Arm)] : [];
}
