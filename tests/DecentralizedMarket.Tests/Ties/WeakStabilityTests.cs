using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Ties;

public sealed class WeakStabilityTests
{
    [Fact]
    public void Best_stable_arms_need_not_fit_together()
    {
        Market market = ScenarioFile.Parse(TiedMarkets.Three).Market;
        double[] Means(ImmutableArray<int> arms) => [.. arms.Select((arm, player) => market.Mean(player, arm))];

        Assert.Equal(
            ["012", "021", "102", "120"],
            StableMatchings.Enumerate(market.Preferences).Select(matching => string.Concat(matching)).Order());
        Assert.Equal([1, 1, 1], Means(market.PlayerOptimal));
        Assert.Equal([1, 0.5, 1.0 / 3], Means(market.PlayerPessimal));
        Assert.Equal(1.0 / 3, Gaps.Of(market).Min!.Value, tolerance: 1e-12);
    }

    [Fact]
    public void Stability_and_stable_arms_are_those_of_brute_force() => Runs.ForAll(600, dice =>
    {
        Market market = TiedMarkets.Random(dice);
        var check = new StabilityCheck(market.Preferences);
        int[][] all = [.. AllMatchings(market)];
        Assert.All(all, matching => Assert.Equal(
            (Blocking(market, matching), Blocking(market, matching) == 0),
            (check.CountBlockingPairs(matching), check.IsStable(matching))));

        int[][] stable = Array.FindAll(all, matching => Blocking(market, matching) == 0);
        Assert.Equal(
            stable.Select(matching => string.Join(',', matching)).Order(),
            StableMatchings.Enumerate(market.Preferences).Select(matching => string.Join(',', matching)).Order());
        foreach (int player in Enumerable.Range(0, market.PlayerCount))
        {
            double[] means = [.. stable.Select(matching => market.Mean(player, matching[player]))];
            Assert.Equal(means.Max(), market.Mean(player, market.PlayerOptimal[player]));
            Assert.Equal(means.Min(), market.Mean(player, market.PlayerPessimal[player]));
        }
    });

    [Fact]
    public void A_written_market_keeps_its_ties() => Runs.ForAll(100, dice =>
    {
        Market market = TiedMarkets.Random(dice);
        Market read = ScenarioFile.Parse(MarketWriter.Write(market)).Market;
        static string Likes(Market of) => Runs.Whole(of.Preferences.Rankings
            .Concat(of.Preferences.Choices.Select(choice => ((ResponsiveChoice)choice).Ranking))
            .Select(ranking => ranking.Tiers));
        Assert.Equal(Likes(market), Likes(read));
    });

    [Fact]
    public void Where_everything_is_tied_nobody_is_left_out()
    {
        int[] all = [.. Enumerable.Range(0, 40)];
        var market = new Market(
            all.Select(each => $"p{each}"),
            all.Select(each => $"a{each}"),
            all.Select(_ => all.Select(_ => 1.0)),
            all.Select(_ => new ResponsiveChoice(1, Ranking.ByScore(all, _ => 0))),
            keepsTies: true);
        Assert.DoesNotContain(Arms.None, market.PlayerPessimal);
    }

    private static Ranking RankingOf(Market market, int arm) => ((ResponsiveChoice)market.StatedChoices[arm]).Ranking;

    private static bool AreWilling(Market market, int player, int arm) =>
        market.Mean(player, arm) > 0 && RankingOf(market, arm).Lists(player);

    private static IEnumerable<int[]> AllMatchings(Market market) => Enumerable.Range(0, market.PlayerCount).Aggregate(
        (IEnumerable<int[]>)[[]],
        (starts, player) =>
            from start in starts
            from arm in Enumerable.Range(Arms.None, market.ArmCount + 1)
            where arm == Arms.None
                || (AreWilling(market, player, arm) && start.Count(arm) < market.StatedChoices[arm].Capacity)
            select start.Append(arm).ToArray());

    private static int Blocking(Market market, int[] matching) => (
        from player in Enumerable.Range(0, market.PlayerCount)
        from arm in Enumerable.Range(0, market.ArmCount)
        where AreWilling(market, player, arm) && market.Mean(player, arm) > market.Mean(player, matching[player])
        let ranking = RankingOf(market, arm)
        where matching.Count(arm) < market.StatedChoices[arm].Capacity
            || matching.Where((held, holder) => held == arm && ranking.TierOf(holder) > ranking.TierOf(player)).Any()
        select arm).Count();
}
