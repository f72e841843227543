using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Monitors;
using DecentralizedMarket.Simulation.Recording;
using DecentralizedMarket.Studies.Refutations.Search;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations.Checks;

/// <summary>The claim that some monitors are not violated.</summary>
internal sealed class MonitorCheck(Scenario given, IReadOnlyList<string> names, SearchRunner runner) : RunCheck(runner)
{
    private readonly HashSet<string> invariants =
        [.. MonitorsOf(given).Where(monitor => monitor.IsInvariant).Select(monitor => monitor.Name)];

    /// <summary>Those that listen to the scenario's runs.</summary>
    public static IEnumerable<RunMonitor> MonitorsOf(Scenario scenario) =>
    [
        .. BuiltInMonitors.For(scenario.Protocol, new AbsenceTracker(scenario.Market), commits: false),
        .. scenario.Monitors.Select(create => create()),
    ];

    // Any gaps may show a violation of another monitor, but the target is decided only once the market is learned.
    public override double? LearningDeadline(Scenario scenario) =>
        names.Contains(TargetMonitor.Title)
            ? Extended(scenario, 1.0 * Judge.Factor * Judge.Factor * scenario.Horizon)
            : null;

    public override bool HasTime(Scenario scenario) => true;

    public override Screening[] Screen(IReadOnlyList<Scenario> scenarios, Screening? parent) =>
        [.. scenarios.Zip(PlayOnce(scenarios), (scenario, run) => Screen(scenario, run, parent?.Monitor))];

    public override double LeastNearnessAfter(Screening find) => Math.Floor(2 * find.Nearness) / 2;

    public override Judgement TestAlone(Scenario scenario)
    {
        IEnumerable<RunRequest> requests =
            Enumerable.Range(0, scenario.Runs).Select(run => new RunRequest(scenario, run));
        string? whyUndecided = null;
        foreach (Decision decision in requests.Chunk(Trials.BatchSize).SelectMany(some => Decide(some, monitor: null)))
        {
            if (decision.Verdict == Verdict.Violated)
            {
                Runner.RequireRepeat(decision.Request);
                return new(BreachOf(decision));
            }

            whyUndecided ??= decision.Result.What;
        }

        return new(null, whyUndecided);
    }

    protected override (MonitorResult Result, int? Next) Assess(Decision sofar, Judge judge, string? monitor)
    {
        RunResult run = sofar.Runs[^1];
        Outlook? earlier = sofar.Runs.Length > 1 ? sofar.Runs[^2].Outlook : null;
        MonitorResult result = Worst(run, earlier is null ? monitor : TargetMonitor.Title);
        if (!MaySettle(result, run))
        {
            return (result, null);
        }

        // Past the learning time, a rest through three quarters of a run says as much as a run four times as long.
        string? whyOpen = result.What;
        if (earlier is not null)
        {
            bool hasRested = run.Outlook.Pending == Pending.Undeclared && run.SettledAt <= run.Horizon / Judge.Factor;
            whyOpen = hasRested ? judge.WhyOpen(run.Outlook) : judge.WhyOpen(earlier, run.Outlook);
        }

        if (whyOpen is not null)
        {
            return (result with { What = whyOpen }, judge.NextHorizon(earlier, run.Outlook));
        }

        int round = run.IsSettled && run.Outlook.Pending != Pending.Stop ? run.SettledAt : run.Horizon;
        return (result with { Verdict = Verdict.Violated, Round = round, What = MissForGood(earlier!, run, judge) },
            null);
    }

    protected override bool IsInvariant(Decision violation) => invariants.Contains(violation.Result.Name);

    protected override bool IsBeyondChance(Decision violation) =>
        violation.Runs[^1].Monitors.Any(monitor => monitor is { Name: BoundsMonitor.Title, Verdict: Verdict.Holds });

