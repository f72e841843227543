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
    private readonly PresentRegret? presentRegret;
    private readonly DisruptionRecorder? disruptions;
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
    private StabilityCheck stability;
    private int lastRoundOfMarket;
    private int nextProgress;
    private int unstableRounds;

    public Recorder(RunPlan plan)
    {
        this.plan = plan;
        Market market = Market = plan.Market;
        Scenario scenario = plan.Request.Scenario;
        lastRoundOfMarket = plan.Timeline.LastRoundLike(1);
        PluggedListeners plugged = plan.Listeners;
        RoundRecord = new RoundRecord(market.PlayerCount, market.ArmCount);
        Digest = new Digest(market.PlayerCount);
        regret = new RegretAccumulator(market);
        stability = new StabilityCheck(market.Preferences);
        absences = new AbsenceTracker(market);
        presentRegret = scenario.HasOutages ? new(absences.Present) : null;
        disruptions = scenario.HasOutages || scenario.HasChanges ? new(plan) : null;
        stops = plan.Protocol.Stops ? new StopRecorder(market.PlayerCount) : null;
        visits = plan.Protocol.VisitRounds(plan.Rules) is { } isVisit ? new(isVisit, market.PlayerCount) : null;
        monitors = [.. BuiltInMonitors.For(plan.Protocol, absences), .. plugged.Monitors];
        Array.ForEach(monitors, monitor => monitor.Begin(scenario, plan.Timeline));
        Array.ForEach(plugged.Measures, measure => measure.Begin(scenario, market));
        measures = [.. plugged.Measures.Select(measure => new MeasureRecorder(measure))];
        adversaries = [.. plan.Faults.Adaptive.Zip(
            plugged.Adversaries, (fault, adversary) => new AdversaryHost(plan, fault, adversary, RoundRecord))];
        RunListener?[] all = [.. monitors, .. plugged.Measures, .. plugged.Adversaries, plan.Request.Listener];
        roundListeners = [.. all.OfType<RunListener>()];
        RunListener?[] ofEvents = [absences, disruptions, milestones, .. roundListeners];
        events = new EventAnnouncer(plan, [.. ofEvents.OfType<RunListener>()]);
        curveRounds = new(plan.Request.CurveRounds.Where(round => round >= 1).Distinct().Order());
        nextProgress = progressStride = Math.Max(1, 50_000 / (market.PlayerCount + market.ArmCount));
    }

    public RoundRecord RoundRecord { get; }

    public Digest Digest { get; }

    public int Round { get; private set; }

    public int SettledAt { get; private set; }

    /// <summary>The true market of the last round closed.</summary>
    public Market Market { get; private set; }

    /// <summary>The last round in which the market changed, or 0.</summary>
    public int MarketChangedAt { get; private set; }

    public Stability Stability { get; private set; }

    public bool IsVisiting => visits?.IsVisiting == true;

    public bool HasAdversaries => adversaries.Length > 0;

    public IReadOnlyList<CurvePoint> Curve => curve;

    public IReadOnlySet<Party> Away => absences.Away;

    public Earnings EarningsOf(int player) => regret.ResultOf(player, Round).Earnings;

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
        Close(known: null);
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

    /// <param name="known">How stable the round's matching is, if that is known.</param>
    private void Close(Stability? known)
    {
        int round = ++Round;
        if (round > lastRoundOfMarket)
        {
            FollowMarket();
        }

        SettledAt = regret.Add(round, RoundRecord) || round == 1 ? round : SettledAt;
        bool hasChanged = SettledAt == round || MarketChangedAt == round;
        if (hasChanged)
        {
            Stability = known ?? new(stability.IsStable(RoundRecord.Matching), AmongPresent: false);
        }

        if (Weight > 1)
        {
            regret.Adjust(Weight - 1);
        }

        unstableRounds += Stability.InMarket ? 0 : Weight;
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

        if (disruptions is not null && known is null)
        {
            JudgeAmongPresent(hasChanged);
            disruptions.Add(round, IsVisiting ? null : Stability.AmongPresent);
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

    private void FollowMarket()
    {
        Market = plan.Timeline.In(Round);
        (MarketChangedAt, lastRoundOfMarket) = (Round, plan.Timeline.LastRoundLike(Round));
        stability = new StabilityCheck(Market.Preferences);
        regret.Follow(Round, Market);
        absences.Follow(Market);
        Array.ForEach(roundListeners, listener => listener.Follow(Market));
    }

    // Who is present is known only once the round's events have been announced.
    private void JudgeAmongPresent(bool hasChanged)
    {
        Submarket present = absences.Present;
        if (presentRegret?.Follow(Round, present) == true || hasChanged)
        {
            Stability = Stability with
            {
                AmongPresent = present.IsWhole ? Stability.InMarket : present.Stability.IsStable(RoundRecord.Matching),
            };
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

    private void Sample(int sampledRound)
    {
        curve.Add(new(
            sampledRound,
            unstableRounds,
            stability.CountBlockingPairs(RoundRecord.Matching),
            [.. Enumerable.Range(0, Market.PlayerCount).Select(player => regret.Sample(player, Round))
                .Select((sample, player) => sample with { Earnings = WithPresent(sample.Earnings, player) })]));
        foreach (MeasureRecorder measure in measures)
        {
            measure.Sample(sampledRound, new RoundView(this));
        }
    }
}

/// <summary>
/// Whether a matching is stable in its round's market, and, if that is measured, among those present.
/// </summary>
internal readonly record struct Stability(bool InMarket, bool AmongPresent);
