using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Hunts;

/// <summary>How a hunt went.</summary>
/// <param name="Hunted">The monitors that hold without faults.</param>
/// <param name="Searched">The schedules tried.</param>
/// <param name="Undecided">
/// Those of them that left a hunted monitor undecided, as when a protocol no longer stops. They are no violation, and
/// no sign of health either.
/// </param>
/// <param name="Counterexample">What was found, or null.</param>
public sealed record HuntResult(
    ImmutableArray<string> Hunted, int Searched, int Undecided, Counterexample? Counterexample)
{
    /// <summary>It is undecided if most schedules are, or if the target is not reached even without faults.</summary>
    public SearchVerdict Verdict =>
        Search.Verdict == SearchVerdict.NoneFound && LeavesOutTarget ? SearchVerdict.Undecided : Search.Verdict;

    /// <summary>The schedules that did violate a monitor, but no more often than chance allows.</summary>
    public int Dismissed => Search.Dismissed;

    /// <summary>The monitors and the kinds of fault that were not tried, each with the reason.</summary>
    public ImmutableArray<(string Kind, string Reason)> Untried => Search.Untried;

    internal RefutationResult Search { get; init; } = new("", Searched, Undecided, null);

    internal bool LeavesOutTarget { get; init; }
}

/// <summary>A scenario from which no fault can be removed without losing its violation.</summary>
/// <param name="Scenario">The hunted scenario with the faults that were found.</param>
/// <param name="Violation">What its run 0 violates.</param>
/// <param name="ShrinkingRuns">The runs that it took to shrink the faults.</param>
public sealed record Counterexample(Scenario Scenario, MonitorResult Violation, int ShrinkingRuns)
{
    /// <summary>What goes wrong and why, in a few sentences.</summary>
    public ImmutableArray<string> Account { get; init; } = [];

    /// <summary>The violation and its faults as a scenario spells them, which is what a failed test shows.</summary>
    public override string ToString() =>
        $"{Violation.Name} is violated in round {Violation.Round} ({Violation.What}) by "
        + string.Join(", ", Scenario.Faults.Select(new ScenarioWriter(Scenario).Write));
}
