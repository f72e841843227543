using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations.Checks;

/// <summary>The verdict on one run, after any further runs that it took.</summary>
/// <param name="Request">The run, at the horizon T.</param>
/// <param name="Runs">Its results at rising horizons.</param>
/// <param name="Result">The verdict, with what was seen or why there is no telling.</param>
internal sealed record Decision(RunRequest Request, ImmutableArray<RunResult> Runs, MonitorResult Result)
{
    /// <summary>The request of the last of those runs.</summary>
    public RunRequest Last { get; init; } = Request;

    public Verdict Verdict => Result.Verdict;
}

/// <summary>
/// A claim that each run either upholds or violates. A sound protocol may violate it by chance, in a share δ of its
/// runs, so a suspect is played on fresh seeds until it is clear whether it does so more often.
/// </summary>
internal abstract class RunCheck(SearchRunner runner) : ClaimCheck(runner)
{
    // Of the pairs of runs that differ, the share in which it is the one with faults that fails, if they are to blame.
    private const double BlamedShare = 0.9;

    // After so many runs, a test is given up if its further runs have taken so many times the longest allowed.
    private const int FewestRuns = 24;
    private const double MostReaches = 8;

    // Fresh seeds lie this far from those of the cases.
    private const int FirstFreshSeed = 1 << 30;

    /// <summary>The share of runs that may violate it, or null for the protocol's own.</summary>
    public double? Delta { get; init; }

    /// <summary>Whether the faults of a scenario were searched for, and so must be shown to matter.</summary>
    public bool BlamesFaults { get; init; }

    public sealed override Judgement Confirm(Screening suspect, int attempt)
    {
        Decision own = Decide(suspect);
        if (own.Verdict != Verdict.Violated)
        {
            return new(null, own.Result.What);
        }

        Runner.RequireRepeat(own.Request);
        if (BlamesFaults && !suspect.Scenario.Faults.IsEmpty)
        {
            Decision control = Control(own);
            switch (control.Verdict)
            {
                case Verdict.Holds:
                    return IsInvariant(own) || IsBeyondChance(own) ? new(BreachOf(own)) : TestBlame(own, attempt);
                case Verdict.Undecided:
                    return new(null, $"even without faults, {control.Result.What}");
                default:
                    own = control;
                    break;
            }
        }

        return IsInvariant(own) ? new(BreachOf(own)) : TestRate(own, attempt);
    }

    // That faults are to blame is known by now. Fewer of them may well strike on this seed alone.
    public sealed override Judgement ConfirmSimpler(Screening simpler, int attempt)
    {
        if (!BlamesFaults || simpler.Scenario.Faults.IsEmpty)
        {
            return Confirm(simpler, attempt);
        }

        Decision own = Decide(simpler);
        return own.Verdict == Verdict.Violated && Control(own).Verdict == Verdict.Holds ? new(BreachOf(own)) : default;
    }

    /// <summary>The verdict on each run. One that is open is played again at longer horizons.</summary>
    /// <param name="requests">The runs.</param>
    /// <param name="monitor">The one monitor to go by, or null for all that are searched.</param>
    protected Decision[] Decide(IReadOnlyList<RunRequest> requests, string? monitor)
    {
        Decision[] decisions = [.. requests.Select(request => new Decision(request, [], new("", Verdict.Undecided)))];
        Judge[] judges = [.. requests.Select(request => new Judge(request.Scenario))];
        List<(int Place, int Horizon)> open = [.. requests.Select((each, place) => (place, each.Scenario.Horizon))];
        while (open.Count > 0)
        {
            RunRequest[] asked = [.. open.Select(each => At(requests[each.Place], each.Horizon))];
            List<(int, int)> stillOpen = [];
            foreach (((int place, _), RunRequest last, RunResult run) in open.Zip(asked, Runner.PlayAll(asked)))
            {
                Decision sofar = decisions[place] with { Runs = decisions[place].Runs.Add(run), Last = last };
                (MonitorResult result, int? next) = Assess(sofar, judges[place], monitor);
                decisions[place] = sofar with { Result = result };
                if (next is { } horizon)
                {
                    stillOpen.Add((place, horizon));
                }
            }

            open = stillOpen;
        }

        return decisions;
    }

    /// <summary>The same run at another horizon.</summary>
    protected virtual RunRequest At(RunRequest request, int horizon) =>
        request with { Scenario = request.Scenario with { Horizon = horizon } };

    /// <summary>The verdict by the runs so far, and the horizon of a further one if that is needed.</summary>
    protected abstract (MonitorResult Result, int? Next) Assess(Decision sofar, Judge judge, string? monitor);

    /// <summary>Whether not even bad luck could lead a sound protocol to this violation.</summary>
    protected virtual bool IsInvariant(Decision violation) => false;

    /// <summary>Whether the estimates of this run were good, so that its noise is not what led it astray.</summary>
    protected virtual bool IsBeyondChance(Decision violation) => false;

