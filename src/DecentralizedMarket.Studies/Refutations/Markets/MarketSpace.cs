using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Refutations.Markets;

/// <summary>The markets within the limits of a recipe, and random ones among them.</summary>
/// <param name="limits">Its numbers are upper limits.</param>
/// <param name="isSizeFixed">Whether the scenario names players or arms, which must then all be there.</param>
internal sealed class MarketSpace(MarketGenerator limits, bool isSizeFixed)
{
    public const int MostOfEachSide = 100;
    public const double MostDecades = 4;

    // Listed sets grow with the square of the players, and their test with its cube.
    private const int MostPlayersForSets = 6;

    private const int Digits = 7;
    private const int MostRedraws = 30;

    // One side in so many has a single participant.
    private const int OneInAlone = 6;

    public MarketGenerator Limits => limits;

    public int Capacity => limits.CapacityOrDefault;

    public double Best { get; } = limits.Best ?? 1;

    /// <summary>Whether the recipe's kind decides the rankings, so that only means may be changed.</summary>
    public bool KeepsRankings => limits.Kind is not (MarketKind.Random or MarketKind.Substitutable or MarketKind.Tied);

    public bool IsSizeFixed => isSizeFixed;

    public bool HasTies => limits.Kind == MarketKind.Tied;

    public MarketSpace WithFewerPlayers(int players) => new(limits with { Players = players }, isSizeFixed);

    public bool Contains(MarketDraft draft) =>
        draft.PlayerCount <= limits.Players && draft.PlayerCount >= (isSizeFixed ? limits.Players : 1)
        && draft.ArmCount <= limits.Arms && draft.ArmCount >= (isSizeFixed ? limits.Arms : 1)
        && draft.IsValid(HasTies)
        && draft.Means.All(row => row.Max() <= Best && Steps(row).All(step => step <= (limits.Gap ?? Best) * 1.000001));

    /// <summary>What the recipe asks for and the market lacks, or null.</summary>
    public string? Problem(Market market) =>
        limits.SeveralStable && HasOneStable(market) ? "it has only one stable matching" : null;

    /// <summary>A random market.</summary>
    /// <param name="dice">The source of chance.</param>
    /// <param name="isSmall">Whether to favour small ones, which are quick to play and to understand.</param>
    /// <param name="hasRivals">Whether to favour those in which players compete.</param>
    public MarketDraft Draw(Dice dice, bool isSmall, bool hasRivals)
    {
        bool isLargest = isSizeFixed || (!isSmall && dice.Next(3) == 0);
        int Size(int most)
        {
            if (isLargest || most == 1)
            {
                return most;
            }

            bool isAlone = !hasRivals && dice.Next(OneInAlone) == 0;
            return isAlone ? 1 : 2 + dice.Next((isSmall ? Math.Min(most, 3) : most) - 1);
        }

        (int players, int arms) = (Size(limits.Players), Size(limits.Arms));
        double decades = MostDecades * dice.NextDouble();
        MarketDraft One() =>
            KeepsRankings || HasTies
                ? DrawOfKind(dice, players, arms, decades)
                : DrawFreely(dice, players, arms, decades);

        // Much can go wrong only where there are several stable matchings, which few small markets have.
        MarketDraft draft = One();
        bool wantsSeveral = Math.Min(players, arms) > 1 && dice.Next(4) < (hasRivals ? 3 : 2);
        for (int left = wantsSeveral ? MostRedraws : 0;
            left > 0 && (!draft.IsValid(HasTies) || HasOneStable(draft.ToMarket()));
            left--)
        {
            draft = One();
        }

        return draft;
    }

    /// <summary>A small random market in which each player's means are the given gap apart.</summary>
    public MarketDraft DrawClose(Dice dice, double gap)
    {
        MarketDraft draft = Enumerable.Range(0, 3).Select(_ => Draw(dice, isSmall: true, hasRivals: false))
            .MinBy(each => each.ArmCount < 2 ? int.MaxValue : each.PlayerCount * each.ArmCount)!;
        for (int player = 0; player < draft.PlayerCount; player++)
        {
            int count = draft.LevelsOf(player).Length;
            double step = Math.Min(gap, Math.Min(limits.Gap ?? Best, Best / (count + 1)));
            double top = (Best + (step * (count - 1))) / 2;
            draft = draft.WithMeansByRank(
                player, [.. Enumerable.Range(0, count).Select(rank => Tidy(top - (rank * step)))]);
        }

        return draft;
    }

