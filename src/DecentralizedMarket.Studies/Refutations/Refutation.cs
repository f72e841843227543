using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Refutations.Checks;
using DecentralizedMarket.Studies.Refutations.Markets;
using DecentralizedMarket.Studies.Refutations.Search;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations;

/// <summary>Searches markets, and faults if asked, for a small scenario that breaks a claim about a protocol.</summary>
/// <param name="given">The protocol and its settings. Its market is tested alone, unless there are limits.</param>
/// <param name="claim">One of the four names here, or that of a monitor.</param>
/// <param name="runner">Where to play, or null for every core of this machine.</param>
public sealed class Refutation(Scenario given, string claim, IRunner? runner = null)
{
    /// <summary>The claim that no player's mean regret exceeds the protocol's bound.</summary>
    public const string WithinBound = "within-bound";

    /// <summary>The claim that no player's regret keeps growing in proportion to the horizon.</summary>
    public const string RegretFlattens = "regret-flattens";

    /// <summary>The claim that no deviation wins a player a better final arm.</summary>
    public const string NoBetterArm = "no-better-arm";

    /// <summary>The claim that no deviation gains a player reward in proportion to the horizon.</summary>
    public const string NoLastingGain = "no-lasting-gain";

    private const double LeastSigma = 0.1;

    // A radius of sigma squared is no bug at 1, and one that is too narrow shows only where there is much noise.
    private static readonly Rewards[] Noises =
    [
        new(RewardKind.Gaussian, 2), new(RewardKind.Gaussian), new(RewardKind.Gaussian, 0.3),
        new(RewardKind.Gaussian, LeastSigma), new(RewardKind.Bernoulli), new(RewardKind.Constant),
    ];

    /// <summary>A recipe whose numbers are the upper limits of the markets to search, or null.</summary>
    public MarketGenerator? Limits { get; init; }

    /// <summary>How many scenarios to try, or null for the claim's default. Shrinking is extra.</summary>
    public int? Budget { get; init; }

    /// <summary>The matching that <see cref="RegretFlattens"/> measures against, or null for the protocol's.</summary>
    public Target? Target { get; init; }

    /// <summary>The deviations that the claims about incentives try. By default they are the built-in ones.</summary>
    public IReadOnlyList<DeviationKind> Kinds { get; init; } = BuiltInDeviations.All;

    /// <summary>The kinds of fault to search as well, in place of the scenario's own faults; or empty.</summary>
    public IReadOnlyList<string> FaultKinds { get; init; } = [];

    /// <summary>Whether to try every profile of rankings, and with any fault kinds every single lost message.</summary>
    public bool IsExhaustive { get; init; }

    /// <summary>The rounds in which an exhaustive search loses messages.</summary>
    public Window LossWindow { get; init; } = new(1, 10);

    /// <summary>Whether each market within the limits gets rewards of its own, in place of the scenario's.</summary>
    public bool DrawsRewards { get; init; }

    /// <summary>The share of runs that may fail by chance, or null for <see cref="Protocol.Delta"/>.</summary>
    public double? Delta { get; init; }

    /// <summary>Takes the share of the budget that is used.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    /// <summary>The monitors that a hunt searches at once, in place of the one that the claim names.</summary>
    internal IReadOnlyList<string> Monitors { get; init; } = [claim];

    /// <summary>Whether leaping loses nothing.</summary>
    internal bool MayLeap => !ListsNoisyMessages
        && !MonitorCheck.MonitorsOf(given).Any(monitor => monitor.Name == claim && monitor.IsWeakenedByLeaps);

    private Rewards[] DrawnRewards
    {
        get
        {
            if (!DrawsRewards || Limits is null || IsExhaustive)
            {
                return [];
            }

            // Noise only makes a deviation harder to see.
            Rewards[] meant =
                [.. Noises.Where(each => ScenarioCheck.WarningOfRewards(given.Protocol, each.Kind) is null)];
            Rewards[] calm = [.. meant.Where(each => !each.IsNoisy || each.NoiseScale <= LeastSigma)];
            return claim is NoBetterArm or NoLastingGain && calm.Length > 0 ? calm : meant;
        }
    }

    // Lost messages are listed from a run that is played round by round, whose draws theirs must share.
    private bool ListsNoisyMessages => IsExhaustive && HasFaults && given.Rewards.IsNoisy;

    private bool HasFaults => FaultKinds.Count > 0;

    // A recipe for ties may happen to draw none in its first market.
    private Target OwnTarget =>
        Limits?.Kind == MarketKind.Tied
        ? Protocols.Target.AnyStable
        : given.TimelineOf(0).Markets[^1].TargetOf(given.Protocol);

    private Scenario Start => given with
    {
        Faults = HasFaults ? [] : given.Faults,
        MarketForRun = null,
        MarketGenerator = null,
        Measures = [],
    };

    private bool IsSizeFixed =>
        !Start.Faults.IsEmpty || given.DeviationWindows.Any() || given.Graph is not null || !given.Changes.IsEmpty;

