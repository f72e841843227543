using DecentralizedMarket.Experiments;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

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

    /// <summary>The monitors to hunt, or empty for all that hold without faults.</summary>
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
        return Search(runner ?? own!, cancellation);
    }

    private HuntResult Search(IRunner machines, CancellationToken cancellation)
    {
        var listener = new FaultlessListener(hasCustomMessages: scenario.Protocol.Messages.Count > 0);
        RunResult faultless = machines.RunHere(new RunRequest(scenario) { Listener = listener }, cancellation);
        ImmutableArray<string> hunted = MonitorsThatHold(faultless);
        int[] decisionRounds = [.. listener.DecisionRounds.Union(faultless.Stop is { } stop ? [stop.Round] : [])];
        MessageRoute[] messages =
            [.. RandomFaults.MessagesOf(scenario).Where(route => IsWorthStriking(route, faultless))];

        // A fault that begins after the protocol has stopped strikes nothing.
        Scenario played = scenario with { Horizon = Math.Max(1, faultless.Horizon) };

        // The first half of the budget goes to the gentlest faults, since a violation by those says most.
        string[] gentle = [.. Kinds.Distinct().Where(name => FaultKind.Named(name).Hunt == HuntPolicy.First)];
        Scenario Attempt(int number) => scenario with
        {
            Faults = new RandomFaults(played, messages, decisionRounds, new Dice(scenario.Seed, number, "hunt"))
            {
                NextSendRound = listener.NextSendRound,
            }.Schedule(2 * number < Budget && gentle.Length > 0 ? gentle : Kinds),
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

    // A protocol with messages of its own may have passes and no use for claims and notices.
    private static bool IsWorthStriking(MessageRoute route, RunResult faultless) =>
        faultless.CustomMessages.IsEmpty || !route.IsInPass
        || faultless.Messages.Claims + faultless.Messages.Notices > 0;

    private ImmutableArray<string> MonitorsThatHold(RunResult faultless)
    {
        string[] known = [.. faultless.Monitors.Select(monitor => monitor.Name)];
        if (Monitors.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{scenario.Protocol.Name} has no monitor {UserText.Show(unknown)}; {Spelling.Hint(unknown, known)}");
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
