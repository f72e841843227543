using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Verdicts;

/// <summary>Doubles the runs behind an interval for as long as it is not clear.</summary>
internal static class Doubling
{
    /// <param name="fewest">The runs at the first look.</param>
    /// <param name="looks">The most looks, which the interval must allow for.</param>
    /// <param name="isClearAfter">Plays the runs from one number up to another, and looks at all so far.</param>
    public static void UntilClear(int fewest, int looks, Func<int, int, bool> isClearAfter)
    {
        int done = 0;
        for (int look = 0; look < looks && done < Scenario.MostRuns; look++)
        {
            int runs = (int)Math.Min((long)fewest << look, Scenario.MostRuns);
            if (isClearAfter(done, runs))
            {
                return;
            }

            done = runs;
        }
    }
}
