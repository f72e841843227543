using DecentralizedMarket.Experiments;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Monitors;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Hunts;

/// <summary>Searches seeded fault schedules for one that violates a monitor which holds without faults.</summary>
/// <param name="given">What to play. Its own faults are left out, and only its run 0 is played.</param>
/// <param name="runner">Where to play, or null for the direct engine on every core.</param>
public sealed class Hunt(Scenario given, IRunner? runner = null)
{
    internal const int DefaultBudget = 500;

    private readonly Scenario scenario = given with { Faults = [], Runs = 1 };

    /// <summary>The kinds of fault to try, as a scenario spells them. By default all but <c>corrupt</c>.</summary>
    public IReadOnlyList<string> Kinds { get; init; } = DefaultKinds;

    /// <summary>
    /// The monitors to hunt, or empty for all that hold without faults. <c>regret-flattens</c> is hunted only if it is
    /// named, and then alone.
    /// </summary>
    public IReadOnlyList<string> Monitors { get; init; } = [];

    /// <summary>How many schedules to try. Shrinking is extra.</summary>
    public int Budget { get; init; } = DefaultBudget;

    /// <summary>The share of runs that may fail by chance, or null for the protocol's own.</summary>
    public double? Delta { get; init; }

    /// <summary>Takes the share of the budget that is used.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    internal static IReadOnlyList<string> DefaultKinds { get; } =
        [.. FaultKind.Names.Where(name => FaultKind.Named(name).Hunt != HuntPolicy.OnRequest)];

    /// <summary>Hunts until the first find, and shrinks that.</summary>
    /// <exception cref="InputException">
    /// A name is unknown, or a named monitor, or every monitor, fails even without faults.
    /// </exception>
    /// <exception cref="RunFailedException">
    /// A run does not repeat, or a participant failed. The message has the fewest faults with which it does.
    /// </exception>
    public HuntResult Run(CancellationToken cancellation = default)
    {
        HuntResult result = Search(cancellation);
        cancellation.ThrowIfCancellationRequested();
        return result.Search.Failure is { } failed ? throw failed.ToException() : result;
    }

    /// <summary>The same, but an exception of a participant and an interruption are parts of the result.</summary>
    internal HuntResult Search(CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Budget);
        if (Kinds.DefaultIfEmpty("").Except(FaultKind.Names).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"there is no fault {UserText.Show(unknown)} to hunt with; {Spelling.Hint(unknown, FaultKind.Names)}");
        }

        using IRunner? own = Runners.OwnUnless(runner);
        IRunner machines = runner ?? own!;
        MonitorResult[] asked;
        try
        {
            asked = AskedOf(new SearchRunner(machines, cancellation));
        }
        catch (FailedRunException thrown)
        {
            return new([], 0, 0, null) { Search = new("", 0, 0, null) { Failure = thrown.Run } };
        }

        ImmutableArray<string> hunted =
            [.. asked.Where(monitor => monitor.Verdict == Verdict.Holds).Select(monitor => monitor.Name)];
        MonitorResult[] failing = [.. asked.Where(monitor => monitor.Verdict != Verdict.Holds)];
        if (failing.Length > 0 && (hunted.IsEmpty || Monitors.Count > 0))
        {
            throw NothingToHunt(failing[0]);
        }

        RefutationResult result = new Refutation(scenario, hunted[0], machines)
        {
            Monitors = hunted,
            FaultKinds = Kinds,
            Budget = Budget,
            Delta = Delta,
            Progress = Progress,
        }.Search(cancellation);
        if (result is { Schedules: 0, Tried: 1 })
        {
            throw NothingToHunt(result.Breach?.Violation ?? new(hunted[0], Verdict.Undecided, What: result.Doubt));
        }

        Counterexample? found = result.Breach is { } breach
            ? new(breach.Scenario, breach.Violation!, result.ShrinkingTries) { Account = breach.Account }
            : null;
        return new(hunted, result.Schedules, result.Undecided, found)
        {
            Search = result with
            {
                Untried =
                [
                    .. failing.Select(each => (each.Name, Failing(each))),
                    .. result.Untried,
                ],
            },
            LeavesOutTarget = failing.Any(monitor => monitor.Name == TargetMonitor.Title),
        };
    }

    private static string Failing(MonitorResult monitor) =>
        $"{(monitor.Verdict == Verdict.Undecided ? "is undecided" : "does not hold")} even without faults "
        + $"({monitor.What})";

    private static InputException NothingToHunt(MonitorResult monitor) =>
        new($"{monitor.Name} {Failing(monitor)}, so there is nothing to hunt");

    // How each monitor that is to be hunted fares without faults.
    private MonitorResult[] AskedOf(SearchRunner machines)
    {
        // It takes runs at several horizons, so no monitor of one run could judge it.
        if (Monitors.Contains(Refutation.RegretFlattens))
        {
            return Monitors.Distinct().Count() > 1
                ? throw new InputException($"{Refutation.RegretFlattens} is hunted alone, without other monitors")
                : [new(Refutation.RegretFlattens, Verdict.Holds)];
        }

        RunResult faultless = machines.RequireRepeat(new(scenario));
        string[] known = [.. faultless.Monitors.Select(monitor => monitor.Name)];
        if (Monitors.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{scenario.Protocol.Name} has no monitor {UserText.Show(unknown)}; "
                + Spelling.Hint(unknown, [.. known, Refutation.RegretFlattens]));
        }

        return [.. faultless.Monitors.Where(monitor => Monitors.Count == 0 || Monitors.Contains(monitor.Name))];
    }
}
