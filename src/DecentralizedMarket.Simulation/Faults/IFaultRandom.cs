namespace DecentralizedMarket.Simulation;

/// <summary>The seeded choices from which a kind of fault draws a random one that suits a scenario.</summary>
internal interface IFaultRandom
{
    /// <summary>The messages that the scenario's protocol sends between participants.</summary>
    IReadOnlyList<MessageRoute> Messages { get; }

    T Pick<T>(IReadOnlyList<T> items);

    /// <summary>A player, an arm or the platform.</summary>
    Party Anybody();

    /// <summary>One participant of the role, or the empty set.</summary>
    ImmutableHashSet<Party> OneOrNone(Role role);

    /// <summary>The fault aimed at this kind of message, with random senders, receivers and probability.</summary>
    MessageFault Aim(MessageFault fault, MessageRoute route);
}
