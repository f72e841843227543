using System.Runtime.Serialization;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation;

/// <summary>
/// Which messages and states a run reports to its listener. Notes are always reported. Watching never changes a run.
/// </summary>
/// <param name="Window">The rounds to watch.</param>
public sealed record Watch(Window Window)
{
    /// <summary>Only messages from or to these, and their states. Empty for everybody's.</summary>
    public ImmutableHashSet<Party> Parties { get; init; } = [];

    /// <summary>Only these kinds of message. Empty for all, with reports only if a fault names them.</summary>
    public ImmutableHashSet<MessageKind> Messages { get; init; } = [];

    /// <summary>Only the custom messages with these names, beside any kinds in <see cref="Messages"/>.</summary>
    public ImmutableHashSet<string> MessageNames { get; init; } = [];

    /// <summary>Only messages that a fault struck.</summary>
    public bool FaultsOnly { get; init; }

    /// <summary>Also each watched player's <see cref="State"/> in each round.</summary>
    public bool States { get; init; }

    /// <summary>
    /// Tells the rounds to watch in place of the window, and may change its answer for those still to come. Leaps fall
    /// as if nothing were watched. States then have their samples, and arms have states too.
    /// </summary>
    [IgnoreDataMember]
    internal Func<int, bool>? Picks { get; init; }

    internal bool Covers(int round) => Picks?.Invoke(round) ?? Window.Contains(round);

    internal bool Covers(Party party) => Parties.IsEmpty || Parties.Contains(party);

    internal bool Covers(Delivery message) =>
        Covers(message.Round)
        && (!FaultsOnly || message.Fate != Fate.Delivered)
        && ((Messages.IsEmpty && MessageNames.IsEmpty) || Messages.Contains(message.Kind)
            || (message.MessageName is { } name && MessageNames.Contains(name)))
        && (Covers(message.From) || Covers(message.To));
}
