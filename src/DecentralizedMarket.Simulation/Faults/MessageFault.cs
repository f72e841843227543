namespace DecentralizedMarket.Simulation;

/// <summary>
/// The point on a message's way at which a fault acts, in order. At each, the first fault of the scenario that strikes
/// the message applies. A message that is lost gets no further.
/// </summary>
internal enum FaultStage
{
    /// <summary>At the arm, on an acceptance: it changes what the player is really paid.</summary>
    Payment,
    Partition,
    Loss,

    /// <summary>It changes the answer, holders, claim or notice that the receiver sees.</summary>
    Content,
    Copies,
    Timing,
}

/// <summary>A fault that strikes single messages.</summary>
public abstract record MessageFault : Fault
{
    private const string ReportsHaveNoReceivers = "a report goes to the clock, so leave out receivers";

    private protected MessageFault()
    {
    }

    /// <summary>The kind of message struck, or null for all but reports.</summary>
    public MessageKind? Message { get; init; }

    /// <summary>The name of the one custom message that is struck, or null.</summary>
    public string? MessageName { get; init; }

    /// <summary>Whose messages, or empty for anybody's.</summary>
    public ImmutableHashSet<Party> Senders { get; init; } = [];

    /// <summary>To whom, or empty for anybody.</summary>
    public ImmutableHashSet<Party> Receivers { get; init; } = [];

    /// <summary>Which of the passes after a round, from 1, or null for all of them.</summary>
    public int? Pass { get; init; }

    internal abstract FaultStage Stage { get; }

    internal sealed override MessageFilter Filter => new(Message, MessageName);

    internal override IEnumerable<Party> Parties => Senders.Concat(Receivers);

    internal sealed override IEnumerable<(string Key, object? Value)> Fields =>
    [
        (MessageFilter.Key, Filter.Word),
        ("senders", Senders.IsEmpty ? null : Senders),
        ("receivers", Receivers.IsEmpty ? null : Receivers),
        .. OwnFields,
        ("pass", Pass),
    ];

    /// <summary>The keys that <see cref="AimedBy"/> reads.</summary>
    private protected static ImmutableArray<string> AimKeys => [MessageFilter.Key, "senders", "receivers", "pass"];

    /// <summary>The <see cref="Fields"/> that are not in <see cref="AimKeys"/>.</summary>
    private protected abstract IEnumerable<(string Key, object? Value)> OwnFields { get; }

    /// <summary>What becomes of a message that it strikes.</summary>
    internal abstract Delivery Apply(Delivery message);

    internal override Fault Renumbered(Func<Party, Party> map) =>
        this with { Senders = [.. Senders.Select(map)], Receivers = [.. Receivers.Select(map)] };

    /// <summary>This fault, aimed at the messages that the entry names.</summary>
    internal MessageFault AimedBy(IFaultEntry entry)
    {
        MessageRoute? message = entry.Message();
        if (message?.Kind == MessageKind.Report && entry.Has("receivers"))
        {
            throw entry.Error("receivers", ReportsHaveNoReceivers);
        }

        return this with
        {
            Message = message?.Kind,
            MessageName = message?.Name,
            Senders = entry.Parties("senders", message?.Senders ?? Party.ParticipantRoles),
            Receivers = entry.Parties("receivers", message?.Receivers ?? Party.ParticipantRoles),
            Pass = entry.Count("pass", 1, int.MaxValue),
        };
    }

    internal override string? Problem(Market market) =>
        Message == MessageKind.Report && !Receivers.IsEmpty ? ReportsHaveNoReceivers : base.Problem(market);
}
