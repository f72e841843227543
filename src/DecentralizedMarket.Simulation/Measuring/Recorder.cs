using DecentralizedMarket.Matching;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Monitors;

namespace DecentralizedMarket.Simulation.Measuring;

/// <summary>
/// Takes the measurements of one run, and tells its listeners what happened. Its memory does not grow with the horizon.
/// </summary>
internal sealed partial class Recorder
{
    private readonly RunPlan plan;
    private readonly RegretAccumulator regret;
    private readonly StabilityCheck stability;
    private readonly AbsenceTracker absences;
    private readonly Milestones milestones = new();
    private readonly RunMonitor[] monitors;
    private readonly MeasureRecorder[] measures;
    private readonly AdversaryHost[] adversaries;
    private readonly StopRecorder? stops;
    private readonly VisitFilter? visits;
    private readonly RunListener[] roundListeners;
    private readonly EventAnnouncer events;
    private readonly List<CurvePoint> curve = [];
    private readonly Queue<int> curveRounds;
    private readonly int progressStride;
    private int nextProgress;
    private int unstableRounds;

    public Recorder(RunPlan plan)
    {
        this.plan = plan;
        Market market = plan.Market;
        PluggedListeners plugged = plan.Listeners;
        RoundRecord = new RoundRecord(market.PlayerCount, market.ArmCount);
        Digest = new Digest(market.PlayerCount);
        regret = new RegretAccumulator(market);
        stability = new StabilityCheck(market.Preferences);
        absences = new AbsenceTracker(market);
        stops = plan.Protocol.Stops ? new StopRecorder(market.PlayerCount) : null;
        visits = plan.Protocol.VisitRounds(plan.Rules) is { } isVisit ? new(isVisit, market.PlayerCount) : null;
        monitors = [.. BuiltInMonitors.For(plan.Protocol, absences), .. plugged.Monitors];
        Array.ForEach(monitors, monitor => monitor.Begin(plan.Request.Scenario, market));
        Array.ForEach(plugged.Measures, measure => measure.Begin(plan.Request.Scenario, market));
        measures = [.. plugged.Measures.Select(measure => new MeasureRecorder(measure))];
        adversaries = [.. plan.Faults.Adaptive.Zip(
            plugged.Adversaries, (fault, adversary) => new AdversaryHost(plan, fault, adversary, RoundRecord))];
        RunListener?[] all = [.. monitors, .. plugged.Measures, .. plugged.Adversaries, plan.Request.Listener];
        roundListeners = [.. all.OfType<RunListener>()];
        events = new EventAnnouncer(plan, [absences, milestones, .. roundListeners]);
        curveRounds = new(plan.Request.CurveRounds.Where(round => round >= 1).Distinct().Order());
        nextProgress = progressStride = Math.Max(1, 50_000 / (market.PlayerCount + market.ArmCount));
    }

    public RoundRecord RoundRecord { get; }

    public Digest Digest { get; }

    public int Round { get; private set; }

    public int SettledAt { get; private set; }

    public bool IsStable { get; private set; }

    public bool IsVisiting => visits?.IsVisiting == true;

    public bool HasAdversaries => adversaries.Length > 0;

    /// <summary>Takes a host's events. Those of one host must come in the order in which they happened.</summary>
    public void Take(RunEvent[]? happened)
    {
        if (happened is not null)
        {
            events.Take(happened);
        }
    }

    /// <summary>Takes what a host would stop the run with after this pass.</summary>
    public void Take(Recommendation? recommendation)
    {
        if (recommendation is not null)
        {
            stops?.Take(recommendation);
        }
    }

    /// <summary>
    /// What the adversaries strike in the next round, whose proposals are in <see cref="RoundRecord"/>.
    /// </summary>
    public IEnumerable<FaultOrder> AskAdversaries() =>
        HasAdversaries ? adversaries.SelectMany(adversary => adversary.Act(Round + 1)) : [];

    /// <summary>A pass follows the last round closed.</summary>
    public void BeginPass() => events.AdvancePlatform(Round);

    /// <summary>Whether the run stops, now that everybody has ended the pass.</summary>
    public bool EndPass() => stops?.EndPass() == true;

    /// <summary>Measures the round in <see cref="RoundRecord"/>.</summary>
    public void CloseRound()
    {
        Digest.Add(RoundRecord);
        Close(isStable: null);
    }

    public RunResult Finish(IReadOnlyList<FinalReport> reports)
    {
        foreach (FinalReport report in reports)
        {
            Take(report.Events);
        }

        events.AdvancePlatform(Round);
        events.Announce();

        // A stopped run keeps its totals to the horizon, or a mean over runs would be of the slow ones alone.
        while (curveRounds.TryDequeue(out int due) && due <= plan.Rules.Horizon)
        {
            Sample(due);
        }

        RunResult result = Summarize(reports);
        return result with { Measures = [.. measures.Select(measure => measure.Finish(result))] };
    }

