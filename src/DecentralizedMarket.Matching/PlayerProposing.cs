namespace DecentralizedMarket.Matching;

/// <summary>
/// Player-proposing deferred acceptance that keeps its working space, for platforms that run it every round.
/// </summary>
public sealed class PlayerProposing(ImmutableArray<ChoiceFunction> choices, int playerCount)
{
    private readonly WaitingList[] arms = [.. choices.Select(WaitingList.For)];
    private readonly int[][] ranks = [.. choices.Select(choice => (choice as ResponsiveChoice)?.Ranking.Ranks ?? [])];
    private readonly int[] cutoffs = new int[choices.Length];
    private readonly int[] nextChoice = new int[playerCount];
    private readonly Stack<int> free = new(playerCount);

    /// <summary>Fills <paramref name="matching"/> from each player's list of arms, best first.</summary>
    public void Match(ReadOnlySpan<ImmutableArray<int>> lists, Span<int> matching)
    {
        Array.ForEach(arms, arm => arm.Clear());
        Array.Clear(nextChoice);
        Array.Fill(cutoffs, Ranking.Unlisted);
        for (int player = lists.Length - 1; player >= 0; player--)
        {
            free.Push(player);
        }

        while (free.TryPop(out int player))
        {
            ReadOnlySpan<int> list = lists[player].AsSpan();
            int place = FirstOpen(player, list, nextChoice[player]);

            nextChoice[player] = place + 1;
            matching[player] = place < list.Length ? list[place] : Arms.None;
            if (place < list.Length)
            {
                arms[list[place]].Add(player, free);
                cutoffs[list[place]] = arms[list[place]].Cutoff;
            }
        }
    }

    // Passes over the arms that would refuse the player outright, which is where most proposals end.
    private int FirstOpen(int player, ReadOnlySpan<int> list, int place)
    {
        (int[][] ranksByArm, int[] cutoffOfArm) = (ranks, cutoffs);
        while ((uint)place < (uint)list.Length && ranksByArm[list[place]] is var ofArm
            && (uint)player < (uint)ofArm.Length && ofArm[player] > cutoffOfArm[list[place]])
        {
            place++;
        }

        return place;
    }
}
