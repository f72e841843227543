using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Tests.Changes;

internal static class Upheavals
{
    /// <summary>The scenario with some arms that learn, and changes of every kind.</summary>
    public static Scenario WithUpheavals(this Scenario scenario, Dice dice, int every = 60)
    {
        Market given = scenario.Market;
        bool hasLearners = dice.Next(3) > 0;
        var market = new Market(
            given.PlayerNames,
            given.ArmNames,
            Enumerable.Range(0, given.PlayerCount).Select(player => given.MeanRow(player).AsEnumerable()),
            given.StatedChoices.Select(choice => choice is ResponsiveChoice arm && hasLearners && dice.Next(4) > 0
                ? ResponsiveChoice.OfMeans(
                    arm.Capacity,
                    Enumerable.Range(0, given.PlayerCount)
                        .Select(player => arm.Ranking.Lists(player) ? 1.0 / (1 + arm.Ranking.TierOf(player)) : 0))
                : choice),
            keepsTies: given.HasTies);
        var recipe = new ChangeGenerator(dice.Next(5), 2 + dice.Next(every))
        {
            Kinds = [.. Enum.GetValues<ChangeKind>()],
            Seed = dice.Next(1000),
        };
        bool isListed = dice.Next(2) == 0;
        return scenario with
        {
            Market = market,
            ArmLearning = new((ArmLearningRule)dice.Next(3)),
            Changes = isListed ? recipe.Generate(market) : [],
            ChangeGenerator = isListed ? null : recipe,
            Options = scenario.Protocol.Options.Contains(Option.SampleWindow) && dice.Next(2) == 0
                ? scenario.Options.With("window", 1 + dice.Next(50))
                : scenario.Options,
        };
    }
}
