using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>
/// All that an engine runs of one participant: its behaviour, with the faults that strike it. Engines differ only in
/// how they carry messages between hosts, which is why they agree.
/// </summary>
internal abstract class Host : IDisposable
{
    private readonly ReportChannel? reports;
    private Traffic leapt;

    protected Host(RunPlan plan, Party party)
    {
        Plan = plan;
        Log = new HostEventBuffer(party);

        // The platform's comings and goings are noted by PlatformOutageNotes.
        OutageSchedule = OutageSchedule.For(plan.Faults, Log, takesNotes: party != Party.Platform);
        FaultInjector = FaultInjector.For(plan.Faults, plan.Watch, Log);
        reports = ReportChannel.For(plan, Log);
        if (plan.IsOpen)
        {
            Sender = new MessageSender(plan, party);
            Receiver = new MessageReceiver(plan, party, FaultInjector);
        }
    }

    public HostEventBuffer Log { get; }

    /// <summary>Its custom messages on their way out. Null unless the run <see cref="RunPlan.IsOpen"/>.</summary>
    public MessageSender? Sender { get; }

    /// <summary>Its custom messages on their way in. Null unless the run <see cref="RunPlan.IsOpen"/>.</summary>
    public MessageReceiver? Receiver { get; }

    /// <summary>What it has sent in the rounds and passes that were played.</summary>
    public abstract Traffic Sent { get; }

    protected RunPlan Plan { get; }

    protected OutageSchedule? OutageSchedule { get; }

    protected FaultInjector? FaultInjector { get; }

    protected bool IsAway => OutageSchedule is { IsAway: true };

    /// <summary>The round in which the behaviour is being called, for its notes.</summary>
    protected int Round { get; set; }

    /// <summary>The same for the step.</summary>
    protected int Step { get; set; }

    /// <summary>
    /// Says once that the participant crashes on entering the round, so that an actor can really fail.
    /// </summary>
    public bool CrashesIn(int round) => OutageSchedule is not null && OutageSchedule.AdvanceTo(round);

    /// <summary>Takes an adversary's order for the round at hand, before any message that it may strike.</summary>
    public virtual void Take(FaultOrder order) => FaultInjector!.Take(order);

    /// <summary>Delivers what is left of the pass, and says whether the clock is asked for another.</summary>
    public abstract bool EndPass(int pass);

    /// <summary>What the participant would stop the run with, or null. It is asked after a pass.</summary>
    public virtual Recommendation? Recommend() => null;

    /// <summary>How it repeats from the round that is about to be played, or null if it may not.</summary>
    public Cycle? CycleFrom(int round) => OutageSchedule?.NextChange() switch
    {
        null => CycleOfBehaviour(round),
        int change when change <= round => null,
        int change =>
            (IsAway ? Cycle.Steady with { SpansPasses = true } : CycleOfBehaviour(round))?.EndingBy(change - 1),
    };

    /// <summary>Counts the messages of periods that were skipped.</summary>
    public void CountLeap(Traffic perPeriod, int periods) => leapt = leapt.Plus(perPeriod, periods);

    /// <summary>Ends a run whose last round was the given one.</summary>
    public abstract FinalReport Finish(int lastRound);

    public abstract void Dispose();

    /// <summary>
    /// Whether the participant is there in the round. One that is back from a blank crash is first made anew.
    /// </summary>
    protected bool Enter(int round) => OutageSchedule is null || Enter(round, OutageSchedule);

    protected abstract void StartBlank();

    protected abstract Cycle? CycleOfBehaviour(int round);

    protected Journal CreateJournal() => new((topic, value) => Log.Note(Round, Step, topic, value));

    protected Delivery Incoming(MessageKind kind, Party from, int round, int pass = 0) =>
        Delivery.Sent(kind, from, Log.Owner, round, pass);

    /// <summary>Whether the clock hears a request for another pass, through any faults.</summary>
    protected bool Report(bool asks, int pass) => reports?.Carry(asks, Round, pass) ?? asks;

    protected Recommendation Checked(IReadOnlyList<int> arms, int count) =>
        !Plan.Protocol.Stops
            ? throw new InvalidOperationException($"it recommends, so {Plan.Protocol.Name} must declare Stops")
        : arms.Count != count
            ? throw new InvalidOperationException($"it recommends arms for {arms.Count} players, and there are {count}")
        : arms.Where(arm => arm < Matching.Arms.None || arm >= Plan.Rules.ArmCount).Take(1).ToArray() is [int unknown]
            ? throw new InvalidOperationException($"it recommends arm number {unknown}, and there is none")
        : new(Log.Owner, [.. arms]);

    protected FinalReport Close(Hindrance? hindrance = null)
    {
        ImmutableArray<CustomMessageCount> custom = Sender?.Totals ?? [];
        (MessageCounts sent, long bytes) = Sent.Plus(leapt);
        return Log.Close(sent, custom, bytes + custom.Sum(each => each.Bytes), hindrance);
    }

    private bool Enter(int round, OutageSchedule outages)
    {
        outages.AdvanceTo(round);
        if (outages.TakeWipe())
        {
            Dispose();
            StartBlank();
        }

        return !outages.IsAway;
    }
}

/// <summary>
/// From the platform, an arm for every player. From a player, its own arm, or nothing if it is gone for good.
/// </summary>
internal sealed record Recommendation(Party From, ImmutableArray<int> Arms);
