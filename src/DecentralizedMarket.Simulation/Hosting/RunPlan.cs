using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Messaging;
using DecentralizedMarket.Simulation.Recording;
using DecentralizedMarket.Simulation.Rounds;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>One run, checked and ready for any engine.</summary>
internal sealed class RunPlan
{
    /// <exception cref="InvalidScenarioException">The scenario cannot be run.</exception>
    public RunPlan(RunRequest request, Cohort? cohort = null, int placeInCohort = 0)
    {
        Request = request;
        Scenario scenario = request.Scenario;
        Timeline = scenario.UncheckedTimelineOf(request.Run);
        Market = Timeline.In(1);
        Refuse(ScenarioCheck.Problem(scenario, Timeline));

        Briefings = new Briefings(scenario, request.Run, Market, cohort, placeInCohort);
        Rules = Briefings.Rules;
        Declared = RunFailedException.Guard("the run", () => new Declarations(Protocol, Rules));
        LearningTime = Declarations.LearningTimeOf(Protocol, Timeline, () => Rules);
        Faults = new FaultIndex(scenario, request.Run);
        Program = new RoundProgram(scenario, Market, Declared);
        Neighbours = Messages.Links.Any(link => link.IsAlongGraph) ? scenario.Graph?.Neighbours() : null;
        Listeners = RunFailedException.Guard("the run", () => new PluggedListeners(scenario));
        Watch = Listeners.HearMessages || request.Listener is { HearsMessages: true }
            ? new Watch(Window.Always)
            : request.Watch;
        Refuse(PluggedListeners.Problem(Listeners.Measures));
        Refuse(RunFailedException.Guard("the run", Declared.ProblemOfSchedule));
    }

    public RunRequest Request { get; }

    /// <summary>The market of round 1.</summary>
    public Market Market { get; }

    public MarketTimeline Timeline { get; }

    public Briefings Briefings { get; }

    public Rules Rules { get; }

    public Protocol Protocol => Request.Scenario.Protocol;

    public Declarations Declared { get; }

    /// <summary>The rounds that the protocol says it may need for this market, or null.</summary>
    public double? LearningTime { get; }

    public RoundProgram Program { get; }

    public FaultIndex Faults { get; }

    public MessageTable Messages => Declared.Messages;

    /// <summary>Whom each participant may send to along the graph, or null if everybody is linked.</summary>
    public ILookup<Party, Party>? Neighbours { get; }

    public PluggedListeners Listeners { get; }

    /// <summary>
    /// The messages that hosts report: those that the request watches, or all if a listener hears them.
    /// </summary>
    public Watch? Watch { get; }

    public long RewardSeed => Request.Scenario.Rewards.Seed ?? Request.Scenario.Seed;

    public int CountOf(Role role) => role switch
    {
        Role.Player => Rules.PlayerCount,
        Role.Arm => Rules.ArmCount,
        _ => Declared.HasPlatform ? 1 : 0,
    };

    private static void Refuse(string? problem)
    {
        if (problem is not null)
        {
            throw new InvalidScenarioException(problem);
        }
    }
}
