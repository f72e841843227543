using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>All that an engine runs of one participant: its behaviour, with the faults that strike it.</summary>
internal abstract class Host : IDisposable
{
    private readonly FaultInjector? injector;
    private readonly ReportChannel? reports;
    private Traffic leapt;

    protected Host(RunPlan plan, Party party)
    {
        Plan = plan;
        Party = party;
        Log = new HostEventBuffer(party);

        // The platform's comings and goings are noted by PlatformOutageNotes.
        Outages = OutageSchedule.For(plan.Faults, Log, takesNotes: party != Party.Platform);
        injector = FaultInjector.For(plan.Faults, plan.Watch, Log);
        reports = ReportChannel.For(plan, Log);
        Inbox = new Inbox(plan, party, injector, Outages);
        Sender = plan.Program.IsOpen ? new MessageSender(plan, party) : null;
    }

    public Party Party { get; }

    public HostEventBuffer Log { get; }

    public Inbox Inbox { get; }

    /// <summary>Its custom messages on their way out. Null in a run that is not open.</summary>
    public MessageSender? Sender { get; }

    public bool IsAway => Outages is { IsAway: true };

    /// <summary>What it has sent in the rounds and passes that were played.</summary>
    public abstract Traffic Sent { get; }

    /// <summary>The round in which the behaviour is being called, for its notes.</summary>
    protected int Round { get; set; }

    protected RunPlan Plan { get; }

    protected OutageSchedule? Outages { get; }

    /// <summary>Whether no fault or watch ever concerns it, so that a round can leave out the checks.</summary>
    protected bool IsUndisturbed => injector is null && Outages is null;

    /// <summary>Where among the <see cref="EventSteps"/> the behaviour's notes belong.</summary>
    protected int EventStep { get; set; }

    /// <exception cref="RunFailedException">Its behaviour could not be made.</exception>
    public static Host Create(RunPlan plan, Party party)
    {
        try
        {
            return party.Role switch
            {
                Role.Player => new PlayerHost(plan, party.Number),
                Role.Arm => new ArmHost(plan, party.Number),
                _ => new PlatformHost(plan),
            };
        }
        catch (Exception failure) when (failure is not RunFailedException)
        {
            throw RunFailedException.From(failure, party, plan.Market, round: 0);
        }
    }

    /// <summary>
    /// Says once that the participant crashes on entering the round, so that an actor can really fail.
    /// </summary>
    public bool CrashesIn(int round) => Outages is not null && Outages.AdvanceTo(round);

    /// <summary>Takes an adversary's order for the round at hand, before any message that it may strike.</summary>
    public virtual void Obey(FaultOrder order) => injector!.Add(order);

    /// <summary>How many replies it gets among the messages of one of the <see cref="EventSteps"/>.</summary>
    public virtual int RepliesDue(int eventStep) => 0;

    /// <summary>Takes in what is left of the pass, and says whether the clock is asked for another.</summary>
    public abstract bool Hear(int pass);

    /// <summary>What the participant would stop the run with, or null. It is asked after a pass.</summary>
    public virtual Recommendation? Recommend() => null;

    /// <summary>How it repeats from the round that is about to be played, or null if it may not.</summary>
    public Cycle? CycleFrom(int round)
    {
        if (Outages?.NextChange() is not { } change)
        {
            return CycleOfBehaviour(round);
        }

        if (change <= round)
        {
            return null;
        }

        Cycle? cycle = IsAway ? Cycle.Steady with { SpansPasses = true } : CycleOfBehaviour(round);
        return cycle?.EndingBy(change - 1);
    }

    /// <summary>Counts the messages of periods that were skipped.</summary>
    public void CountLeap(Traffic perPeriod, int periods) => leapt = leapt.Plus(perPeriod, periods);

    /// <summary>Ends a run whose last round was the given one.</summary>
    public abstract FinalReport Finish(int lastRound);

    public abstract void Dispose();

    /// <summary>
    /// Moves on to a step, and says whether the participant is there. One that is back from a blank crash is first
    /// made anew.
    /// </summary>
    protected bool BeginStep(int round, int eventStep)
    {
        Round = round;
        EventStep = eventStep;
        return Outages is null || FollowOutages(Outages);
    }

    protected abstract void StartBlank();

    protected abstract Cycle? CycleOfBehaviour(int round);

    protected Journal CreateJournal() => new((topic, value) => Log.Note(Round, EventStep, topic, value));

    /// <summary>Whether the clock hears a request for another pass, through any faults.</summary>
    protected bool AskForPass(bool asks, int pass) => reports?.Carry(asks, Round, pass) ?? asks;

    /// <summary>A behaviour's recommendation for so many players, once it has been found valid.</summary>
    protected Recommendation RecommendationOf(IReadOnlyList<int> arms, int count)
    {
        if (!Plan.Declared.Stops)
        {
            throw new InvalidOperationException($"it recommends, so {Plan.Protocol.Name} must declare Stops");
        }

        if (arms.Count != count)
        {
            throw new InvalidOperationException($"it recommends arms for {arms.Count} players, and there are {count}");
        }

        foreach (int arm in arms)
        {
            if (arm < Matching.Arms.None || arm >= Plan.Rules.ArmCount)
            {
                throw new InvalidOperationException($"it recommends arm number {arm}, and there is none");
            }
        }

        return new(Party, [.. arms]);
    }

    protected FinalReport CreateFinalReport(LearningReport? learning = null)
    {
        ImmutableArray<CustomMessageCount> custom = Sender?.Totals ?? [];
        (MessageCounts sent, long bytes) = Sent.Plus(leapt);
        return Log.Close(sent, custom, bytes + custom.Sum(each => each.Bytes), learning);
    }

    private bool FollowOutages(OutageSchedule outages)
    {
        outages.AdvanceTo(Round);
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
