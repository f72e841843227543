using System.Runtime.CompilerServices;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation;

/// <summary>Everything that decides the result of a run, but the run's number.</summary>
/// <param name="Market">The market; that of run 0 if <see cref="MarketForRun"/> is set.</param>
/// <param name="Protocol">What honest participants do.</param>
public sealed record Scenario(Market Market, Protocol Protocol)
{
    /// <summary>The greatest number of rounds that a run may have.</summary>
    public const int LongestHorizon = 1_000_000_000;

    /// <summary>The greatest number of runs that a scenario may have.</summary>
    public const int MostRuns = 10_000_000;

    // Each wraps the one before, so a call goes through all of them on the stack.
    internal const int MostDeviationsPerPlayer = 1000;

    // Runs that share a market share its timeline too, so that each of its markets is solved once.
    private static readonly ConditionalWeakTable<Market, KeptTimeline> Timelines = [];

    /// <summary>A description for people, which changes no result.</summary>
    public string Description { get; init; } = "";

    /// <summary>The protocol's options. Any left out take their defaults.</summary>
    public OptionValues Options { get; init; } = OptionValues.None;

    /// <summary>How payments are drawn.</summary>
    public Rewards Rewards { get; init; } = new(RewardKind.Gaussian);

    /// <summary>How the market's arms learn, if it has such arms and the protocol has no rule for them.</summary>
    public ArmLearning ArmLearning { get; init; }

    /// <summary>The changes to the market of every run.</summary>
    public ImmutableArray<MarketChange> Changes { get; init; } = [];

    /// <summary>Draws the changes, in place of a list of them. Runs that share a market share its changes.</summary>
    public ChangeGenerator? ChangeGenerator { get; init; }

    /// <summary>The number of rounds, T.</summary>
    public int Horizon { get; init; } = 1_000_000;

    /// <summary>How many runs to make. They are numbered from 0.</summary>
    public int Runs { get; init; } = 1;

    /// <summary>With the run's number, the source of every draw that <see cref="Rewards.Seed"/> leaves to it.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The players' deviations. A later one wraps an earlier one of the same player.</summary>
    public ImmutableArray<Deviation> Deviations { get; init; } = [];

    /// <summary>The arms' false choices. Where two of one arm overlap, the earlier applies.</summary>
    public ImmutableArray<ArmMisreport> ArmMisreports { get; init; } = [];

    /// <summary>The arms' other deviations. A later one wraps an earlier one of the same arm.</summary>
    public ImmutableArray<ArmDeviation> ArmDeviations { get; init; } = [];

    /// <summary>The links for messages that the protocol sends along a graph, or null to link everybody.</summary>
    public Graph? Graph { get; init; }

    /// <summary>The faults to inject into every run.</summary>
    public ImmutableArray<Fault> Faults { get; init; } = [];

    /// <summary>Makes monitors to listen beside the built-in ones, one of each per run.</summary>
    public ImmutableArray<Func<RunMonitor>> Monitors { get; init; } = [];

    /// <summary>Makes the measures to take, one of each per run.</summary>
    public ImmutableArray<Func<RunMeasure>> Measures { get; init; } = [];

    /// <summary>
    /// Makes a fresh market, with the same names, from a run's number. Null if all runs share <see cref="Market"/>.
    /// </summary>
    public Func<int, Market>? MarketForRun { get; init; }

    /// <summary>The text that stands for <see cref="MarketForRun"/> in a scenario file.</summary>
    internal string? MarketGenerator { get; init; }

    /// <summary>
    /// The nodes that participants live on in a split market. It changes no result, so it is never written.
    /// </summary>
    internal ImmutableDictionary<Party, string> Placement { get; init; } = [];

    /// <summary>Whether its file chose among the plug-ins' monitors, so that a written copy must do so too.</summary>
    internal bool ListsMonitors { get; init; }

    /// <summary>Whether its file lists its measures, so that a written copy must do so too.</summary>
    internal bool ListsMeasures { get; init; }

    /// <summary>The SHA-256 of each file of code that it names, by path, as they were when it was read.</summary>
    internal ImmutableDictionary<string, string> Files { get; init; } = [];

    /// <summary>The rounds in which each deviation of a player or an arm applies.</summary>
    internal IEnumerable<Window> DeviationWindows =>
    [
        .. Deviations.Select(each => each.Window),
        .. ArmMisreports.Select(each => each.Window),
        .. ArmDeviations.Select(each => each.Window),
    ];

    internal bool HasChanges => !Changes.IsEmpty || ChangeGenerator is not null;

    /// <summary>Whether a participant may be away, and the market thus be smaller or without its platform.</summary>
    internal bool HasOutages => Faults.Any(fault => fault is Outage);

    /// <summary>What everybody is told in run 0.</summary>
    internal Rules FirstRules() => new Briefings(this, run: 0, Market).Rules;

    /// <summary>Whether its protocol sets rounds aside for visits. One that refuses the market has none.</summary>
    internal bool HasVisits() => Protocol.Refusal(Market.Preferences) is null
        && RunFailedException.Guard("the run", () => Protocol.VisitRounds(FirstRules())) is not null;

    /// <summary>Whether its players stop exploring, for good or but for visits.</summary>
    internal bool Commits() => Protocol.Promises.HasFlag(Promises.Commits) || HasVisits();

    /// <summary>The protocol's options with their defaults filled in.</summary>
    internal OptionValues ResolvedOptions => Options.Resolve(Protocol.Options, Rewards.NoiseScale);

    /// <summary>The scenario with both its seeds moved on by some steps.</summary>
    internal Scenario WithOtherSeeds(int steps) => this with
    {
        Seed = unchecked(Seed + steps),
        Rewards = Rewards with { Seed = unchecked(Rewards.Seed + steps) },
    };

    /// <summary>The market with which the given run begins.</summary>
    public Market MarketOf(int run) => run == 0 || MarketForRun is null ? Market : MarketForRun(run);

    /// <summary>The market of each round of the given run.</summary>
    /// <exception cref="InvalidScenarioException">A change does not fit the market.</exception>
    public MarketTimeline TimelineOf(int run) => UncheckedTimelineOf(run) switch
    {
        { Problem: { } problem } => throw new InvalidScenarioException(problem.Text),
        var timeline => timeline,
    };

    /// <summary>The market of a run's last round, by which its final matching is judged.</summary>
    internal Market LastMarketOf(RunResult run) => TimelineOf(run.Run).In(run.Horizon);

    internal MarketTimeline UncheckedTimelineOf(int run)
    {
        Market market = MarketOf(run);
        int draw = MarketForRun is null ? 0 : run;
        if (!HasChanges)
        {
            return new(market, []);
        }

        if (!Timelines.TryGetValue(market, out KeptTimeline? kept) || kept.Source != (Changes, ChangeGenerator, draw))
        {
            kept =
                new((Changes, ChangeGenerator, draw), new(market, ChangeGenerator?.Generate(market, draw) ?? Changes));
            Timelines.AddOrUpdate(market, kept);
        }

        return kept.Timeline;
    }

    private sealed record KeptTimeline(
        (ImmutableArray<MarketChange> Changes, ChangeGenerator? Generator, int Draw) Source, MarketTimeline Timeline);
}
