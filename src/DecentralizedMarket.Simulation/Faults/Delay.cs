namespace DecentralizedMarket.Simulation;

/// <summary>
/// The message arrives <paramref name="By"/> rounds late.
/// One that belongs to a pass arrives in the first pass from then on.
/// </summary>
public sealed record Delay(int By = 1) : MessageFault
{
    /// <summary>The longest delay, which bounds the messages held at once.</summary>
    public const int Longest = 10_000;

    /// <inheritdoc/>
    public override string Kind => "delay";

    internal override FaultKind Declaration => new()
    {
        Order = 2,
        Keys = [.. AimKeys, "by"],
        Read = entry => new Delay(entry.Count("by", 1, Longest) ?? throw entry.Missing("by")).AimedBy(entry),
        Draw = random => random.Aim(new Delay(random.Pick([1, 1, 2, 5, 30])), random.Pick(random.Messages)),
        Hunt = HuntPolicy.First,
    };

    internal override int Lateness => By;

    internal override FaultStage Stage => FaultStage.Timing;

    private protected override IEnumerable<(string Key, object? Value)> OwnFields => [("by", By)];

    internal override Delivery Apply(Delivery message) => message with { Fate = Fate.Delayed, Lateness = By };

    internal override IEnumerable<Fault> Milder() => By > 1 ? [this with { By = By / 2 }] : [];

    internal override string? Problem(Market market) =>
        By is < 1 or > Longest ? $"a delay must be from 1 to {Longest} rounds" : base.Problem(market);
}
