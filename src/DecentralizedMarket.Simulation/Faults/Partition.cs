namespace DecentralizedMarket.Simulation;

/// <summary>
/// No message passes between the groups until the window ends. A lone group is cut off from everybody else; with
/// several, whoever is in none is not affected.
/// </summary>
/// <param name="Groups">Disjoint groups of participants.</param>
/// <param name="IsOneWay">
/// Only messages from an earlier group to a later one, or from a lone group to the rest, are lost.
/// </param>
public sealed record Partition(ImmutableArray<ImmutableHashSet<Party>> Groups, bool IsOneWay = false) : Fault
{
    private const int Unaffected = -1;

    /// <inheritdoc/>
    public override string Kind => "partition";

    /// <summary>The only kind of message that is lost, or null for all.</summary>
    public MessageKind? Message { get; init; }

    /// <summary>The name of the only custom message that is lost, or null.</summary>
    public string? MessageName { get; init; }

    internal override MessageFilter Filter => new(Message, MessageName);

    internal override FaultKind Declaration => new()
    {
        Order = 4,
        Keys = ["groups", "one-way", MessageFilter.Key],
        Read = Read,
        Draw = random => new Partition(
            [[random.Anybody(), .. random.OneOrNone(Role.Player), .. random.OneOrNone(Role.Arm)]],
            IsOneWay: random.Pick([true, false])),
        Hunt = HuntPolicy.Later,
    };

    internal override IEnumerable<(string Key, object? Value)> Fields =>
        [("groups", Groups), ("one-way", IsOneWay ? true : null), (MessageFilter.Key, Filter.Word)];

    internal override IEnumerable<Party> Parties => Groups.SelectMany(group => group);

    /// <summary>
    /// Tells, in one step for any number of groups, whether a sender's messages to a receiver are lost.
    /// </summary>
    internal Func<Party, Party, bool> CreateSeparationTest()
    {
        var sides = Groups.SelectMany((group, side) => group.Select(party => (party, side)))
            .DistinctBy(each => each.party).ToDictionary();
        int sideOfOthers = Groups.Length == 1 ? 1 : Unaffected;
        return (sender, receiver) =>
        {
            int from = sides.GetValueOrDefault(sender, sideOfOthers);
            int to = sides.GetValueOrDefault(receiver, sideOfOthers);
            return from != Unaffected && to != Unaffected && (IsOneWay ? from < to : from != to);
        };
    }

    internal override Fault Renumbered(Func<Party, Party> map) =>
        this with { Groups = [.. Groups.Select(group => group.Select(map).ToImmutableHashSet())] };

    internal override string? Problem(Market market) => Message == MessageKind.Report
        ? "the clock is on no side of a partition; to lose reports, use kind = drop"
        : base.Problem(market);

    private static Partition Read(IFaultEntry entry)
    {
        var partition = new Partition(entry.Groups("groups"), entry.Flag("one-way") ?? false)
        {
            Message = entry.Message()?.Kind,
            MessageName = entry.Message()?.Name,
        };
        return partition.Parties.Distinct().Count() == partition.Parties.Count()
            ? partition
            : throw entry.Error("groups", "somebody is in two groups");
    }
}