    /// <param name="isStable">Whether the round's matching is stable, if that is known.</param>
    private void Close(bool? isStable)
    {
        int round = ++Round;
        if (regret.Add(round, RoundRecord) || round == 1)
        {
            SettledAt = round;
            IsStable = isStable ?? stability.IsStable(RoundRecord.Matching);
        }

        if (Weight > 1)
        {
            regret.Adjust(Weight - 1);
        }

        unstableRounds += IsStable ? 0 : Weight;
        stops?.Count(RoundRecord, Weight);
        visits?.Add(round, RoundRecord.Matching);
        foreach (AdversaryHost adversary in adversaries)
        {
            adversary.Settle();
        }

        if (events.HasEvents)
        {
            events.Announce();
        }

        TellListeners();

        if (curveRounds.TryPeek(out int due) && due == round)
        {
            Sample(curveRounds.Dequeue());
        }

        if (round >= nextProgress)
        {
            nextProgress = round + progressStride;
            plan.Request.Progress?.Invoke(round);
        }
    }

    private void TellListeners()
    {
        RunListener? busy = null;
        try
        {
            foreach (RunListener listener in roundListeners)
            {
                (busy = listener).OnRound(new RoundView(this));
            }
        }
        catch (Exception failure) when (PluggedListeners.TitleOf(busy) is { } title)
        {
            throw RunFailedException.From(failure, title, Round);
        }
    }

    private RunResult Summarize(IReadOnlyList<FinalReport> reports)
    {
        var totals = new ReportTotals(plan, reports);
        Stop? stop = stops?.Finish(Round, absences.StabilityAmongRemaining ?? stability);

        // If the last tenth has only visits, the rounds before it must not pass for a rest.
        VisitFilter? rest = visits?.LastRound >= Math.Max(1, RunResult.LastTenthOf(Round)) ? visits : null;
        ReadOnlySpan<int> final = rest is null ? RoundRecord.Matching : rest.Matching;
        var ending = new Ending([.. final], rest?.SettledAt ?? SettledAt, totals.LastFaultRound, totals.Hindrances)
        {
            Stop = stop,
        };
        return new RunResult
        {
            Run = plan.Request.Run,
            Horizon = Round,
            FinalMatching = ending.Matching,
            IsStable = stability.IsStable(final),
            BlockingPairs = stability.CountBlockingPairs(final),
            SettledAt = SettledAt,
            SettledOutsideVisitsAt = rest?.SettledAt,
            UnstableRounds = unstableRounds,
            Digest = Digest.ToString(stop?.Recommendation),
            Players =
                [.. Enumerable.Range(0, plan.Market.PlayerCount).Select(player => ResultOf(player, rest))],
            BytesSent = reports.Sum(each => each.Bytes),
            BytesSentByPlayer = [.. totals.BytesOfPlayers],
            Messages = totals.Messages,
            CustomMessages = totals.CustomMessages,
            FaultFirings = totals.Firings,
            BudgetsSpent = BudgetsSpent(),
            Monitors = [.. monitors.Select(monitor => monitor.End(ending))],
            Gone = [.. absences.Gone],
            IsStableAmongRemaining = absences.StabilityAmongRemaining?.IsStable(final),
            Hindrance = totals.Hindrances.MaxBy(each => each.IsStalling ? double.PositiveInfinity : each.SamplesNeeded),
            Stop = stop,
            Curve = [.. curve],
            Milestones = curve.Count == 0 ? [] : milestones.All,
        };
    }

    private PlayerResult ResultOf(int player, VisitFilter? rest) => rest is null
        ? regret.ResultOf(player, Round)
        : regret.ResultOf(player, Round) with { HeldSince = rest.HeldSince(player) };

    private ImmutableArray<double?> BudgetsSpent()
    {
        double?[] spent = new double?[HasAdversaries ? plan.Request.Scenario.Faults.Length : 0];
        Array.ForEach(adversaries, adversary => spent[adversary.Fault] = adversary.Spent);
        return [.. spent];
    }

    private void Sample(int sampledRound)
    {
        curve.Add(new(
            sampledRound,
            unstableRounds,
            stability.CountBlockingPairs(RoundRecord.Matching),
            [.. Enumerable.Range(0, plan.Market.PlayerCount).Select(player => regret.Sample(player, Round))]));
        foreach (MeasureRecorder measure in measures)
        {
            measure.Sample(sampledRound, new RoundView(this));
        }
    }
}