    protected override Breach BreachOf(Decision violation)
    {
        (Scenario scenario, MonitorResult result) = (violation.Request.Scenario, violation.Result);
        bool tookFurtherRuns = violation.Runs.Length > 1;
        string run = scenario.Runs > 1 ? $" of run {violation.Request.Run}" : "";
        string when = tookFurtherRuns
            ? $"At a horizon of {violation.Last.Scenario.Horizon:N0} rounds{run}"
            : $"In round {result.Round:N0}{run}";
        return new(scenario, result.Who, [$"{when}, {result.What}.", .. Assumption(violation)])
        {
            Violation = result,
            Shown = violation.Last,
            TookFurtherRuns = tookFurtherRuns,
        };
    }

    private static string MissForGood(Outlook earlier, RunResult later, Judge judge) => later.Outlook.Pending switch
    {
        Pending.Stop => $"the protocol has not stopped, although {judge.Ample:N0} rounds are ample to learn",
        Pending.Doubt when later.Outlook.LastProgress > earlier.Round =>
            $"{later.Outlook.Reason}, although the protocol declares that {judge.Ample:N0} rounds are ample",
        Pending.Doubt => $"{later.Outlook.Reason}, but since round {earlier.Round:N0} nobody has decided anything or "
            + "had a sample that it lacks",
        _ => $"the market is off its target, although {judge.Ample:N0} rounds are ample to learn",
    };

    // Under faults the run without them was quick, so a wait for the whole learning time is rare and worth its cost.
    private double? Affordable(Scenario scenario) => BlamesFaults ? null : LearningDeadline(scenario);

    // A protocol that never commits is not meant to rest on its target, so no horizon would show that it fails to.
    private bool MaySettle(MonitorResult result, RunResult run) =>
        result is { Name: TargetMonitor.Title, Verdict: Verdict.Undecided }
        && run.Outlook.Pending is not (Pending.Visits or Pending.Nothing)
        && (given.Protocol.Stops || given.Protocol.Promises.HasFlag(Promises.Commits));

    private Screening Screen(Scenario scenario, RunResult run, string? monitor)
    {
        MonitorResult result = Worst(run, monitor);
        if (result.Verdict == Verdict.Holds)
        {
            // A monitor has no degrees. The longer a market is in turmoil and still comes out, the more can go wrong.
            return new(scenario, BelowOne((double)run.UnstableRounds / run.Horizon));
        }

        if (result.Verdict == Verdict.Violated)
        {
            return new(scenario, Screening.Clear) { Monitor = result.Name };
        }

        // Only doubts that have come to a halt can be settled before the learning time, which may be out of reach.
        Outlook outlook = run.Outlook;
        bool isSlow = outlook.Pending == Pending.Doubt && outlook.LastProgress > 0.9 * run.Horizon;
        bool needsTime =
            isSlow || outlook.Pending is Pending.Undeclared or Pending.Stop or Pending.LearningTime;
        if (!MaySettle(result, run) || (needsTime && LearningTime.Of(scenario) > Affordable(scenario)))
        {
            return new(scenario, 0) { WhyUndecided = result.What };
        }

        bool rests = outlook.Pending switch
        {
            Pending.Doubt => !isSlow,
            Pending.Stop => false,
            _ => run.IsSettled,
        };

        // The more time it has had for its market, the less likely it is only slow, and the cheaper that is to settle.
        double nearness = (rests ? Screening.Resting : Screening.Moving)
            + (0.49 * BelowOne(scenario.Horizon / Math.Max(1, LearningTime.Of(scenario))));
        return new(scenario, nearness) { Monitor = result.Name };
    }

    // The first violation, or else what is undecided. Missed bounds are most often chance, and must not hide the rest.
    private MonitorResult Worst(RunResult run, string? only) => run.Monitors
        .Where(monitor => only is null ? names.Contains(monitor.Name) : monitor.Name == only)
        .OrderBy(monitor => monitor.Verdict != Verdict.Violated)
        .ThenBy(monitor => monitor.Verdict != Verdict.Undecided)
        .ThenBy(monitor => monitor.Name == BoundsMonitor.Title)
        .ThenBy(monitor => monitor.Round)
        .First();
}
