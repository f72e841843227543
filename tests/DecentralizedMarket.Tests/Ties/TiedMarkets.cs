using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Tests.Ties;

internal static class TiedMarkets
{
    /// <summary>
    /// u is content with a or b. If it takes b, then v or w gets a, so their best stable arms do not fit together.
    /// </summary>
    public const string Three = """
        market {
          ties = keep
          players { u = [[a, b], c], v = [a, [b, c]], w = [a, b, c] }
          arms { a = [u, [v, w]], b = [u, v, w], c = [u, v, w] }
        }

        """;

    /// <summary>Short lists, capacities from 0, and few or many ties.</summary>
    public static Market Random(Dice dice)
    {
        (int players, int arms, int levels) = (1 + dice.Next(5), 1 + dice.Next(4), 1 + dice.Next(4));
        double[] Scores(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => dice.Next(8) == 0 ? 0 : (1.0 + dice.Next(levels)) / levels)];
        return new(
            Enumerable.Range(1, players).Select(number => $"p{number}"),
            Enumerable.Range(1, arms).Select(number => $"a{number}"),
            Enumerable.Range(0, players).Select(_ => Scores(arms)),
            Enumerable.Range(0, arms).Select(_ => Scores(players)).Select(scores => new ResponsiveChoice(
                dice.Next(10) switch { 0 => 0, 1 => int.MaxValue, < 8 => 1, _ => 2 },
                Ranking.ByScore(Enumerable.Range(0, players).Where(each => scores[each] > 0), each => scores[each]))),
            keepsTies: true);
    }
}
