namespace DecentralizedMarket.Protocols;

/// <summary>What carries a custom message.</summary>
internal enum Carrier : byte
{
    Pass,
    Proposal,
    Answer,
}

/// <summary>
/// Declares a custom message, and one way in which it may be sent. For further ways, declare it again under the same
/// name. A name is lower-case letters, digits and hyphens; faults, traces and results go by it.
/// </summary>
public sealed class MessageType
{
    private MessageType(string name, Type type, Side from, Side to)
    {
        Name = name;
        Type = type;
        From = from;
        To = to;
    }

    internal string Name { get; }

    internal Type Type { get; }

    internal Side From { get; }

    internal Side To { get; }

    internal Carrier Carrier { get; private init; }

    internal bool IsAlongGraph { get; private init; }

    /// <summary>It is sent in passes, from anybody on one side to anybody on the same or another.</summary>
    public static MessageType InPass<TMessage>(string name, Side from, Side to)
        where TMessage : Message => new(name, typeof(TMessage), from, to);

    /// <summary>
    /// It is sent in passes, but only along the edges of the scenario's graph. Without a graph, everybody is linked.
    /// </summary>
    public static MessageType AlongGraph<TMessage>(string name, Side from, Side to)
        where TMessage : Message => new(name, typeof(TMessage), from, to) { IsAlongGraph = true };

    /// <summary>It rides on a player's proposal. See <see cref="PlayerBehaviour.Attach"/>.</summary>
    public static MessageType OnProposal<TMessage>(string name)
        where TMessage : Message => new(name, typeof(TMessage), Side.Player, Side.Arm) { Carrier = Carrier.Proposal };

    /// <summary>It rides on an arm's answer. See <see cref="ActingArm.Attach"/>.</summary>
    public static MessageType OnAnswer<TMessage>(string name)
        where TMessage : Message => new(name, typeof(TMessage), Side.Arm, Side.Player) { Carrier = Carrier.Answer };

    internal static MessageType Foreign(string name, Side from, Side to, Carrier carrier, bool isAlongGraph) =>
        new(name, typeof(ForeignMessage), from, to) { Carrier = carrier, IsAlongGraph = isAlongGraph };
}
