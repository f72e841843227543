namespace DecentralizedMarket.Simulation;

/// <summary>
/// An arm publishes <see cref="Holders"/> as its observation, or pays an accepted player <see cref="Payment"/>.
/// </summary>
public sealed record Corruption : MessageFault
{
    /// <inheritdoc/>
    public override string Kind => "corrupt";

    /// <summary>The players that a false observation shows.</summary>
    public ImmutableSortedSet<int> Holders { get; init; } = [];

    /// <summary>What a wrong payment is.</summary>
    public double Payment { get; init; }

    internal override FaultKind Declaration => new()
    {
        Order = 8,
        Keys = [.. AimKeys.Remove("pass"), "holders", "payment"],
        Read = Read,
        Draw = Draw,

        // Wrong payments break the players' bounds for no interesting reason.
        Hunt = HuntPolicy.OnRequest,
    };

    internal override FaultStage Stage => IsOfPayment ? FaultStage.Payment : FaultStage.Content;

    internal override IEnumerable<Party> Parties => base.Parties.Concat(Holders.Select(Party.Player));

    private protected override IEnumerable<(string Key, object? Value)> OwnFields =>
        IsOfPayment ? [("payment", Payment)] : [("holders", new PlayerList(Holders))];

    private bool IsOfPayment => Message == MessageKind.Acceptance;

    internal override Delivery Apply(Delivery message) => message.Answer is { } answer
        ? message with { Fate = Fate.Corrupted, Answer = answer with { Payment = Payment } }
        : message with { Fate = Fate.Corrupted, Holders = [.. Holders] };

    internal override Fault Renumbered(Func<Party, Party> map) => (Corruption)base.Renumbered(map) with
    {
        Holders = [.. Holders.Select(player => map(Party.Player(player)).Number)],
    };

    internal override string? Problem(Market market) =>
        Message is MessageKind.Observation or MessageKind.Acceptance
            ? base.Problem(market)
            : "corrupt needs message = observation (a false one) or message = acceptance (a wrong payment)";

    private static MessageFault Read(IFaultEntry entry)
    {
        MessageKind message = entry.Word("message", MessageKind.Observation, MessageKind.Acceptance)
            ?? throw entry.Missing("message");
        string misplaced = message == MessageKind.Observation ? "payment" : "holders";
        if (entry.Has(misplaced))
        {
            throw entry.Error(
                misplaced, "'holders' goes with message = observation, and 'payment' with message = acceptance");
        }

        return new Corruption
        {
            Holders = [.. entry.Players("holders")],
            Payment = entry.Number("payment", -Market.GreatestMean, Market.GreatestMean) ?? 0,
        }.AimedBy(entry);
    }

    private static MessageFault Draw(IFaultRandom random) => random.Aim(
        new Corruption
        {
            Holders = [.. random.OneOrNone(Role.Player).Select(party => party.Number)],
            Payment = random.Pick([-1, 0, 10]),
        },
        random.Pick([.. random.Messages.Where(
            each => each.Kind is MessageKind.Acceptance or MessageKind.Observation)]));
}
