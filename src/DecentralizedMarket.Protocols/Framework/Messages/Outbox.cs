namespace DecentralizedMarket.Protocols;

/// <summary>Takes the custom messages that a behaviour sends in a pass. Use it only in the call that gave it.</summary>
/// <param name="send">Takes each message with its receiver.</param>
/// <param name="receiversOf">Gives everybody that may be sent a type of message.</param>
public sealed class Outbox(Action<Peer, Message> send, Func<Type, IReadOnlyList<Peer>> receiversOf)
{
    /// <summary>Gives everybody that may be sent the <see cref="ForeignMessage"/> of a name.</summary>
    internal Func<string, IReadOnlyList<Peer>> ReceiversByName { get; init; } = _ => [];

    /// <summary>Sends a message. A link that the protocol does not declare, or the graph lacks, ends the run.</summary>
    public void Send(Peer to, Message message) => send(to, message);

    /// <summary>Sends a message to everybody that it may be sent to.</summary>
    public void Broadcast(Message message)
    {
        IReadOnlyList<Peer> receivers =
            message is ForeignMessage foreign ? ReceiversByName(foreign.Name) : receiversOf(message.GetType());
        foreach (Peer receiver in receivers)
        {
            send(receiver, message);
        }
    }

    /// <summary>
    /// Everybody that this sender may send the type to: players, then arms, then the platform, and never itself. Along
    /// a graph, these are its neighbours.
    /// </summary>
    public IReadOnlyList<Peer> ReceiversOf<TMessage>()
        where TMessage : Message => receiversOf(typeof(TMessage));

    /// <summary>An outbox that passes on what the function makes of each message, and nothing for null.</summary>
    internal Outbox Rewriting(Func<Peer, Message, Message?> rewrite) => new(
        (to, message) =>
        {
            if (rewrite(to, message) is { } rewritten)
            {
                send(to, rewritten);
            }
        },
        receiversOf)
    {
        ReceiversByName = ReceiversByName,
    };
}
