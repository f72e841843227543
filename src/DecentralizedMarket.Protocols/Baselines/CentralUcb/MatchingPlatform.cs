using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.CentralUcb;

/// <summary>Assigns arms by deferred acceptance on the last ranking that it has from each player.</summary>
internal sealed class MatchingPlatform(ImmutableArray<ChoiceFunction> choices, int playerCount) : PlatformBehaviour
{
    private readonly ImmutableArray<int>[] rankings = [.. Enumerable.Repeat(ImmutableArray<int>.Empty, playerCount)];
    private readonly int[] matching = [.. Enumerable.Repeat(Arms.None, playerCount)];
    private readonly Assignment[] assignments =
        [.. Enumerable.Range(Arms.None, choices.Length + 1).Select(arm => new Assignment(arm))];

    private PlayerProposing deferredAcceptance = new(choices, playerCount);
    private bool isRevised;

    public override void Revise(ImmutableArray<ChoiceFunction> choices) =>
        (deferredAcceptance, isRevised) = (new(choices, rankings.Length), true);

    public override void Decide(int round, ReadOnlySpan<Claim?> claims)
    {
        bool mayChange = isRevised;
        isRevised = false;
        for (int player = 0; player < rankings.Length; player++)
        {
            if (claims[player] is RankingClaim claim && claim.Arms != rankings[player])
            {
                mayChange = mayChange || !AgreeDownTo(matching[player], rankings[player], claim.Arms);
                rankings[player] = claim.Arms;
            }
        }

        if (mayChange)
        {
            deferredAcceptance.Match(rankings, matching);
        }
    }

    public override Notice NoticeFor(int player) => assignments[matching[player] - Arms.None];

    // Deferred acceptance never reads a list below the arm that the player ends with.
    private static bool AgreeDownTo(int arm, ImmutableArray<int> old, ImmutableArray<int> now) =>
        arm != Arms.None && old.AsSpan(0, old.AsSpan().CommonPrefixLength(now.AsSpan())).Contains(arm);
}
