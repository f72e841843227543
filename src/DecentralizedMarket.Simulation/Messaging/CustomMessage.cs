using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation.Messaging;

/// <summary>One of a protocol's custom messages, with every way in which it may be sent.</summary>
/// <param name="number">Its place among the protocol's messages, which stands for its type on the way.</param>
/// <param name="links">Its declarations.</param>
internal sealed class CustomMessage(int number, ImmutableArray<MessageType> links)
{
    private readonly MessageCodec codec = MessageCodec.OfMessage(links[0].Type);

    public int Number => number;

    public string Name { get; } = links[0].Name;

    public Type Type => links[0].Type;

    public ImmutableArray<MessageType> Links => links;

    public MessageRoute Route => field ??= new(
        MessageKind.Custom,
        [.. links.Select(link => Party.RoleOf(link.From)).Distinct()],
        [.. links.Select(link => Party.RoleOf(link.To)).Distinct()])
    {
        Name = Name,
    };

    public void Encode(BinaryWriter to, Message message) => codec.Write(to, message);

    public Message Decode(byte[] body)
    {
        using var reader = new BinaryReader(new MemoryStream(body, writable: false));
        return (Message)codec.Read(reader)!;
    }
}
