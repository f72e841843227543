using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Measuring;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>
/// One run, checked and ready for any engine. This is the one place that decides what each participant is told.
/// </summary>
internal sealed class RunPlan
{
    private readonly ILookup<int, Deviation> deviations;
    private readonly ILookup<int, ArmDeviation> armDeviations;
    private readonly Knowledge knowledge;
    private readonly Lazy<PassSchedule?> schedule;

    /// <exception cref="InvalidScenarioException">The scenario cannot be run.</exception>
    public RunPlan(RunRequest request, Cohort? cohort = null, int placeInCohort = 0)
    {
        Request = request;
        Scenario scenario = request.Scenario;
        Timeline = scenario.UncheckedTimelineOf(request.Run);
        Market = Timeline.In(1);
        if (ScenarioCheck.Problem(scenario, Timeline) is { } problem)
        {
            throw new InvalidScenarioException(problem);
        }

        OptionValues options = scenario.ResolvedOptions;
        knowledge = Protocol.Knows(options);
        deviations = scenario.Deviations.ToLookup(deviation => deviation.Player);
        armDeviations = scenario.ArmDeviations.ToLookup(deviation => deviation.Arm);
        Faults = new FaultIndex(scenario, request.Run);
        Misreports = scenario.ArmMisreports.ToLookup(lie => lie.Arm);
        AnnouncedChoices = [.. Market.Preferences.Choices.Select((choice, arm) => AsKnown(
            Misreports[arm].FirstOrDefault(lie => lie.Window.Contains(1))?.ChoiceIn(Market) ?? choice, arm))];
        Rules = new Rules(
            Market.PlayerCount, [.. AnnouncedChoices.Select(Protocol.AnnouncedCapacity)], scenario.Horizon, options)
        {
            NoiseScale = scenario.Rewards.NoiseScale,
            RewardsAreBernoulli = scenario.Rewards.Kind == RewardKind.Bernoulli,
            SmallestGap = knowledge.HasFlag(Knowledge.SmallestGap) ? Gaps.Least(Market, (_, _) => true) : null,
            Cohort = cohort ?? new(runs: 1),
            PlaceInCohort = placeInCohort,
            TitleOf = peer => Party.Of(peer).TitleIn(Market),
        };
        Messages = MessageTable.Of(Protocol);
        Neighbours = Messages.Links.Any(link => link.IsAlongGraph) ? scenario.Graph?.Neighbours() : null;
        ArmsAct = Protocol.ArmsAct();
        PlatformActs = Protocol.PlatformActs();
        IsOpen = ArmsAct || PlatformActs || Protocol.Stops || !Messages.All.IsEmpty || armDeviations.Count > 0;
        IsBatched = Protocol.Batching != Batching.None;
        IsCentral = Protocol.Feedback == Feedback.Central;
        HasPlatform = Protocol.HasPlatform();
        IsPublic = Protocol.Feedback == Feedback.Public;
        HasAnnouncements = Market.Preferences.HasLearningArms && (HasPlatform || PlayersKnowChoices);
        schedule = new(() => Protocol.CreateSchedule(Rules));
        Listeners = RunFailedException.Guard("the run", () => new PluggedListeners(scenario));
        Watch = Listeners.HearMessages || request.Listener is { HearsMessages: true }
            ? new Watch(Window.Always)
            : request.Watch;
        string? unfit = PluggedListeners.Problem(Listeners.Measures)
            ?? (IsOpen ? RunFailedException.Guard("the run", () => Protocol.Problem(schedule.Value)) : null);
        if (unfit is not null)
        {
            throw new InvalidScenarioException(unfit);
        }
    }

    public RunRequest Request { get; }

    /// <summary>The market of round 1.</summary>
    public Market Market { get; }

    public MarketTimeline Timeline { get; }

    public Rules Rules { get; }

    public Protocol Protocol => Request.Scenario.Protocol;

    public FaultIndex Faults { get; }

    public ILookup<int, ArmMisreport> Misreports { get; }

    public ImmutableArray<ChoiceFunction> AnnouncedChoices { get; }

    public MessageTable Messages { get; }

    /// <summary>Whom each participant may send to along the graph, or null if everybody is linked.</summary>
    public ILookup<Party, Party>? Neighbours { get; }

    public PluggedListeners Listeners { get; }

    /// <summary>
    /// The messages that hosts report: those that the request watches, or all if a listener hears them.
    /// </summary>
    public Watch? Watch { get; }

    /// <summary>
    /// Whether anything beyond proposals, answers, claims and notices can happen. A pass then has a third step, in
    /// which everybody takes part. Other runs are spared its cost.
    /// </summary>
    public bool IsOpen { get; }

    /// <summary>Whether a round begins with a step in which all players prepare their moves.</summary>
    public bool IsBatched { get; }

    public bool PlatformActs { get; }

    /// <summary>Whether claims go to the platform, and not to the arms.</summary>
    public bool IsCentral { get; }

    public bool HasPlatform { get; }

    public bool IsPublic { get; }

    public bool PlayersKnowChoices => knowledge.HasFlag(Knowledge.ArmChoices);

    /// <summary>
    /// Whether arms learn, and somebody goes by their choices and so has to be told what they believe.
    /// </summary>
    public bool HasAnnouncements { get; }

