namespace DecentralizedMarket.Protocols;

/// <summary>
/// The content of a custom message: derive a sealed record from this, and declare it in
/// <see cref="Protocol.Messages"/>. Its fields may be numbers, flags, text, enums, tuples, sealed records and
/// <see cref="ImmutableArray{T}"/>s of these. It is sent as bytes, so every receiver gets a copy of its own.
/// </summary>
public abstract record Message
{
    /// <summary>The content for people to read, with arms by name. Without this, its fields are shown.</summary>
    public virtual IEnumerable<Fact> Describe() => [];
}

/// <summary>A custom message as its receiver gets it.</summary>
/// <param name="From">Who sent it. This cannot be forged.</param>
/// <param name="Message">Its content.</param>
/// <param name="SentRound">The round in or after which it was sent. Under a delay that is an earlier one.</param>
public readonly record struct Envelope(Peer From, Message Message, int SentRound);