    /// <summary>Searches until the first find that is confirmed, and shrinks that.</summary>
    /// <exception cref="InputException">The claim is unknown, or no market within the limits can break it.</exception>
    /// <exception cref="RunFailedException">
    /// A run does not repeat, or a participant failed. The message has the simplest scenario in which it does.
    /// </exception>
    public RefutationResult Run(CancellationToken cancellation = default)
    {
        RefutationResult result = Search(cancellation);
        cancellation.ThrowIfCancellationRequested();
        return result.Failure is { } failed ? throw failed.ToException() : result;
    }

    /// <summary>The same, but an exception of a participant and an interruption are parts of the result.</summary>
    internal RefutationResult Search(CancellationToken cancellation)
    {
        using IRunner? own =
            runner is null ? new LocalRunner(() => MayLeap ? new LeapEngine() : new DirectEngine()) : null;
        RefuseUnfit(runner ?? own!);
        var machines = new SearchRunner(runner ?? own!, cancellation);
        ClaimCheck check = CheckOf(machines);
        var trials = new Trials(Start, check, machines) { Limits = Limits, SearchesFaults = HasFaults };
        RefutationResult result = new SearchLoop(claim, trials, Limits is null ? null : new(Limits, IsSizeFixed))
        {
            Budget = Budget ?? check.DefaultBudget,
            FaultKinds = FaultKinds,
            Rewards = DrawnRewards,
            Exhaustive = IsExhaustive ? new(trials, HasFaults ? LossWindow : null) { Progress = Progress } : null,
            Progress = Progress,
        }.Run();
        IEnumerable<string> otherFaults = HasFaults && !IsExhaustive ? FaultKind.Names.Except(FaultKinds) : [];
        return result with
        {
            Limits = DescribeLimits(check),
            Untried = [.. check.Untried, .. otherFaults.Select(kind => (kind, "was not asked for"))],
        };
    }

    private string DescribeLimits(ClaimCheck check)
    {
        string markets = Limits is null
            ? "one market"
            : $"up to {Words.Count(Limits.Players, "player")}, {Words.Count(Limits.Arms, "arm")} and capacity "
                + $"{Limits.CapacityOrDefault}";
        IEnumerable<Rewards> rewards = DrawnRewards is [] ? [given.Rewards] : DrawnRewards;
        string delta = check is RunCheck ? $"; delta = {Words.Amount(Delta ?? given.Protocol.Delta)}" : "";
        return $"{markets}; T = {given.Horizon:N0}; {FailedRun.Describe(rewards)}{delta}";
    }

    private void RefuseUnfit(IRunner machines)
    {
        if ((Delta ?? given.Protocol.Delta) is not (>= 0 and < 1))
        {
            throw new InputException("delta must be a probability below 1");
        }

        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Budget ?? 1, nameof(Budget));
        if (FaultKinds.Except(FaultKind.Names).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"there is no fault {UserText.Show(unknown)}; {Spelling.Hint(unknown, FaultKind.Names)}");
        }

        if (Limits is { Players: > MarketSpace.MostOfEachSide } or { Arms: > MarketSpace.MostOfEachSide })
        {
            throw new InputException(
                $"a search takes at most {MarketSpace.MostOfEachSide} players and as many arms. To test one larger "
                + "market, write it out with `dmarket generate`");
        }

        if (IsExhaustive && Limits is null && !HasFaults)
        {
            throw new InputException(
                "an exhaustive search needs market.generate for its sizes, or faults to try on this market");
        }

        if (IsExhaustive && Limits is { Kind: not MarketKind.Random } or { Gaps: not GapKind.Equal })
        {
            throw new InputException(
                "an exhaustive search tries every ranking, with equal gaps, so leave out the recipe's kind and gaps");
        }

        if (machines.Leaps && ListsNoisyMessages)
        {
            throw new InputException(
                "under noise, every lost message can be tried only on an engine that plays each round");
        }

        if (Limits?.FindProblem() is { } found)
        {
            throw new InputException(found);
        }
    }

    private ClaimCheck CheckOf(SearchRunner machines)
    {
        string[] known = [.. MonitorCheck.MonitorsOf(given).Select(monitor => monitor.Name)];
        return claim switch
        {
            WithinBound => new BoundCheck(machines),
            RegretFlattens =>
                new GrowthCheck(Target ?? OwnTarget, machines) { Delta = Delta, BlamesFaults = HasFaults },
            NoBetterArm or NoLastingGain => new AuditCheck(claim == NoBetterArm, Kinds, machines),
            _ when known.Contains(claim) =>
                new MonitorCheck(given, Monitors, machines) { Delta = Delta, BlamesFaults = HasFaults },
            _ => throw new InputException($"{given.Protocol.Name} has no claim {UserText.Show(claim)}; "
                + Spelling.Hint(claim, [WithinBound, RegretFlattens, NoBetterArm, NoLastingGain, .. known])),
        };
    }
}