    /// <summary>It has state, so only the run's one <see cref="PassCounter"/> may ask it about rounds.</summary>
    public PassSchedule? Schedule => schedule.Value;

    /// <summary>Whether the clock listens to reports.</summary>
    public bool RepeatsPasses => schedule.Value is { Repeats: true };

    public bool HearsPlayers => schedule.Value is not { HearsPlayers: false };

    public bool StampsMessages => schedule.Value is { StampsMessages: true };

    public bool HasPasses => schedule.Value is not null;

    public long RewardSeed => Request.Scenario.Rewards.Seed ?? Request.Scenario.Seed;

    private bool ArmsAct { get; }

    public int CountOf(Role role) => role switch
    {
        Role.Player => Rules.PlayerCount,
        Role.Arm => Rules.ArmCount,
        _ => HasPlatform ? 1 : 0,
    };

    public bool ActsInRounds(int arm) => ArmsAct || armDeviations.Contains(arm);

    /// <summary>
    /// The choice with its ties in an order that is drawn for the run, for all that it says outside rounds. An arm that
    /// learns begins with all players tied.
    /// </summary>
    public ChoiceFunction AsKnown(ChoiceFunction choice, int arm)
    {
        if (choice is not ResponsiveChoice open || !(open.Learns || open.Ranking.HasTies))
        {
            return choice;
        }

        int[] drawn = DiceFor("tie order", arm).Shuffled(open.Ranking.Order.Order());
        return new ResponsiveChoice(choice.Capacity, open.Learns ? new(drawn) : open.Ranking.Of(drawn));
    }

    public TieBreaker? TieBreakerOf(int arm) => Timeline.HasTies ? new(DiceFor("ties", arm)) : null;

    public RewardSampler RewardsOf(int arm) => Sampler("payment", arm, player => Market.Mean(player, arm));

    public RewardSampler IncomeOf(int arm) => Sampler("arm payment", arm, player => Market.ArmMean(arm, player));

    /// <summary>
    /// Makes the player with its deviations. The random stream is not reset by a blank restart, so a restarted player
    /// does not repeat its draws.
    /// </summary>
    public Func<PlayerBehaviour> PlayerFactory(int player, Journal journal)
    {
        Scenario scenario = Request.Scenario;
        var briefing = new Briefing(
            Rules, player, [.. Market.Preferences.Rankings[player].Order.Order()], DiceFor("player", player))
        {
            Choices = PlayersKnowChoices ? AnnouncedChoices : [],
            Journal = journal,
        };
        (Deviation Deviation, Dice Dice)[] own =
            [.. deviations[player].Select((each, place) => (each, DiceFor($"deviation {place}", player)))];
        return () => own.Aggregate(HonestPlayer(briefing), (honest, next) => next.Deviation.Kind.Wrap(
            honest,
            briefing with { Dice = next.Dice },
            next.Deviation.Options.Resolve(next.Deviation.Kind.Options, scenario.Rewards.NoiseScale),
            next.Deviation.Window));
    }

    /// <summary>The same for an arm, given its samples if it learns.</summary>
    public Func<Estimates?, ActingArm> ArmFactory(int arm, Journal journal)
    {
        var briefing = new ArmBriefing(Rules, arm, AnnouncedChoices[arm], DiceFor("arm", arm)) { Journal = journal };
        (ArmDeviation Deviation, Dice Dice)[] own =
            [.. armDeviations[arm].Select((each, place) => (each, DiceFor($"arm deviation {place}", arm)))];
        return samples => own.Aggregate(Protocol.CreateArm(briefing with { Samples = samples }), (honest, next) =>
            next.Deviation.Kind.Wrap(
                honest,
                briefing with { Dice = next.Dice, Samples = samples },
                next.Deviation.Options.Resolve(next.Deviation.Kind.Options, Rules.NoiseScale),
                next.Deviation.Window));
    }

    /// <summary>The same for the platform.</summary>
    public Func<PlatformBehaviour> PlatformFactory(Journal journal)
    {
        var briefing = new PlatformBriefing(Rules, AnnouncedChoices, DiceFor("platform", 0)) { Journal = journal };
        return () => PlatformActs
            ? Protocol.CreatePlatform(briefing)
            : Protocol.CreatePlatform(Rules, AnnouncedChoices);
    }

    // A run that is not open would never call these methods, and nobody would notice.
    private PlayerBehaviour HonestPlayer(Briefing briefing)
    {
        PlayerBehaviour player = Protocol.CreatePlayer(briefing);
        return !IsOpen && player.Sends()
            ? throw new NotSupportedException($"it sends messages, so {Protocol.Name} must declare them in Messages")
            : !IsOpen && player.Recommends()
            ? throw new NotSupportedException($"it recommends, so {Protocol.Name} must declare Stops")
            : player;
    }

    private RewardSampler Sampler(string purpose, int arm, Func<int, double> meanOf) =>
        new(Request.Scenario.Rewards, Dice.Key(RewardSeed, Request.Run, purpose, arm), Market.PlayerCount, meanOf);

    private Dice DiceFor(string purpose, int who) => new(Request.Scenario.Seed, Request.Run, purpose, who);
}
