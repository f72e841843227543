using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Simulation;

/// <summary>
/// How hard a market is to learn: Definition 1 of Kong and Li (2024), over the arms that each player would take. A gap
/// is null where no player has two such arms to tell apart. A tie is no gap.
/// </summary>
/// <param name="Min">The least gap between neighbours among any player's best N + 1 arms.</param>
/// <param name="Optimal">
/// The least gap between neighbours down to the arm just below any player's optimal stable arm.
/// </param>
/// <param name="Pessimal">The least gap between any player's pessimal stable arm and the arms below it.</param>
public sealed record Gaps(double? Min, double? Optimal, double? Pessimal)
{
    /// <summary>The gaps of a market.</summary>
    public static Gaps Of(Market market) => new(
        Least(market, (_, rank) => rank < market.PlayerCount),
        Least(market, (player, rank) => rank <= RankOf(market, player, market.PlayerOptimal)),
        Least(market, (player, rank) => rank == RankOf(market, player, market.PlayerPessimal)));

    /// <summary>The least gap between the arm at a rank and the next, over the players and ranks that count.</summary>
    internal static double? Least(Market market, Func<int, int, bool> counts) => Enumerable.Range(0, market.PlayerCount)
        .SelectMany(player =>
        {
            ImmutableArray<int> order = market.Preferences.Rankings[player].Order;
            return Enumerable.Range(0, Math.Max(0, order.Length - 1))
                .Where(rank => counts(player, rank))
                .Select(rank => (double?)(market.Mean(player, order[rank]) - market.Mean(player, order[rank + 1])))
                .Where(gap => gap > 0);
        })
        .Min();

    /// <summary>The least gap between two means of any player, or of any arm that learns.</summary>
    internal static double? LeastOfBothSides(Market market) => market.LearningArms
        .Select(arm => market.RankingOf(Party.Arm(arm))!.Order.Select(player => market.ArmMean(arm, player)))
        .SelectMany(means => means.Zip(means.Skip(1), (better, worse) => (double?)(better - worse)))
        .Where(gap => gap > 0)
        .Append(Least(market, (_, _) => true))
        .Min();

    // An unmatched player's rank is Ranking.Unlisted: it goes through all its arms, and has none below. Tied arms
    // count as the last of them.
    private static int RankOf(Market market, int player, ImmutableArray<int> matching)
    {
        Ranking ranking = market.Preferences.Rankings[player];
        int arm = matching[player];
        bool IsTied(int other) => ranking.TierOf(other) == ranking.TierOf(arm);
        return ranking.RankOf(ranking.HasTies ? ranking.Order.LastOrDefault(IsTied, arm) : arm);
    }
}
