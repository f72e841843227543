using DecentralizedMarket.Experiments;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Tests.Markets;

public sealed class RandomLayoutTests : IDisposable
{
    private const int Markets = 150;

    private static readonly string[] People = ["ann", "Bob", "cy", "Di", "Eve", "flo", "Gus"];
    private static readonly string[] Places = ["north", "South", "east", "West", "mid"];

    private readonly MarketFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("means", true)]
    [InlineData("means", false)]
    [InlineData("ranks", true)]
    [InlineData("ranks", false)]
    [InlineData("choices", true)]
    [InlineData("choices", false)]
    [InlineData("applications", true)]
    [InlineData("two-sided applications", true)]
    [InlineData("PrefLib", true)]
    [InlineData("hospitals", true)]
    [InlineData("dictionaries", true)]
    [Trait("Category", "Slow")]
    public void A_market_in_any_layout_is_read_back_or_refused(string layout, bool hasLabels)
    {
        int read = 0;
        for (int seed = 0; seed < Markets; seed++)
        {
            var dice = new Dice(seed, 0, layout, hasLabels ? 1 : 0);
            Market market = Draw(dice, layout, hasLabels);
            var writer = new LayoutWriter(market, dice, files.Folder, hasLabels);
            string keys = Write(writer, dice, layout, hasLabels, market);
            try
            {
                string expected = MarketFiles.Describe(market);
                string actual = files.Read(keys);

                // Nothing tells a stray column of an arms' grid from an arm that nobody wants, so the user is asked.
                if (files.Warnings.Any(warning => warning.Contains("no player lists it", StringComparison.Ordinal)))
                {
                    actual = files.Read($"{keys}arm-columns = [{string.Join(", ", market.ArmNames)}]");
                }

                Assert.True(
                    expected == actual,
                    $"seed {seed}:\n{keys}{string.Join('\n', writer.Written)}\nwritten: {expected}\nread:    {actual}");
                read++;
            }
            catch (InputException)
            {
                // A refusal is no wrong number.
            }
        }

        // A reader that refused everything would pass otherwise. Most markets have a stray column somewhere.
        Assert.InRange(read, layout is "hospitals" or "dictionaries" ? Markets : Markets / 10, Markets);
    }

    private static string Write(LayoutWriter writer, Dice dice, string layout, bool hasLabels, Market market)
    {
        string Capacities() =>
            market.StatedChoices.All(arm => arm.Capacity == 1) && dice.Next(2) == 0 ? "" : writer.Capacities();
        string Arms() => dice.Next(hasLabels ? 4 : 3) switch
        {
            0 => writer.Scores() + Capacities(),
            1 => writer.ArmRanks() + Capacities(),
            2 => writer.ArmRankings(withCapacities: false) + Capacities(),
            _ => writer.ArmRankings(withCapacities: true),
        };

        return layout switch
        {
            "means" => writer.Means() + Arms(),
            "ranks" => writer.PlayerRanks() + Arms(),
            "choices" => writer.PlayerRankings() + Arms(),
            "applications" => writer.Applications(withArms: false) + Arms(),
            "two-sided applications" => writer.Applications(withArms: true) + writer.Capacities(),
            "PrefLib" => writer.PrefLib() + Arms(),
            "hospitals" => writer.HospitalsResidents(),
            _ => writer.Dictionaries(),
        };
    }

    private static Market Draw(Dice dice, string layout, bool hasLabels)
    {
        string[] Names(string[] words, string prefix, bool areGiven)
        {
            int kind = areGiven ? dice.Next(4) : 0;
            return [.. Enumerable.Range(1, 2 + dice.Next(words.Length - 1)).Select(number => kind switch
            {
                0 => $"{prefix}{number}",
                1 => $"{number}",
                2 => $"{100 + number}",
                _ => words[number - 1],
            })];
        }

        string[] players = Names(People, "p", hasLabels && layout != "PrefLib");
        string[] arms = Names(Places, "a", hasLabels);
        bool isComplete = dice.Next(2) == 0;
        int[] Some(IEnumerable<int> all) => [.. dice.Shuffled(all).Where(_ => isComplete || dice.Next(4) > 0)];
        int[][] lists = [.. players.Select(_ => Some(Enumerable.Range(0, arms.Length)))];
        int mostSeats = dice.Next(2) == 0 ? 1 : 3;
        return new Market(
            players,
            arms,
            lists.Select(list => Market.MeansOf(list, arms.Length)),
            arms.Select((_, arm) => new ResponsiveChoice(
                1 + dice.Next(mostSeats),
                Some(Enumerable.Range(0, players.Length)
                    .Where(player => layout != "two-sided applications" || lists[player].Contains(arm))))));
    }
}
