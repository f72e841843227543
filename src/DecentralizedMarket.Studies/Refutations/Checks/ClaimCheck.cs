using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations.Checks;

/// <summary>What a quick look at a scenario showed.</summary>
/// <param name="Scenario">What was played.</param>
/// <param name="Nearness">How near the claim came to breaking. From 1 on, it seems to have.</param>
internal sealed record Screening(Scenario Scenario, double Nearness)
{
    /// <summary>The nearness of a run that is off its target, and may still be learning.</summary>
    public const double Moving = 1;

    /// <summary>That of one that may still be learning, but seems to have come to a halt.</summary>
    public const double Resting = 1.5;

    /// <summary>The nearness of a breach that is not a matter of degree.</summary>
    public const double Clear = 2;

    public bool IsSuspect => Nearness >= Moving;

    /// <summary>Why there is no telling, if it is not worth further runs either.</summary>
    public string? WhyUndecided { get; init; }

    /// <summary>The monitor that was not upheld.</summary>
    public string? Monitor { get; init; }

    /// <summary>The deviation that came nearest to paying.</summary>
    public Deviation? Deviation { get; init; }
}

/// <summary>What a thorough test showed: a breach, a reason why there is no telling, or neither.</summary>
internal readonly record struct Judgement(Breach? Breach, string? WhyUndecided = null)
{
    /// <summary>Whether the suspect did fail, but no more often than chance allows.</summary>
    public bool IsDismissed { get; init; }
}

/// <summary>Tests one claim on scenarios: first quickly on many, and then thoroughly on a suspect.</summary>
internal abstract class ClaimCheck(SearchRunner runner)
{
    public virtual int DefaultBudget => 1000;

    /// <summary>Whether only players that compete can break it, and noise does little but slow them down.</summary>
    public virtual bool IsOfIncentives => false;

    /// <summary>The kinds of deviation that could not be tried, each with the reason.</summary>
    public virtual IEnumerable<(string Kind, string Reason)> Untried => [];

    protected SearchRunner Runner => runner;

    /// <summary>What the claim assumes and the scenario lacks, or null.</summary>
    public virtual string? Problem(Scenario scenario) => null;

    /// <summary>The round by which a market must be easy to learn, or null if the claim allows any gaps.</summary>
    public virtual double? LearningDeadline(Scenario scenario) => null;

    /// <summary>Whether the horizon is long enough for the claim to be broken here.</summary>
    public virtual bool HasTime(Scenario scenario) => !(LearningTime.Of(scenario) > LearningDeadline(scenario));

    /// <summary>The last round in which a fault that is searched for may fire.</summary>
    public virtual int LastFaultRound(Scenario scenario) => scenario.Horizon;

    /// <param name="scenarios">What to look at.</param>
    /// <param name="parent">The suspect that they were shrunk from, or null.</param>
    public abstract Screening[] Screen(IReadOnlyList<Scenario> scenarios, Screening? parent);

    /// <summary>How near a simpler form of the find must stay, or shrinking would end too close to confirm.</summary>
    public virtual double LeastNearnessAfter(Screening find) => Screening.Moving;

    /// <summary>
    /// A cheaper form of a scenario, in which a suspect is tested before work is spent on shrinking it.
    /// </summary>
    public virtual Scenario Shortened(Scenario scenario) => scenario;

    /// <summary>Tests a suspect on seeds that no search has seen.</summary>
    /// <param name="suspect">It was picked from many, which flatters it.</param>
    /// <param name="attempt">How many have been tested so, this one included.</param>
    public abstract Judgement Confirm(Screening suspect, int attempt);

    /// <summary>Tests a simpler form of a find that was confirmed.</summary>
    public virtual Judgement ConfirmSimpler(Screening simpler, int attempt) => Confirm(simpler, attempt);

    /// <summary>Tests a scenario that the user has given.</summary>
    public abstract Judgement TestAlone(Scenario scenario);

    /// <summary>
    /// The n-th attempt may be wrong with a share 1 / (n (n + 1)) of the risk, and these add up to 1.
    /// </summary>
    protected static int Rivals(int attempt) => attempt * (attempt + 1);

    /// <summary>A number from 0 up, squeezed to below 1.</summary>
    protected static double BelowOne(double value) => Math.Max(0, value) / (1 + Math.Max(0, value));

    /// <summary>
    /// The given deadline, or a later one for a protocol whose learning time is only assumed. That time is far too
    /// long for most, so it is waited out in further runs of the suspects alone.
    /// </summary>
    protected static double Extended(Scenario scenario, double deadline) => LearningTime.IsAssumed(scenario)
        ? Math.Max(deadline, new Judge(scenario).Reach / (2.0 * Judge.Factor))
        : deadline;

    protected static string NameOf(Target target) => target == Target.PlayerOptimal ? "optimal" : "pessimal";

    protected RunResult[] PlayOnce(IEnumerable<Scenario> scenarios) =>
        [.. runner.PlayAll(scenarios.Select(scenario => new RunRequest(scenario)))];
}