    protected abstract Breach BreachOf(Decision violation);

    /// <summary>A sentence on what the verdict takes for granted, or none.</summary>
    protected IEnumerable<string> Assumption(Decision violation)
    {
        if (violation.Runs[^1].Outlook.Pending is not (Pending.Nothing or Pending.Doubt) && violation.Runs.Length > 1
            && !(BlamesFaults && !violation.Request.Scenario.Faults.IsEmpty)
            && LearningTime.IsAssumed(violation.Request.Scenario))
        {
            yield return "The time to learn is assumed. A protocol that is meant to take longer declares LearningTime, "
                + "or in Python learning_time.";
        }
    }

    protected Judgement TestRate(Decision seen, int attempt)
    {
        Scenario scenario = seen.Request.Scenario;
        var test = RateTest.Of(DeltaOf(scenario), attempt);
        string? whyUndecided = null;
        foreach (Scenario[] some in FreshSeeds(scenario, attempt, () => test.IsOver))
        {
            foreach (Decision fresh in Decide([.. some.Select(each => new RunRequest(each))], seen.Result.Name))
            {
                test.Add(fresh.Verdict);
                whyUndecided ??= fresh.Verdict == Verdict.Undecided ? fresh.Result.What : null;
            }
        }

        string share = $"on fresh seeds it fails in {test.Failures:N0} of {Words.Count(test.Runs, "run")}";
        if (test.IsExcessive)
        {
            return Confirmed(seen, $"{share}, where chance allows {Words.Amount(100 * DeltaOf(scenario))}%");
        }

        if (test.IsWithin)
        {
            return new(null) { IsDismissed = true };
        }

        string rest = test.Undecided == 0 ? ", too few to tell" : $", and in {test.Undecided:N0} more {whyUndecided}";
        return new(null, $"{seen.Result.What}, but {share}{rest}");
    }

    // Few at first, since a plain bug shows in a handful. The sizes are fixed, so workers change nothing.
    private IEnumerable<Scenario[]> FreshSeeds(Scenario scenario, int attempt, Func<bool> isOver)
    {
        int first = unchecked(FirstFreshSeed + (attempt * RateTest.MostRuns));
        double mostRounds = Runner.Rounds + (MostReaches * new Judge(scenario).Reach);
        for (int done = 0; done < RateTest.MostRuns && !isOver();)
        {
            if (done >= FewestRuns && Runner.Rounds - ((double)done * scenario.Horizon) > mostRounds)
            {
                yield break;
            }

            int size = Math.Min(Math.Clamp(done / 8 * 2, 2, 16), RateTest.MostRuns - done);
            yield return [.. Enumerable.Range(done, size).Select(step => scenario.WithOtherSeeds(first + step))];
            done += size;
        }
    }

    private double DeltaOf(Scenario scenario) => Delta ?? scenario.Protocol.Delta;

    private Judgement Confirmed(Decision violation, string evidence)
    {
        Breach breach = BreachOf(violation);
        return new(breach with { Account = breach.Account.Add($"It is no fluke: {evidence}.") });
    }

    private Decision Decide(Screening suspect) => Decide([new(suspect.Scenario with { Runs = 1 })], suspect.Monitor)[0];

    private Decision Control(Decision own) =>
        Decide([new(own.Request.Scenario with { Faults = [] })], own.Result.Name)[0];

    // Lost answers only select other samples, so what fails by chance fails under some faults too. They are blamed if
    // runs with them fail more often than chance allows, and than the same runs without.
    private Judgement TestBlame(Decision seen, int attempt)
    {
        Scenario scenario = seen.Request.Scenario;
        var aim = new FaultAim(scenario, Runner);
        var rate = RateTest.Of(DeltaOf(scenario), attempt);
        var blame = new RateTest(allowed: 0.5, BlamedShare, RateTest.RiskOf(attempt));
        foreach (Scenario[] some in FreshSeeds(scenario, attempt, () => rate.IsExcessive ? blame.IsOver : rate.IsOver))
        {
            foreach (Decision fresh in Decide([.. some.Select(aim.OnSeedOf)], seen.Result.Name))
            {
                rate.Add(fresh.Verdict);
                if (fresh.Verdict != Verdict.Undecided && Control(fresh).Verdict is var without
                    && without != Verdict.Undecided && without != fresh.Verdict)
                {
                    blame.Add(fresh.Verdict);
                }
            }
        }

        string share = $"aimed anew on fresh seeds, such faults broke {rate.Failures:N0} of {rate.Runs:N0} runs";
        if (rate.IsExcessive && blame.IsExcessive)
        {
            return Confirmed(seen, share);
        }

        return rate.IsWithin
            ? new(null) { IsDismissed = true }
            : new(null, $"{seen.Result.What}, but {share}, which does not show that they are to blame");
    }
}
