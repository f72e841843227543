namespace DecentralizedMarket.Matching;

/// <summary>
/// Player-proposing deferred acceptance that keeps its working space, for platforms that run it every round.
/// </summary>
public sealed class PlayerProposing(ImmutableArray<ChoiceFunction> choices, int playerCount)
{
    private readonly WaitingList[] arms = [.. choices.Select(WaitingList.For)];
    private readonly Ranking?[] rankings = [.. choices.Select(choice => (choice as ResponsiveChoice)?.Ranking)];
    private readonly int[] nextChoice = new int[playerCount];
    private readonly Stack<int> free = new(playerCount);

    /// <summary>Fills <paramref name="matching"/> from each player's list of arms, best first.</summary>
    public void Match(ReadOnlySpan<ImmutableArray<int>> lists, Span<int> matching)
    {
        Array.ForEach(arms, arm => arm.Clear());
        Array.Clear(nextChoice);
        for (int player = lists.Length - 1; player >= 0; player--)
        {
            free.Push(player);
        }

        while (free.TryPop(out int player))
        {
            ImmutableArray<int> list = lists[player];
            int place = nextChoice[player];
            while (place < list.Length && rankings[list[place]]?.RankOf(player) > arms[list[place]].Cutoff)
            {
                place++;
            }

            nextChoice[player] = place + 1;
            matching[player] = place < list.Length ? list[place] : Arms.None;
            if (place < list.Length)
            {
                arms[list[place]].Add(player, free);
            }
        }
    }
}
