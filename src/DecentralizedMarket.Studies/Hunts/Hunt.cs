using DecentralizedMarket.Experiments;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Refutations;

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

    /// <summary>Takes the share of the budget that is used.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    internal static IReadOnlyList<string> DefaultKinds { get; } =
        [.. FaultKind.Names.Where(name => FaultKind.Named(name).Hunt != HuntPolicy.OnRequest)];

    /// <summary>Hunts until the first find, and shrinks that.</summary>
    /// <exception cref="InputException">
    /// A name is unknown, or a named monitor, or every monitor, fails even without faults.
    /// </exception>
    /// <exception cref="RunFailedException">A participant failed.</exception>
    public HuntResult Run(CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Budget);
        if (Kinds.DefaultIfEmpty("").Except(FaultKind.Names).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"there is no fault {UserText.Show(unknown)} to hunt with; {Spelling.Hint(unknown, FaultKind.Names)}");
        }

        using IRunner? own = Runners.OwnUnless(runner);
        return Monitors.Contains(Refutation.RegretFlattens)
            ? SearchForLinearRegret(runner ?? own!, cancellation)
            : Search(runner ?? own!, cancellation);
    }

    private HuntResult Search(IRunner machines, CancellationToken cancellation)
    {
        var schedules = new FaultSchedules(scenario, machines, scenario.Horizon, cancellation);
        ImmutableArray<string> hunted = MonitorsThatHold(schedules.Faultless);

        // The first half of the budget goes to the gentlest faults, since a violation by those says most.
        string[] gentle = [.. Kinds.Distinct().Where(name => FaultKind.Named(name).Hunt == HuntPolicy.First)];
        Scenario Attempt(int number) => scenario with
        {
            Faults = schedules.Draw(
                new Dice(scenario.Seed, number, "hunt"), 2 * number < Budget && gentle.Length > 0 ? gentle : Kinds),
        };

        int searched = 0;
        int undecided = 0;
        MonitorResult? violation = null;
        foreach (RunResult run in machines.RunAll(
            Enumerable.Range(0, Budget).Select(number => new RunRequest(Attempt(number))), cancellation))
        {
            Progress((double)++searched / Budget);
            MonitorResult[] verdicts = [.. run.Monitors.Where(each => hunted.Contains(each.Name))];
            violation = verdicts.Where(each => each.Verdict == Verdict.Violated).MinBy(each => each.Round);
            if (violation is not null)
            {
                break;
            }

            undecided += verdicts.Any(each => each.Verdict == Verdict.Undecided) ? 1 : 0;
        }

        Counterexample? found =
            violation is null ? null : new Shrinker(machines, cancellation).Shrink(Attempt(searched - 1), violation);
        return new HuntResult(hunted, searched, undecided, found);
    }

    // It takes runs at several horizons, so no monitor of one run could judge it.
    private HuntResult SearchForLinearRegret(IRunner machines, CancellationToken cancellation)
    {
        const string Name = Refutation.RegretFlattens;
        if (Monitors.Distinct().Count() > 1)
        {
            throw new InputException($"{Name} is hunted alone, without other monitors");
        }

        RefutationResult result = new Refutation(scenario, Name, machines)
        {
            FaultKinds = Kinds,
            Budget = Budget,
            Progress = Progress,
        }.Run(cancellation);
        if (result.Schedules == 0)
        {
            throw new InputException($"{Name} does not hold even without faults "
                + $"({result.Breach?.Account[0].TrimEnd('.') ?? result.Doubt}), so there is nothing to hunt");
        }

        return new([Name], result.Schedules, result.Undecided, result.Breach is not { } breach ? null : new(
            breach.Scenario,
            new(Name, Verdict.Violated, scenario.Horizon, breach.Who, breach.Account[0].TrimEnd('.')),
            result.ShrinkingTries));
    }

    private ImmutableArray<string> MonitorsThatHold(RunResult faultless)
    {
        string[] known = [.. faultless.Monitors.Select(monitor => monitor.Name)];
        if (Monitors.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{scenario.Protocol.Name} has no monitor {UserText.Show(unknown)}; "
                + Spelling.Hint(unknown, [.. known, Refutation.RegretFlattens]));
        }

        MonitorResult[] asked =
            [.. faultless.Monitors.Where(monitor => Monitors.Count == 0 || Monitors.Contains(monitor.Name))];
        ImmutableArray<string> holding =
            [.. asked.Where(monitor => monitor.Verdict == Verdict.Holds).Select(monitor => monitor.Name)];
        MonitorResult? failing = asked.FirstOrDefault(monitor => monitor.Verdict != Verdict.Holds);
        return failing is not null && (holding.IsEmpty || Monitors.Count > 0)
            ? throw new InputException(
                $"{failing.Name} does not hold even without faults ({failing.What}), so there is nothing to hunt")
            : holding;
    }
}
