using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>Candidates made from the best of single kinds: two at once, and one for a part of the run.</summary>
/// <param name="best">A group's best candidate of each kind, the greatest gain first.</param>
/// <param name="horizon">The number of rounds.</param>
internal sealed class MixedCandidates(DeviationCandidate[] best, int horizon)
{
    public const string Combination = "combination";
    public const string Switching = "switching";

    private const int MostMixed = 4;

    /// <summary>Both orders of each pair, since the later prevails where both have a say.</summary>
    public IEnumerable<DeviationCandidate> Combinations => Pairs(MostMixed)
        .Select(pair => new DeviationCandidate(Combination, [.. pair.First.Deviations, .. pair.Second.Deviations]));

    /// <summary>Each alone up to or after a tenth or half of the run, and one after another.</summary>
    public IEnumerable<DeviationCandidate> Switches =>
        (from turn in new[] { horizon / 10, horizon / 2 }.Where(round => round > 0).Distinct()
         from window in new[] { new Window(1, turn), new Window(turn + 1) }
         from one in best.Take(MostMixed)
         select new DeviationCandidate(Switching, [.. During(one, window)]))
        .Concat(
            from pair in Pairs(horizon < 10 ? 0 : MostMixed - 1)
            select new DeviationCandidate(
                Switching,
                [.. During(pair.First, new(1, horizon / 10)), .. During(pair.Second, new((horizon / 10) + 1))]));

    private static IEnumerable<Deviation> During(DeviationCandidate candidate, Window window) =>
        candidate.Deviations.Select(deviation => deviation with { Window = window });

    private IEnumerable<(DeviationCandidate First, DeviationCandidate Second)> Pairs(int among) =>
        from first in best.Take(among) from second in best.Take(among) where first != second select (first, second);
}
