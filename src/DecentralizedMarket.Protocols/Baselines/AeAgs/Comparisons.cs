namespace DecentralizedMarket.Protocols.Baselines.AeAgs;

/// <summary>
/// A player's finding that it likes one arm better than another. One that misreports refuses an arm by naming it twice.
/// </summary>
internal readonly record struct Mark(int Better, int Worse);

/// <summary>
/// What is told of one player: how often it has held each arm, and which arms it has marked over which.
/// </summary>
internal sealed class Comparisons(int arms)
{
    private readonly bool[,] isMarked = new bool[arms, arms];
    private readonly int[] counts = new int[arms];
    private readonly int[] ranks = new int[arms];
    private readonly int[] markedAbove = new int[arms];
    private bool isRanked;

    /// <summary>In the order in which they were made.</summary>
    public List<Mark> Marks { get; } = [];

    public void SetCount(int arm, int count)
    {
        isRanked &= counts[arm] == count;
        counts[arm] = count;
    }

    public void CountOnce(int arm) => SetCount(arm, counts[arm] + 1);

    public void Add(Mark mark)
    {
        if (!isMarked[mark.Better, mark.Worse])
        {
            isMarked[mark.Better, mark.Worse] = true;
            Marks.Add(mark);
            isRanked = false;
        }
    }

    /// <summary>The marks that these bounds bear out, and that are yet to be made.</summary>
    public List<Mark> NewMarks(Estimates beliefs, double width)
    {
        List<Mark> found = [];
        for (int arm = 0; arm < arms; arm++)
        {
            if (!beliefs.Takes(arm) && !Refuses(arm))
            {
                found.Add(new(arm, arm));
            }
        }

        foreach (int better in beliefs.Arms)
        {
            double lower = beliefs.Lower(better, width);
            foreach (int worse in beliefs.Arms)
            {
                if (!isMarked[better, worse] && lower > beliefs.Upper(worse, width))
                {
                    found.Add(new(better, worse));
                }
            }
        }

        return found;
    }

    public bool Refuses(int arm) => isMarked[arm, arm];

    /// <summary>Whether it holds the one offer and not the other.</summary>
    public bool Holds(int arm, int other)
    {
        if (!isRanked)
        {
            Rank();
        }

        return ranks[arm] < ranks[other];
    }

    // Next always comes the least held of the arms left that no other of them is marked over. Marks can form a cycle
    // if bounds have failed, and then the fewest marks decide.
    private void Rank()
    {
        const int Placed = int.MaxValue;
        Array.Clear(markedAbove);
        Marks.ForEach(mark => markedAbove[mark.Worse]++);
        for (int rank = 0; rank < arms; rank++)
        {
            int next = 0;
            for (int arm = 1; arm < arms; arm++)
            {
                next = (markedAbove[arm], counts[arm]).CompareTo((markedAbove[next], counts[next])) < 0 ? arm : next;
            }

            (ranks[next], markedAbove[next]) = (rank, Placed);
            for (int arm = 0; arm < arms; arm++)
            {
                markedAbove[arm] -= isMarked[next, arm] && markedAbove[arm] != Placed ? 1 : 0;
            }
        }

        isRanked = true;
    }
}