    /// <summary>Falling means whose steps, and whose distance from 0, differ by up to some powers of ten.</summary>
    public double[] DrawMeans(Dice dice, int count, double decades)
    {
        double[] steps = [.. Enumerable.Range(0, count).Select(_ => Math.Pow(10, -decades * dice.NextDouble()))];
        double[] means = new double[count];
        double scale = Best / steps.Sum();
        for (int rank = 0; rank < count; rank++)
        {
            means[rank] = Tidy(rank == 0 ? Best : means[rank - 1] - Math.Min(scale * steps[rank], limits.Gap ?? Best));
        }

        return means;
    }

    public static double Tidy(double mean) => Numbers.WithDigits(mean, Digits);

    /// <param name="dice">The source of chance.</param>
    /// <param name="ranking">The players that it takes, best first.</param>
    /// <param name="capacity">Its seats.</param>
    /// <param name="mayBeOdd">Whether it may have a quota or listed sets.</param>
    public static ArmDraft DrawArm(Dice dice, ImmutableArray<int> ranking, int capacity, bool mayBeOdd) =>
        (mayBeOdd && capacity > 1 ? dice.Next(4) : 0) switch
        {
            1 => new(capacity, ranking) { Rivals = [.. ranking.Where(_ => dice.Next(2) == 0)] },
            2 when ranking.Length <= MostPlayersForSets =>
                new(2, ranking) { SecondRanking = [.. dice.Shuffled(ranking)] },
            3 when ranking.Length <= MostPlayersForSets => new(2, ranking) { TakesFavouriteAlone = true },
            _ => new(capacity, ranking),
        };

    public int DrawCapacity(Dice dice, int players) =>
        Math.Min(Capacity, 1 + dice.Next(Math.Clamp(Capacity, 1, players)));

    private static bool HasOneStable(Market market) =>
        market.TieProblem is null && !market.HasSeveralStable;

    private static IEnumerable<double> Steps(ImmutableArray<double> row)
    {
        double[] rising = [.. row.Where(mean => mean > 0).Order()];
        return rising.Zip(rising.Skip(1), (lower, higher) => higher - lower);
    }

    private MarketDraft DrawOfKind(Dice dice, int players, int arms, double decades)
    {
        Market drawn = (limits with
        {
            Players = players,
            Arms = arms,
            Capacity = DrawCapacity(dice, players),
            SeveralStable = false,
            Seed = dice.Next(int.MaxValue),
        }).Generate();
        var draft = new MarketDraft(
            [.. Enumerable.Range(0, players).Select(drawn.MeanRow)],
            [.. drawn.StatedChoices.Cast<ResponsiveChoice>().Select(arm => new ArmDraft(arm.Capacity, arm.Ranking.Order)
            {
                Tied = [.. arm.Ranking.Tiers.SelectMany(tier => tier.Skip(1))],
            })]);
        return Enumerable.Range(0, players).Aggregate(draft, (sofar, player) =>
            sofar.WithMeansByRank(player, DrawMeans(dice, sofar.LevelsOf(player).Length, decades)));
    }

    // Some arms want those who want them least, which makes for conflict. Some markets repeat a few types of player,
    // since a schedule of turns can lock on to a regular pattern.
    private MarketDraft DrawFreely(Dice dice, int players, int arms, double decades)
    {
        int[] divisors = [.. Enumerable.Range(1, players / 2).Where(each => players % each == 0)];
        int types = dice.Next(divisors.Length + 3) is var pick && pick < divisors.Length ? divisors[pick] : players;
        (bool isComplete, bool mayBeOdd, bool isOpposed) = (dice.Next(4) > 0, dice.Next(4) == 0, dice.Next(4) == 0);
        int? sameCapacity =
            dice.Next(3) switch { 0 => Math.Min(1, Capacity), 1 => Math.Min(Capacity, players), _ => null };
        int[] List(int count) => dice.Shuffled(Enumerable.Range(0, count))
            [..(isComplete || dice.Next(2) == 0 ? count : 1 + dice.Next(count))];

        ImmutableArray<double>[] rows = [.. Enumerable.Range(0, types).Select(_ => List(arms))
            .Select(order => MarketDraft.Row(order, DrawMeans(dice, order.Length, decades), arms))];
        return new(
            [.. Enumerable.Range(0, players).Select(player => rows[player % types])],
            [.. Enumerable.Range(0, arms).Select(arm => DrawArm(
                dice,
                [.. List(types).OrderBy(type => isOpposed ? -rows[type].Count(mean => mean > rows[type][arm]) : 0)
                    .SelectMany(type => Enumerable.Range(0, players).Where(player => player % types == type))],
                sameCapacity ?? DrawCapacity(dice, players),
                mayBeOdd))]);
    }
}
