using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.Aogs;

/// <summary>Who is known to be focused on which arm.</summary>
internal sealed class FocusTable(ImmutableArray<ChoiceFunction> choices)
{
    private readonly SortedSet<(int Player, int Arm)> known = [];

    public ImmutableArray<ChoiceFunction> Choices { get; set; } = choices;

    public int Count => known.Count;

    public bool HasClash => known.DistinctBy(focus => focus.Arm).Count() < known.Count;

    public void Clear() => known.Clear();

    public void Add(int player, int arm) => known.Add((player, arm));

    /// <summary>The arms that prefer somebody focused on them to the player.</summary>
    public ImmutableArray<int> LostTo(int player) => known.Count == 0
        ? []
        : [.. known.Where(focus => focus.Player != player && !Choices[focus.Arm].WouldAccept([focus.Player], player))
            .Select(focus => focus.Arm).Distinct()];
}
