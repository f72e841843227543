using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.AeAgs;

/// <summary>
/// Algorithm 2: arms propose down their lists, and each player holds the offer that it should try next.
/// </summary>
internal sealed class ArmGuidedMatching(int players, int arms)
{
    private readonly int[] armOf = new int[players];
    private readonly int[] offersMade = new int[arms];

    public Comparisons[] OfPlayer { get; } = [.. Enumerable.Range(0, players).Select(_ => new Comparisons(arms))];

    /// <summary>Each player's arm, given each arm's list of players. The memory is reused.</summary>
    public ReadOnlySpan<int> Match(IReadOnlyList<IReadOnlyList<int>> lists)
    {
        Array.Fill(armOf, Arms.None);
        Array.Clear(offersMade);
        for (int first = 0; first < arms; first++)
        {
            for (int free = first; free != Arms.None && offersMade[free] < lists[free].Count;)
            {
                int player = lists[free][offersMade[free]++];
                Comparisons known = OfPlayer[player];
                if (!known.Refuses(free) && (armOf[player] == Arms.None || known.Holds(free, armOf[player])))
                {
                    (armOf[player], free) = (free, armOf[player]);
                }
            }
        }

        return armOf;
    }
}
