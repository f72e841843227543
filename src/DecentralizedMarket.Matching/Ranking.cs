namespace DecentralizedMarket.Matching;

/// <summary>A strict order over some of the other side, best first. Whoever is left out is unacceptable.</summary>
public sealed class Ranking
{
    /// <summary>The rank of whoever is not listed, and of <see cref="Arms.None"/>: worse than any other.</summary>
    public const int Unlisted = int.MaxValue;

    private readonly int[] ranks;

    /// <exception cref="ArgumentException">A number is negative or repeated.</exception>
    /// <summary>Ranks the given players or arms, best first.</summary>
    public Ranking(IEnumerable<int> bestFirst)
    {
        Order = [.. bestFirst];
        ranks = new int[Order.IsEmpty ? 0 : Math.Max(0, Order.Max() + 1)];
        Array.Fill(ranks, Unlisted);
        for (int rank = 0; rank < Order.Length; rank++)
        {
            if (Order[rank] < 0 || ranks[Order[rank]] != Unlisted)
            {
                throw new ArgumentException($"{Order[rank]} is negative or ranked twice.", nameof(bestFirst));
            }

            ranks[Order[rank]] = rank;
        }
    }

    /// <summary>The listed players or arms, best first.</summary>
    public ImmutableArray<int> Order { get; }

    /// <summary>Each rank by number, up to the greatest number listed.</summary>
    internal int[] Ranks => ranks;

    /// <summary>The place in the order, from 0, or <see cref="Unlisted"/>.</summary>
    public int RankOf(int number) => (uint)number < (uint)ranks.Length ? ranks[number] : Unlisted;

    /// <summary>Whether the player or arm is acceptable.</summary>
    public bool Lists(int number) => RankOf(number) != Unlisted;
}
