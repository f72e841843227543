using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation;

/// <summary>
/// Something that goes wrong, and when it may. Whether it fires is a draw like any other, so every engine agrees.
/// </summary>
public abstract record Fault
{
    internal const string RoundsKey = "rounds";
    internal const string ProbabilityKey = "probability";

    private protected Fault()
    {
    }

    /// <summary>The rounds in which it may fire.</summary>
    public Window Window { get; init; } = Window.Always;

    /// <summary>If not empty, it fires in these rounds only.</summary>
    public ImmutableSortedSet<int> Rounds { get; init; } = [];

    /// <summary>The chance that it fires: for each message, or for each round of a partition or crash.</summary>
    public double Probability { get; init; } = 1;

    /// <summary>Its <c>kind</c> in a scenario file.</summary>
    public abstract string Kind { get; }

    /// <summary>How its kind is read and drawn. It must not depend on this fault's own values.</summary>
    /// <remarks>Null if the kind is a plug-in's.</remarks>
    internal abstract FaultKind? Declaration { get; }

    /// <summary>The messages that it may strike.</summary>
    internal virtual MessageFilter Filter => default;

    /// <summary>
    /// The keys of <see cref="FaultKind.Keys"/> with this fault's values, for writing it to a file. A null is left out.
    /// </summary>
    internal abstract IEnumerable<(string Key, object? Value)> Fields { get; }

    /// <summary>Everybody that it names.</summary>
    internal abstract IEnumerable<Party> Parties { get; }

    /// <summary>The most rounds by which it holds a message back.</summary>
    internal virtual int Lateness => 0;

    /// <summary>Whether it fires once and for all, so that its window needs no end.</summary>
    internal virtual bool HappensOnce => false;

    /// <summary>The window to write to a file, which <see cref="WindowFrom"/> reads back as the same rounds.</summary>
    internal virtual Window WrittenWindow => Window;

    /// <summary>Its window, given the one that its entry states.</summary>
    internal virtual Window WindowFrom(IFaultEntry entry, Window stated) => stated;

    /// <summary>Gentler faults of its kind, which a hunt tries in its place.</summary>
    internal virtual IEnumerable<Fault> Milder() => [];

    /// <summary>The same fault, or one like it after which its participant comes back.</summary>
    internal virtual Fault MadeToEnd() => this;

    /// <summary>The same fault in a market that has lost somebody, or null if it names that participant.</summary>
    internal Fault? Without(Party gone) => Parties.Contains(gone)
        ? null
        : Renumbered(
            party => party.Role == gone.Role && party.Number > gone.Number ? new(party.Role, party.Number - 1) : party);

    internal virtual Fault Renumbered(Func<Party, Party> map) => this;

    internal bool IsDueIn(int round) =>
        Window.Contains(round) && (Rounds.IsEmpty || Rounds.Contains(Math.Max(round, 1)));

    /// <summary>The first round, from this one on, in which it may fire; or <see cref="int.MaxValue"/>.</summary>
    internal int NextDue(int round)
    {
        int first = Math.Max(round, Window.From);
        if (!Rounds.IsEmpty && Rounds.IndexOf(first) is < 0 and var place)
        {
            first = ~place < Rounds.Count ? Rounds[~place] : int.MaxValue;
        }

        return Probability > 0 && first <= Window.To ? first : int.MaxValue;
    }

    internal virtual string? Problem(Market market)
    {
        if (Probability is not (>= 0 and <= 1))
        {
            return "a fault's probability must be from 0 to 1";
        }

        if (Parties.Any(party => !party.IsIn(market)))
        {
            return $"a {Kind} fault names a player or arm that does not exist";
        }

        return null;
    }
}
