using System.Runtime.InteropServices;
using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.Steps;

internal static class Orderings
{
    /// <summary>
    /// The arms that the player would take, by falling mean, and the lowest-numbered of equals first.
    /// </summary>
    public static ImmutableArray<int> ByMean(this Estimates beliefs) =>
        [.. beliefs.Arms.OrderByDescending(beliefs.Mean)];

    /// <summary>
    /// Those of the arms that the player would take, best first, if all their intervals are disjoint. Otherwise null.
    /// </summary>
    public static ImmutableArray<int>? SureOrder(this Estimates beliefs, IEnumerable<int> arms, double width)
    {
        ImmutableArray<int> order = [.. arms.Where(beliefs.Takes).OrderByDescending(beliefs.Mean)];
        bool areDisjoint =
            order.Zip(order.Skip(1)).All(pair => beliefs.Lower(pair.First, width) > beliefs.Upper(pair.Second, width));
        return areDisjoint && !beliefs.IsUndecided ? order : null;
    }

    /// <summary>Its best so many arms in order, if each is clearly better than all after it. Otherwise null.</summary>
    public static ImmutableArray<int>? SureOfBest(this Estimates beliefs, int count, double width)
    {
        List<int> rest = [.. beliefs.Arms];
        List<int> found = [];
        while (found.Count < count && rest.Count > 0)
        {
            int best = beliefs.ClearBest(CollectionsMarshal.AsSpan(rest), width);
            if (best == Arms.None)
            {
                return null;
            }

            found.Add(best);
            rest.Remove(best);
        }

        return [.. found];
    }
}
