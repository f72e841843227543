using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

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
    internal const int HorizonFactor = 4;

    /// <summary>The most findings times players under <see cref="KeepsEveryGain"/>: 200 MB of numbers.</summary>
    internal const int MostGains = 25_000_000;

    private const double ShareOfSearch = 0.7;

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

    /// <summary>The most deviations of one kind to try for a group.</summary>
    public int MostPerKind { get; init; } = DefaultMostPerKind;

    /// <summary>Takes the share of the work that is done.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    /// <summary>Whether a finding has its effect on each player. Memory then grows as the players squared.</summary>
    internal bool KeepsEveryGain { get; init; }

    /// <summary>Audits each group, while everybody else does as the scenario says.</summary>
    /// <exception cref="InputException">There is nothing to try, or too much.</exception>
    /// <exception cref="RunFailedException">A participant failed.</exception>
    public AuditResult Run(CancellationToken cancellation = default)
    {
        // Findings are filed under a group's first member.
        if (Groups.Any(group => group.IsDefaultOrEmpty || group.Distinct().Count() < group.Length
                || group.Any(player => (uint)player >= scenario.Market.PlayerCount))
            || Groups.DistinctBy(group => group[0]).Count() < Groups.Count)
        {
            throw new InputException(
                "each group to audit must list distinct players of the market, and start with another than the rest");
        }

        using IRunner? own = runner is null ? new LocalRunner(() => new DirectEngine()) : null;
        return Run(new Machines(runner ?? own!, cancellation));
    }

    private AuditResult Run(Machines machines)
    {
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
        if (candidates.Length == 0)
        {
            throw new InputException(
                $"none of those kinds of deviation can be tried on these players of {scenario.Protocol.Name}"
                + string.Concat(generator.Untried([]).Take(1).Select(each => $": {each.Kind} {each.Reason}")));
        }

        if ((long)candidates.Length * scenario.Runs > MostRuns)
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

        (GroupCandidate Entry, Comparison Search)[] best = Search(candidates, machines);
        Scenario fresh = scenario with
        {
            Seed = unchecked(scenario.Seed + 1),
            Rewards = scenario.Rewards with { Seed = unchecked(scenario.Rewards.Seed + 1) },
        };
        Comparison[] again =
            [.. Compare(
                fresh,
                [.. best.Select(each => each.Entry)],
                ShareOfSearch,
                0.8,
                machines,
                KeepsEveryGain)];

        Scenario longer =
            fresh with { Horizon = (int)Math.Min((long)HorizonFactor * scenario.Horizon, Scenario.LongestHorizon) };
        GroupCandidate[] promising = [.. best.Select(each => each.Entry).Where(
            (entry, place) => longer.Horizon > scenario.Horizon
            && (again[place].Gain(entry.Group).Mean > 0 || again[place].Outcome(entry.Group) == ArmOutcome.Better))];
        Dictionary<GroupCandidate, Comparison> later = promising.Zip(Compare(longer, promising, 0.8, 1, machines))
            .ToDictionary();

        ImmutableArray<Finding> findings = [.. best.Zip(again, (each, measured) => new Finding(
            each.Entry.Group,
            each.Entry.Candidate,
            each.Search,
            measured,
            later.GetValueOrDefault(each.Entry),
            Playing(fresh, each.Entry), best.Length))];
        IEnumerable<int> unsettled = findings.SelectMany(
            finding => finding.Group.Where(player => finding.Fresh.FinalArms(player).Honest is null));
        return new AuditResult(scenario, candidates.Length, findings, [.. unsettled.Distinct()])
        {
            Untried = [.. generator.Untried(candidates.Select(entry => entry.Candidate.Kind))],
        };
    }

    private static Scenario Honest(Scenario scenario, ImmutableArray<int> group) =>
        scenario with { Deviations = [.. scenario.Deviations.Where(deviation => !group.Contains(deviation.Player))] };

    private static Scenario Playing(Scenario scenario, GroupCandidate entry) =>
        scenario with
        {
            Deviations = [.. Honest(scenario, entry.Group).Deviations, .. entry.Candidate.Deviations],
        };

    // Per group and kind: the greatest gain, and also the greatest among those with a better arm if that is another.
    private (GroupCandidate, Comparison)[] Search(GroupCandidate[] candidates, Machines machines)
    {
        OrderedDictionary<(int Leader, string Kind, bool ImprovesArm), (GroupCandidate Entry, Comparison Search)> best =
            [];
        foreach ((GroupCandidate entry, Comparison comparison) in candidates.Zip(
            Compare(scenario, candidates, 0, ShareOfSearch, machines)))
        {
            var slot =
                (entry.Group[0], entry.Candidate.Kind, comparison.Outcome(entry.Group) == ArmOutcome.Better);
            if (!best.TryGetValue(slot, out (GroupCandidate Entry, Comparison Search) holder)
                || MeanGain((entry, comparison)) > MeanGain(holder))
            {
                best[slot] = (entry, comparison);
            }
        }

        return [.. best.Where(each => each.Key.ImprovesArm
            || !best.TryGetValue(each.Key with { ImprovesArm = true }, out (GroupCandidate, Comparison) improver)
            || MeanGain(each.Value) > Math.Max(0, MeanGain(improver))).Select(each => each.Value)];

        static double MeanGain((GroupCandidate Entry, Comparison Search) each) =>
            each.Search.Gain(each.Entry.Group).Mean;
    }

    private IEnumerable<Comparison> Compare(
        Scenario setting, GroupCandidate[] entries, double fromShare, double toShare, Machines machines,
        bool keepsEveryGain = false)
    {
        // Honest play is the same for all groups, unless the scenario has some of them deviating.
        string KeyOf(GroupCandidate entry) =>
            string.Join(',', entry.Group.Where(player => setting.Deviations.Any(each => each.Player == player)));
        GroupCandidate[] distinct = [.. entries.DistinctBy(KeyOf)];
        var honest = distinct.Select(KeyOf)
            .Zip(Play(setting, distinct.Select(entry => Honest(setting, entry.Group)), machines))
            .ToDictionary();
        foreach ((int place, RunResult[] runs) in
            Play(setting, entries.Select(entry => Playing(setting, entry)), machines).Index())
        {
            Progress(fromShare + ((toShare - fromShare) * (place + 1) / entries.Length));
            yield return new Comparison(
                setting.Market, entries[place].Group, honest[KeyOf(entries[place])], runs, keepsEveryGain);
        }
    }

    private static IEnumerable<RunResult[]> Play(
        Scenario setting, IEnumerable<Scenario> scenarios, Machines machines) =>
        machines.Runner
            .RunAll(
                scenarios.SelectMany(each => Enumerable.Range(0, each.Runs).Select(run => new RunRequest(each, run))),
                machines.Cancellation)
            .Select(run => StoppedRuns.Continue(run, setting))
            .Chunk(setting.Runs);

    private sealed record GroupCandidate(ImmutableArray<int> Group, DeviationCandidate Candidate);

    private sealed record Machines(IRunner Runner, CancellationToken Cancellation);
}
