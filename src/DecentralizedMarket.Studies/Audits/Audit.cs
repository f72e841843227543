using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>
/// Looks for a profitable deviation: searches the library on paired runs, then measures the best again on fresh seeds.
/// </summary>
/// <param name="given">What to audit. With a single run, ten are compared, or three under constant rewards.</param>
/// <param name="runner">Where to play, or null for the direct engine on every core.</param>
public sealed class Audit(Scenario given, IRunner? runner = null)
{
    internal const int DefaultMostPerKind = 100;
    internal const int MostRuns = 2_000_000;
    internal const int HorizonFactor = Judge.Factor;

    /// <summary>The most findings times players under <see cref="KeepsEveryGain"/>: 200 MB of numbers.</summary>
    internal const int MostGains = 25_000_000;

    /// <summary>How often a gain is looked at on fresh seeds, each time with twice the runs.</summary>
    internal const int Looks = 4;

    // One run gives no interval. Constant rewards leave little to chance, so they need few.
    private readonly Scenario scenario = given.Runs > 1 ? given : given with
    {
        Runs = given.Rewards.Kind == RewardKind.Constant ? 3 : 10,
    };

    /// <summary>
    /// Who is audited: each group is one player or a coalition. By default it is every player, each alone.
    /// </summary>
    public IReadOnlyList<ImmutableArray<int>> Groups { get; init; } =
        [.. Enumerable.Range(0, given.Market.PlayerCount).Select(player => ImmutableArray.Create(player))];

    /// <summary>The kinds of deviation to try. By default they are the built-in ones.</summary>
    public IEnumerable<DeviationKind> Kinds { get; init; } = BuiltInDeviations.All;

    /// <summary>Whether each group also tries its best kinds two at a time.</summary>
    public bool TriesCombinations { get; init; }

    /// <summary>Whether each group also tries its best kinds for a part of the run, and one after another.</summary>
    public bool TriesSwitching { get; init; }

    /// <summary>Whether each arm tries false rankings and capacities.</summary>
    public bool TriesArms { get; init; }

    /// <summary>The most deviations of one kind to try for a group.</summary>
    public int MostPerKind { get; init; } = DefaultMostPerKind;

    /// <summary>Takes the share of the work that is done.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    /// <summary>Whether a finding has its effect on each player. Memory then grows as the players squared.</summary>
    internal bool KeepsEveryGain { get; init; }

    /// <summary>Whether a sure gain is also played at the longest horizon, which is most of an audit's work.</summary>
    internal bool JudgesGrowth { get; init; } = true;

    /// <summary>How many audits are looked at, which the intervals allow for.</summary>
    internal int Rivals { get; init; } = 1;

    /// <summary>Audits each group, while everybody else does as the scenario says.</summary>
    /// <exception cref="InputException">There is nothing to try, or too much.</exception>
    /// <exception cref="RunFailedException">
    /// A run does not repeat, or a participant failed. The message has the deviation under which it did.
    /// </exception>
    public AuditResult Run(CancellationToken cancellation = default)
    {
        AuditResult result = Search(cancellation);
        cancellation.ThrowIfCancellationRequested();
        return result.Failures is [var failed, ..] ? throw failed.ToException() : result;
    }

    /// <summary>The same, but an exception under a deviation and an interruption are parts of the result.</summary>
    internal AuditResult Search(CancellationToken cancellation)
    {
        using IRunner? own = Runners.OwnUnless(runner);
        try
        {
            return Search(new SearchRunner(runner ?? own!, cancellation));
        }
        catch (FailedRunException ofHonestPlay)
        {
            throw ofHonestPlay.Run.ToException();
        }
    }

    /// <exception cref="FailedRunException">A participant threw under honest play.</exception>
    internal AuditResult Search(SearchRunner machines)
    {
        // Findings are filed under a group's first member.
        if (Groups.Any(group => group.IsDefaultOrEmpty || group.Distinct().Count() < group.Length
                || group.Any(player => (uint)player >= scenario.Market.PlayerCount))
            || Groups.DistinctBy(group => group[0]).Count() < Groups.Count)
        {
            throw new InputException(
                "each group to audit must list distinct players of the market, and start with another than the rest");
        }

        if (scenario.MarketForRun is not null)
        {
            throw new InputException(
                "an audit needs one market for all runs, since a deviation names its arms: set market.generate.fresh = "
                + "false");
        }

        var generator = new CandidateGenerator(scenario, Kinds, MostPerKind);
        GroupCandidate[] candidates = [.. Groups.SelectMany(
            group => generator.For(group).Select(candidate => new GroupCandidate(group, candidate)))
            .Take((MostRuns / scenario.Runs) + 1)];
        var runs = new PairedRuns(machines);
        ArmAudit? arms = TriesArms ? new ArmAudit(scenario, runs, MostPerKind) : null;
        int armLies = arms?.Candidates.Length ?? 0;
        if (candidates.Length + armLies == 0)
        {
            throw new InputException(
                $"none of those kinds of deviation can be tried on these players of {scenario.Protocol.Name}"
                + string.Concat(generator.Untried([]).Take(1).Select(each => $": {each.Kind} {each.Reason}")));
        }

        if (((long)candidates.Length + armLies) * scenario.Runs > MostRuns)
        {
            throw new InputException(
                $"this audit would take over {MostRuns:N0} runs; narrow it with --player, --kinds, --tries or --runs");
        }

        long gains = (long)candidates.DistinctBy(entry => (entry.Group[0], entry.Candidate.Kind)).Count()
            * scenario.Market.PlayerCount;
        if (KeepsEveryGain && gains > MostGains)
        {
            throw new InputException(
                $"othersGain would hold about {gains:N0} numbers, past the limit of {MostGains:N0}; leave it out " +
                "with --compact, or narrow the audit with --player or --kinds");
        }

        machines.RequireRepeat(new(scenario));
        var stages = new AuditStages(this, scenario, runs, machines);
        AuditResult result = stages.Run(candidates, arms);
        IEnumerable<(string, string)> unfit =
            Groups.Count > 0 ? generator.Untried(candidates.Select(entry => entry.Candidate.Kind)) : [];
        return result with { Untried = [.. unfit, .. result.Untried], Leaps = machines.Leaps };
    }
}
