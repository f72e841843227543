using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation.Recording;

/// <summary>
/// Shows each round of a run to the parts that measure it, and to its listeners. Its memory does not grow with the
/// horizon.
/// </summary>
internal sealed class Recorder
{
    private readonly RunPlan plan;
    private readonly PresentRegret? presentRegret;
    private readonly EventAnnouncer events;
    private readonly int progressStride;
    private int nextProgress;
    private bool isStableAmongPresent;

    public Recorder(RunPlan plan)
    {
        this.plan = plan;
        (Market market, Scenario scenario) = (plan.Market, plan.Request.Scenario);
        RoundRecord = new RoundRecord(market.PlayerCount, market.ArmCount);
        Digest = new Digest(market.PlayerCount);
        History = new MatchingHistory(plan);
        Absences = new AbsenceTracker(market);
        Curve = new CurveRecorder(plan.Request);
        presentRegret = scenario.HasOutages ? new(Absences.Present) : null;
        Disruptions = scenario.HasOutages || scenario.HasChanges ? new(plan) : null;
        Stops = plan.Declared.Stops ? new StopRecorder(market.PlayerCount) : null;
        Outlook = new OutlookRecorder(plan, History);
        Listeners = new Listeners(plan, Absences, RoundRecord, Outlook);
        RunListener?[] ofEvents = [Absences, Disruptions, Milestones, .. Listeners.All];
        events = new EventAnnouncer(plan, [.. ofEvents.OfType<RunListener>()]);
        progressStride = Math.Max(1, 50_000 / (market.PlayerCount + market.ArmCount));
        nextProgress = progressStride;
    }

    /// <summary>The round under way, or the last one.</summary>
    public RoundRecord RoundRecord { get; }

    public Digest Digest { get; }

    public MatchingHistory History { get; }

    public AbsenceTracker Absences { get; }

    public CurveRecorder Curve { get; }

    public Milestones Milestones { get; } = new();

    /// <summary>Null in a scenario without outages or changes.</summary>
    public DisruptionRecorder? Disruptions { get; }

    /// <summary>Null under a protocol that never stops.</summary>
    public StopRecorder? Stops { get; }

    public OutlookRecorder Outlook { get; }

    public Listeners Listeners { get; }

    /// <summary>The last round closed.</summary>
    public int Round => History.Round;

    /// <summary>Whether the leap engine skipped that round.</summary>
    public bool IsSkipped { get; private set; }

    /// <summary>How many rounds it has skipped in all.</summary>
    public int SkippedRounds { get; private set; }

    public bool IsVisiting => History.Visits is { IsVisiting: true };

    public Stability Stability => new(History.IsStable, isStableAmongPresent);

    /// <summary>Takes a host's event. Those of one host must come in the order in which they happened.</summary>
    public void Take(RunEvent happened) => events.Take(happened);

    /// <summary>Takes some of a host's events, or with null none.</summary>
    public void Take(RunEvent[]? happened)
    {
        foreach (RunEvent each in happened.AsSpan())
        {
            events.Take(each);
        }
    }

    /// <summary>Sends the adversaries' orders for the round whose proposals are in <see cref="RoundRecord"/>.</summary>
    public void AskAdversaries(Action<FaultOrder> send)
    {
        foreach (AdversaryHost adversary in Listeners.Adversaries)
        {
            adversary.Act(Round + 1).ForEach(send);
        }
    }

    /// <summary>A pass follows the last round closed.</summary>
    public void BeginPass() => events.AdvancePlatform(Round);

    /// <summary>Measures the round that was played into <see cref="RoundRecord"/>.</summary>
    public void CloseRound()
    {
        IsSkipped = false;
        Digest.Add(RoundRecord);
        History.Add(RoundRecord, weight: 1, isStable: null);
        foreach (AdversaryHost adversary in Listeners.Adversaries)
        {
            adversary.Settle();
        }

        AnnounceEvents();
        if (Disruptions is not null)
        {
            JudgeAmongPresent();
            Disruptions.Add(Round, IsVisiting ? null : isStableAmongPresent);
        }

        ShowRound();
    }

    /// <summary>Measures a skipped round that was put into <see cref="RoundRecord"/>, as so many rounds.</summary>
    public void CloseSkippedRound(Stability stability, int weight)
    {
        IsSkipped = true;
        SkippedRounds += weight;
        History.Add(RoundRecord, weight, stability.InMarket);
        isStableAmongPresent = stability.AmongPresent;
        AnnounceEvents();
        ShowRound();
    }

    public Earnings WithPresentRegret(Earnings earnings, int player) =>
        presentRegret?.AddTo(earnings, player, Round) ?? earnings;

    public RunResult Finish(IReadOnlyList<FinalReport> reports)
    {
        foreach (FinalReport report in reports)
        {
            Take(report.Events);
        }

        events.AdvancePlatform(Round);
        events.Announce();

        // A stopped run keeps its totals to the horizon, or a mean over runs would be of the slow ones alone.
        while (Curve.NextRound <= plan.Rules.Horizon)
        {
            Curve.Sample(this);
        }

        return new ResultBuilder(plan, this, reports).Build();
    }

    private void AnnounceEvents()
    {
        if (History.MarketChangedAt == Round)
        {
            Absences.Follow(History.Market);
            Array.ForEach(Listeners.All, listener => listener.Follow(History.Market));
        }

        if (events.HasEvents)
        {
            events.Announce();
        }
    }

    // Who is present is known only once the round's events have been announced.
    private void JudgeAmongPresent()
    {
        Submarket present = Absences.Present;
        if (presentRegret?.Follow(Round, present) == true || History.HasChanged)
        {
            isStableAmongPresent =
                present.IsWhole ? History.IsStable : present.Stability.IsStable(RoundRecord.Matching);
        }
    }

    private void ShowRound()
    {
        Stops?.Count(RoundRecord, History.Weight);
        Listeners.Tell(new RoundView(this));
        if (Round == Curve.NextRound)
        {
            Curve.Sample(this);
        }

        if (Round >= nextProgress)
        {
            nextProgress = Round + progressStride;
            plan.Request.Progress?.Invoke(Round);
        }
    }
}

/// <summary>
/// Whether a matching is stable in its round's market, and, if that is measured, among those present.
/// </summary>
internal readonly record struct Stability(bool InMarket, bool AmongPresent);
