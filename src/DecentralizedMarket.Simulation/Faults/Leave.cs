namespace DecentralizedMarket.Simulation;

/// <summary>The participant is gone from the first round in which this fires.</summary>
public sealed record Leave(Party Who) : Outage(Who)
{
    /// <inheritdoc/>
    public override string Kind => "leave";

    internal override FaultKind Declaration => new()
    {
        Order = 7,
        Keys = Party.RoleKeys,
        Read = entry => new Leave(entry.Who()),
        Draw = random => new Leave(random.Anybody()),
        Hunt = HuntPolicy.Last,
    };

    internal override OutageEffects Effects => OutageEffects.Ends;
}
