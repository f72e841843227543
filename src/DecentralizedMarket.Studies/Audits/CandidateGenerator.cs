using System.Numerics;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Protocols.Deviations;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>Lists what an audit tries: every kind of deviation, over a spread of its options.</summary>
/// <param name="scenario">What is audited.</param>
/// <param name="kinds">The kinds to try.</param>
/// <param name="mostPerKind">
/// All of a kind's candidates are tried up to this many, and a seeded choice of them beyond.
/// </param>
internal sealed class CandidateGenerator(Scenario scenario, IEnumerable<DeviationKind> kinds, int mostPerKind)
{
    // The chance of a repeat is high only when there are few candidates left to find.
    public const int DrawsPerCandidate = 20;

    private const int LongestCycle = 4;

    private readonly int phases = BitOperations.Log2((uint)scenario.Horizon + 1);

    private readonly bool hasPasses = new RunPlan(new RunRequest(scenario)).Declared.Schedule is not null;

    public IEnumerable<DeviationCandidate> For(ImmutableArray<int> group)
    {
        var dice = new Dice(scenario.Seed, run: 0, "audit", group[0]);
        foreach (DeviationKind kind in kinds.Where(kind => Obstacle(kind) is null))
        {
            // A member's options are followed by null, for its staying honest.
            Deviation?[][] choices =
                [.. group.Select(player => Variants(player, kind, dice).Take(mostPerKind).Append(null).ToArray())];
            foreach (Deviation?[] picks in Combinations(choices, dice)
                .Where(picks => picks.Any(pick => pick is not null))
                .Take(mostPerKind))
            {
                yield return new DeviationCandidate(kind.Name, [.. picks.OfType<Deviation>()]);
            }
        }
    }

    /// <summary>The kinds that gave no candidate, but for those that only stand for a program of the user's.</summary>
    public IEnumerable<(string Kind, string Reason)> Untried(IEnumerable<string> tried) => kinds
        .Where(kind => !Catalog.StartsProgram(kind.Name))
        .ExceptBy(tried, kind => kind.Name)
        .Select(kind =>
            (kind.Name, Obstacle(kind) ?? "needs options that the audit cannot choose, so list it under deviations"));

    // Those of the best two arms first, then of the best three, and so on. Where a cycle begins matters only
    // against players who keep turns of their own, so its other starts come last.
    private static IEnumerable<int[]> Cycles(ImmutableArray<int> bestFirst)
    {
        IEnumerable<int[]> Lists(int length, int among) => length == 0
            ? [[]]
            : Lists(length - 1, among).SelectMany(
                list => Enumerable.Range(0, among).Except(list), (list, rank) => (int[])[.. list, rank]);

        IEnumerable<int[]> cycles =
            from worst in Enumerable.Range(0, bestFirst.Length)
            from length in Enumerable.Range(2, LongestCycle - 1)
            from rest in Lists(length - 1, among: worst)
            select rest.Append(worst).Select(rank => bestFirst[rank]).ToArray();
        return cycles.Concat(cycles.SelectMany(
            cycle => Enumerable.Range(1, cycle.Length - 1),
            (cycle, start) => (int[])[.. cycle[start..], .. cycle[..start]]));
    }

    private string? Obstacle(DeviationKind kind)
    {
        if (kind.NeedsBeliefs && !scenario.Protocol.PlayersActOnBeliefs)
        {
            return "needs players that are LearningPlayers";
        }

        if (kind is GoRound && scenario.Market.Preferences.Rankings.All(ranking => ranking.Order.Length < 2))
        {
            return "needs a player that would take two arms";
        }

        return kind.NeedsClaims && !hasPasses ? "changes claims, and this protocol has none" : null;
    }

    private IEnumerable<Deviation?[]> Combinations(Deviation?[][] choices, Dice dice)
    {
        if (choices.Aggregate(1.0, (count, own) => count * own.Length) <= mostPerKind + 1)
        {
            return choices.Aggregate<Deviation?[], IEnumerable<Deviation?[]>>(
                [[]], (sofar, own) => sofar.SelectMany(picks => own.Select(pick => (Deviation?[])[.. picks, pick])));
        }

        return Enumerable.Range(0, DrawsPerCandidate * mostPerKind)
            .Select(_ => choices.Select(own => dice.Next(own.Length)).ToArray())
            .DistinctBy(places => string.Join(',', places))
            .Select(places => choices.Zip(places, (own, place) => own[place]).ToArray());
    }

    private IEnumerable<Deviation?> Variants(int player, DeviationKind kind, Dice dice)
    {
        IEnumerable<Deviation> given =
            scenario.Deviations.Where(each => each.Player == player && each.Kind.Name == kind.Name);
        IEnumerable<OptionValues> spread = Catalog.StartsProgram(kind.Name)
            ? []
            : kind.Options.Aggregate<Option, IEnumerable<OptionValues>>([OptionValues.None], (sofar, option) =>
                ValuesOf(option, kind, player, dice) is { } values
                    ? sofar.SelectMany(options => values.Select(value => options.With(option.Name, value)))
                    : sofar);
        return given.Concat(spread.Select(options => new Deviation(player, kind) { Options = options }));
    }

    /// <summary>Null to leave the option at its default.</summary>
    private IEnumerable<object>? ValuesOf(Option option, DeviationKind kind, int player, Dice dice)
    {
        ImmutableArray<int> truth = scenario.Market.Preferences.Rankings[player].Order;
        return option switch
        {
            { Kind: OptionKind.Arm } => truth.Cast<object>(),
            _ when option == ClaimMany.Arms => truth.Select(arm => new[] { arm }).Prepend([.. truth]),
            _ when option == GoRound.Arms => Cycles(truth),
            _ when option == ClaimLate.Passes => [1, 2, 4, 8],
            { Kind: OptionKind.Arms } => FalseRankings.Of(truth, mostPerKind, dice),
            _ when option == TemporaryStall.Phases =>
                new[] { kind is Bluff ? 1 : phases / 4, phases / 2, phases - 2 }.Where(count => count >= 1).Distinct()
                    .Cast<object>(),
            _ when option == RandomProposals.Probability => [0.1, 1.0],
            _ => option.IsRequired ? [] : null,
        };
    }
}
