using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;

namespace DecentralizedMarket.Studies.Refutations.Checks;

/// <summary>The claim that a monitor is never violated.</summary>
internal sealed class MonitorCheck(string name, IRunner runner, CancellationToken cancellation)
    : ClaimCheck(runner, cancellation)
{
    private const int FreshRuns = 20;

    // A violation that noise brings about less often may be the fluke that a long search is bound to meet.
    private const int FewestRecurrences = 2;

    public override Screening[] Screen(IReadOnlyList<Scenario> scenarios, Screening? parent) =>
        [.. scenarios.Zip(PlayOnce(scenarios), (scenario, run) => Of(run).Verdict switch
        {
            Verdict.Violated => new Screening(scenario, Screening.Clear),
            Verdict.Undecided => new Screening(scenario, 0) { IsUndecided = true },

            // A monitor has no degrees. The longer a market is in turmoil and still comes out, the more can go wrong.
            Verdict.Holds => new Screening(scenario, BelowOne((double)run.UnstableRounds / run.Horizon)),
        })];

    // Faults are aimed at the rounds of one run, and need not strike anything in another.
    public override Judgement Confirm(Screening suspect, int attempt)
    {
        Scenario scenario = suspect.Scenario with { Runs = 1 };
        Breach breach = BreachOf(scenario, PlayAll(scenario)[0]);
        if (!scenario.Rewards.IsNoisy)
        {
            return new(breach);
        }

        int again = PlayAll(scenario.WithOtherSeeds(attempt) with { Runs = FreshRuns })
            .Count(run => Of(run).Verdict == Verdict.Violated);
        string share = $"On fresh seeds it is violated in {again} of {FreshRuns} runs.";
        return again < FewestRecurrences && scenario.Faults.IsEmpty
            ? new(null, share)
            : new(breach with { Account = [.. breach.Account, share] });
    }

    public override Judgement TestAlone(Scenario scenario)
    {
        RunResult[] runs = PlayAll(scenario);
        return runs.FirstOrDefault(run => Of(run).Verdict == Verdict.Violated) is { } violating
            ? new(BreachOf(scenario, violating))
            : new(null, runs.Select(Of).FirstOrDefault(result => result.Verdict == Verdict.Undecided)?.What);
    }

    /// <summary>The breach with its faults shrunk to single messages, as a hunt does.</summary>
    public Breach WithFewestFaults(Breach breach)
    {
        Scenario shrunk =
            new Shrinker(Runner, Cancellation).Shrink(breach.Scenario, Of(PlayAll(breach.Scenario)[0])).Scenario;
        return Confirm(new(shrunk, Screening.Clear), attempt: 1).Breach ?? breach;
    }

    private MonitorResult Of(RunResult run) => run.Monitors.First(monitor => monitor.Name == name);

    private Breach BreachOf(Scenario scenario, RunResult run) => new(
        scenario,
        Of(run).Who,
        [$"In round {Of(run).Round:N0}{(scenario.Runs > 1 ? $" of run {run.Run}" : "")}, {Of(run).What}."]);
}
