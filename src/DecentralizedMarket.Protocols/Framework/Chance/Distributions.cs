namespace DecentralizedMarket.Protocols;

/// <summary>
/// Draws from a <see cref="Dice"/>, so that no change in a library can alter a seeded run. Math.NET's binomial and
/// hypergeometric draws also take a step per trial, and a leap may have a billion.
/// </summary>
public static class Distributions
{
    private const int FewTrials = 16;

    /// <summary>A draw from a beta distribution. Both shapes must be at least 1.</summary>
    public static double NextBeta(this Dice dice, double alpha, double beta)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(alpha, beta), 1, "shape");
        double first = dice.NextGamma(alpha);
        return first / (first + dice.NextGamma(beta));
    }

    /// <summary>The number of successes among some trials.</summary>
    /// <remarks>
    /// A trial is a uniform number, and succeeds if that is below the chance. The k-th least of n has a beta
    /// distribution, and drawing it settles all the trials on one side of it. With k near the mean, few steps are
    /// needed.
    /// </remarks>
    internal static int NextBinomial(this Dice dice, int trials, double chance)
    {
        int successes = 0;
        while (trials > FewTrials && chance is > 0 and < 1)
        {
            int rank = Math.Clamp((int)((trials + 1.0) * chance), 1, trials);
            double pivot = dice.NextBeta(rank, trials + 1.0 - rank);
            (successes, trials, chance) = pivot < chance
                ? (successes + rank, trials - rank, (chance - pivot) / (1 - pivot))
                : (successes, rank - 1, chance / pivot);
        }

        for (; trials > 0 && chance is > 0 and < 1; trials--)
        {
            successes += dice.NextDouble() < chance ? 1 : 0;
        }

        return successes + (chance >= 1 ? trials : 0);
    }

    /// <summary>The number of successes among some items that are taken at random from a larger set.</summary>
    /// <remarks>
    /// Each item is picked with the same chance. If that picks too few, the rest come from the others, and if too many,
    /// the draw is made again among those picked.
    /// </remarks>
    internal static int NextHypergeometric(this Dice dice, int items, int successes, int taken)
    {
        int found = 0;
        while (taken > 0 && taken < items && successes > 0 && successes < items)
        {
            double chance = (double)taken / items;
            int good = dice.NextBinomial(successes, chance);
            int picked = good + dice.NextBinomial(items - successes, chance);
            (found, items, successes, taken) = picked <= taken
                ? (found + good, items - picked, successes - good, taken - picked)
                : (found, picked, good, taken);
        }

        return found + Math.Min(taken, successes);
    }

    // The method of Marsaglia and Tsang (2000).
    private static double NextGamma(this Dice dice, double shape)
    {
        double centre = shape - (1.0 / 3);
        double scale = 1 / Math.Sqrt(9 * centre);
        while (true)
        {
            double normal = dice.NextNormal();
            double root = 1 + (scale * normal);
            double cube = root * root * root;
            if (cube > 0
                && Math.Log(dice.NextDouble()) < (normal * normal / 2) + (centre * (1 - cube + Math.Log(cube))))
            {
                return centre * cube;
            }
        }
    }
}
