using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations;

/// <summary>How a search for a counterexample went.</summary>
/// <param name="Claim">What it tried to break.</param>
/// <param name="Tried">The scenarios that it tried, each a market with any faults.</param>
/// <param name="Undecided">Those of them that neither broke the claim nor cleared it.</param>
/// <param name="Breach">What it found, or null.</param>
public sealed record RefutationResult(string Claim, int Tried, int Undecided, Breach? Breach)
{
    /// <summary>It is undecided if more than half of what was tried is, or if the search was cut short.</summary>
    public SearchVerdict Verdict
    {
        get
        {
            if (Breach is not null || Failure is not null)
            {
                return SearchVerdict.Broken;
            }

            if (Tried == 0)
            {
                return SearchVerdict.NotTested;
            }

            return IsInterrupted || 2L * Undecided > Tried ? SearchVerdict.Undecided : SearchVerdict.NoneFound;
        }
    }

    /// <summary>How many of those tried did go wrong, but on fresh seeds no more often than chance allows.</summary>
    public int Dismissed { get; init; }

    /// <summary>The scenarios that were drawn and left out, by reason, the commonest first.</summary>
    public ImmutableArray<(string Reason, int Count)> Skipped { get; init; } = [];

    /// <summary>The kinds of fault or deviation that were not tried, each with the reason.</summary>
    public ImmutableArray<(string Kind, string Reason)> Untried { get; init; } = [];

    /// <summary>What the search kept within, in words.</summary>
    public string Limits { get; init; } = "";

    /// <summary>Why a market that was tested alone is undecided, or null.</summary>
    public string? Doubt { get; init; }

    /// <summary>How many of those tried had faults.</summary>
    public int Schedules { get; init; }

    /// <summary>The further scenarios that it took to shrink the find.</summary>
    public int ShrinkingTries { get; init; }

    /// <summary>What an exhaustive search covered, size by size. It is empty for any other.</summary>
    public ImmutableArray<Coverage> Covered { get; init; } = [];

    /// <summary>Why the first undecided scenario was so.</summary>
    internal string? WhyUndecided { get; init; }

    /// <summary>The simplest run in which a participant threw, or null.</summary>
    internal FailedRun? Failure { get; init; }

    internal bool IsInterrupted { get; init; }
}

/// <summary>A scenario that breaks a claim.</summary>
/// <param name="Scenario">The find, with the seed and the runs that showed it.</param>
/// <param name="Who">For whom it goes wrong, or null.</param>
/// <param name="Account">What goes wrong, in a few sentences.</param>
public sealed record Breach(Scenario Scenario, Party? Who, ImmutableArray<string> Account)
{
    /// <summary>The stable matching against which its regret is measured.</summary>
    public Target Target { get; init; } = Scenario.Protocol.Target;

    /// <summary>The bound that the player's regret exceeds, or null.</summary>
    public double? Bound { get; init; }

    /// <summary>The deviation that pays, which the scenario has too; or null.</summary>
    public Deviation? Deviation { get; init; }

    /// <summary>What one run violates, for a claim about single runs.</summary>
    internal MonitorResult? Violation { get; init; }

    /// <summary>The run that shows that.</summary>
    internal RunRequest? Shown { get; init; }

    /// <summary>Whether it took runs past the horizon, so that <c>run --check</c> cannot confirm it.</summary>
    internal bool TookFurtherRuns { get; init; }
}

/// <summary>The markets of one size in an exhaustive search.</summary>
/// <param name="Players">The number of players.</param>
/// <param name="Arms">The number of arms.</param>
/// <param name="Capacity">That of every arm.</param>
/// <param name="Means">Those that each player gives to its arms, best first.</param>
/// <param name="Profiles">How many profiles of complete rankings there are.</param>
public sealed record Coverage(int Players, int Arms, int Capacity, ImmutableArray<double> Means, long Profiles)
{
    /// <summary>The profiles that were tried.</summary>
    public long Tried { get; init; }

    /// <summary>Those that lie outside what the protocol or the claim assumes.</summary>
    public long Excluded { get; init; }

    /// <summary>Those that were not played, since the horizon is too short for them to break the claim.</summary>
    public long Skipped { get; init; }
}
