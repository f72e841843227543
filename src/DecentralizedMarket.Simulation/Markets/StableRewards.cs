using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Simulation;

/// <summary>The most and the least that each arm is paid per round in any stable matching, on average.</summary>
internal sealed record StableRewards(ImmutableArray<double> Best, ImmutableArray<double> Worst)
{
    /// <summary>Null if the market has ties, and too many stable matchings to list.</summary>
    public static StableRewards? Of(Market market)
    {
        WeakStabilitySearch? search = market.HasTies ? new(market.Preferences, StableArms.MostSteps) : null;
        double[] best = new double[market.ArmCount];
        double[] worst = [.. Enumerable.Repeat(double.PositiveInfinity, market.ArmCount)];
        foreach (ImmutableArray<int> stable in search?.Find() ?? [market.PlayerOptimal, market.PlayerPessimal])
        {
            double[] sums = new double[market.ArmCount];
            foreach ((int player, int arm) in stable.Index().Where(each => each.Item != Arms.None))
            {
                sums[arm] += market.ArmMean(arm, player);
            }

            foreach ((int arm, double sum) in sums.Index())
            {
                (best[arm], worst[arm]) = (Math.Max(best[arm], sum), Math.Min(worst[arm], sum));
            }
        }

        return search?.HasGivenUp == true ? null : new([.. best], [.. worst]);
    }
}
