namespace DecentralizedMarket.Simulation;

/// <summary>How a monitor's property fared.</summary>
public enum Verdict
{
    /// <summary>It held.</summary>
    Holds,

    /// <summary>It was broken.</summary>
    Violated,

    /// <summary>The horizon is too short to tell.</summary>
    Undecided,
}

/// <summary>A monitor's verdict on one run.</summary>
/// <param name="Name">The monitor.</param>
/// <param name="Verdict">How its property fared.</param>
/// <param name="Round">The first round of a violation.</param>
/// <param name="Who">Where it was seen.</param>
/// <param name="What">What was seen, or why there is no telling.</param>
public sealed record MonitorResult(
    string Name, Verdict Verdict, int? Round = null, Party? Who = null, string? What = null);

/// <summary>How a run ended.</summary>
/// <param name="Matching">The final matching.</param>
/// <param name="SettledAt">The round in which it last changed.</param>
/// <param name="LastFaultRound">
/// The last round touched by a fault or a deviation of some phases, or 0. It may lie past T.
/// </param>
/// <param name="Hindrances">The questions that players still had open.</param>
public sealed record Ending(
    ImmutableArray<int> Matching, int SettledAt, int LastFaultRound, ImmutableArray<Hindrance> Hindrances)
{
    /// <summary>How the protocol stopped the run, or null if it reached its horizon.</summary>
    public Stop? Stop { get; init; }

    /// <summary>Whether the run may still change.</summary>
    public Outlook Outlook { get; init; } = Outlook.Unknown;
}

/// <summary>Checks one property of one run. It holds unless the monitor calls <see cref="Violate"/>.</summary>
public abstract class RunMonitor : RunListener
{
    private Scenario? scenario;
    private MarketTimeline? timeline;
    private Market? market;
    private MonitorResult? violation;

    /// <summary>Its name in results.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// Whether a sound protocol never violates it. If not, a search allows for chance, up to
    /// <see cref="Protocols.Protocol.Delta"/> of the runs.
    /// </summary>
    public virtual bool IsInvariant => false;

    /// <summary>The scenario being run.</summary>
    protected Scenario Scenario => scenario ?? throw NotBegun();

    /// <summary>The market of the round at hand, and in the end that of the last.</summary>
    protected Market Market => market ?? throw NotBegun();

    /// <summary>The market of every round. Events may come after their round, and so after a change.</summary>
    protected MarketTimeline Timeline => timeline ?? throw NotBegun();

    /// <summary>Whether a violation has been reported. Only the first counts.</summary>
    protected bool IsViolated => violation is not null;

    /// <summary>Whether it can miss a violation within a leap, although it lets the run leap.</summary>
    internal virtual bool IsWeakenedByLeaps => false;

    internal virtual void Begin(Scenario scenario, MarketTimeline timeline) =>
        (this.scenario, this.timeline, market) = (scenario, timeline, timeline.In(1));

    internal sealed override void Follow(Market changed) => market = changed;

    internal MonitorResult End(Ending ending)
    {
        string? doubt = Conclude(ending);
        return violation ?? new MonitorResult(Name, doubt is null ? Verdict.Holds : Verdict.Undecided, What: doubt);
    }

    /// <summary>Reports a violation.</summary>
    protected void Violate(int round, Party? who, string what) =>
        violation ??= new(Name, Verdict.Violated, round, who, what);

    /// <summary>
    /// The last chance to report a violation. Returns why the run leaves the property undecided, or null.
    /// </summary>
    protected virtual string? Conclude(Ending ending) => null;

    private static InvalidOperationException NotBegun() => new("The run has not begun.");
}
