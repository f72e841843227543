using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation;

/// <summary>What becomes of a participant after a crash.</summary>
public enum Restart
{
    /// <summary>It is gone for good.</summary>
    Never,

    /// <summary>It goes on with the state that it had.</summary>
    State,

    /// <summary>It starts again knowing only its briefing.</summary>
    Blank,
}

/// <summary>
/// The participant is down in each round in which this fires, or from the first such round on if it never restarts.
/// </summary>
public sealed record Crash(Party Who, Restart Restart) : Outage(Who)
{
    /// <inheritdoc/>
    public override string Kind => "crash";

    internal override FaultKind Declaration => new()
    {
        Order = 5,
        Keys = [.. Party.RoleKeys, "restart"],
        Read = entry =>
            new Crash(entry.Who(), entry.Word<Restart>("restart") ?? (Ends(entry) ? Restart.State : Restart.Never)),
        Draw = random => new Crash(random.Anybody(), random.Pick(Enum.GetValues<Restart>())),
        Hunt = HuntPolicy.Later,
    };

    internal override OutageEffects Effects => Restart switch
    {
        Restart.Never => OutageEffects.Crashes | OutageEffects.Ends,
        Restart.State => OutageEffects.Crashes,
        Restart.Blank => OutageEffects.Crashes | OutageEffects.Forgets,
    };

    internal override IEnumerable<(string Key, object? Value)> Fields => [.. base.Fields, ("restart", Restart)];

    internal override Window WrittenWindow => !HappensOnce && Rounds.IsEmpty && Probability == 1
        ? Window with { To = Math.Min(Window.To, Scenario.LongestHorizon) }
        : Window;

    // A restart with no end to the outage can only mean a restart at once.
    internal override Window WindowFrom(IFaultEntry entry, Window stated) =>
        HappensOnce || Ends(entry) ? stated : stated with { To = stated.From };

    internal override Fault MadeToEnd() =>
        Restart == Restart.Never ? this with { Restart = Restart.Blank, Window = new(Window.From, Window.From) } : this;

    private static bool Ends(IFaultEntry entry) =>
        entry.Has(Window.ToKey) || entry.Has(RoundsKey) || entry.Has(ProbabilityKey);
}
