using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>The lists that one might give in place of a true ranking: all of them if they are few.</summary>
internal static class FalseRankings
{
    public static IEnumerable<int[]> Of(ImmutableArray<int> truth, int most, Dice dice)
    {
        // There are about e times L! ordered lists of some of L arms.
        double count = Enumerable.Range(1, truth.Length).Aggregate(1.0, (lists, length) => 1 + (length * lists));
        IEnumerable<int[]> rankings = count - 1 <= most ? AllLists(truth) : LikelyLists(truth, most, dice);
        return rankings.Where(ranking => !truth.SequenceEqual(ranking))
            .DistinctBy(ranking => string.Join(',', ranking));
    }

    private static IEnumerable<int[]> AllLists(ImmutableArray<int> arms)
    {
        var lists = new Queue<int[]>([[]]);
        while (lists.TryDequeue(out int[]? list))
        {
            yield return list;
            foreach (int arm in arms.Except(list))
            {
                lists.Enqueue([.. list, arm]);
            }
        }
    }

    // Theory points at truncations and at lists of one arm, so they come first. The rest are random.
    private static IEnumerable<int[]> LikelyLists(ImmutableArray<int> truth, int most, Dice dice) =>
        Enumerable.Range(0, Math.Min(truth.Length, Math.Max(1, most / 3)))
            .SelectMany(place => new int[][] { [.. truth[..(place + 1)]], [truth[place]] })
            .Concat(Enumerable.Range(0, CandidateGenerator.DrawsPerCandidate * most)
                .Select(_ => dice.Shuffled(truth)[..(1 + dice.Next(truth.Length))]));
}
