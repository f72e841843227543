using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>What an audit tried and found.</summary>
/// <param name="Scenario">What was audited, with the number of runs in each comparison.</param>
/// <param name="Tried">The number of deviations tried.</param>
/// <param name="Findings">The best of each kind for each player or coalition, profitable or not.</param>
/// <param name="Unsettled">
/// Audited players that have no final arm in most honest runs, so that no better one could be found for them.
/// </param>
public sealed record AuditResult(
    Scenario Scenario, int Tried, ImmutableArray<Finding> Findings, ImmutableArray<int> Unsettled)
{
    /// <summary>Whether it was played on the leap engine, which alone reproduces its finds draw for draw.</summary>
    public bool Leaps { get; init; }

    /// <summary>How many of those tried were combinations or switched in time.</summary>
    public int MixedTried { get; init; }

    /// <summary>The number of arms' misreports tried, beside <see cref="Tried"/>.</summary>
    public int ArmsTried { get; init; }

    /// <summary>A misreport that pays, for each arm that has one.</summary>
    public ImmutableArray<ArmFinding> ArmFindings { get; init; } = [];

    /// <summary>The kinds that were asked for and could not be tried, each with the reason.</summary>
    public ImmutableArray<(string Kind, string Reason)> Untried { get; init; } = [];

    /// <summary>The arms that did better by a misreport in runs that may still change.</summary>
    public int ArmsUndecided { get; init; }

    /// <summary>The verdict on the claim that no player or coalition wins a better final arm.</summary>
    public SearchVerdict NoBetterArm =>
        Findings.All(finding => !finding.ImprovesArm && finding.Group.All(Unsettled.Contains))
        ? SearchVerdict.NotTested
        : VerdictOf(finding => finding.ImprovesArm, finding => finding.ImprovesArmSoFar || !Unsettled.IsEmpty);

    /// <summary>The verdict on the claim that none gains reward.</summary>
    public SearchVerdict NoGain => VerdictOf(finding => finding.Gains, _ => false);

    /// <summary>The verdict on the claim that none gains reward in proportion to the horizon.</summary>
    public SearchVerdict NoLastingGain => VerdictOf(
        finding => finding.Growth == GainGrowth.Lasting, finding => finding.Growth == GainGrowth.Undecided);

    /// <summary>How many deviations made a participant throw.</summary>
    internal int Failed { get; init; }

    /// <summary>The first of those of each kind.</summary>
    internal ImmutableArray<FailedRun> Failures { get; init; } = [];

    /// <summary>Whether a kind of lie was tried only as far as it leaves arms out, and not in their order.</summary>
    internal bool IsPartlyTried { get; init; }

    internal bool IsInterrupted { get; init; }

    /// <summary>What looked good in the search, and had not been measured again at the interruption.</summary>
    internal ImmutableArray<GroupCandidate> Leads { get; init; } = [];

    private SearchVerdict VerdictOf(Func<Finding, bool> breaks, Func<Finding, bool> isOpen)
    {
        if (Findings.Any(breaks))
        {
            return SearchVerdict.Broken;
        }

        if (Findings.IsEmpty)
        {
            return SearchVerdict.NotTested;
        }

        bool isUnfinished = IsInterrupted || IsPartlyTried || Failed > 0;
        return isUnfinished || Findings.Any(isOpen) ? SearchVerdict.Undecided : SearchVerdict.NoneFound;
    }
}
