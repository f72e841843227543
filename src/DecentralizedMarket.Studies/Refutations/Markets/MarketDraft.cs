using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Refutations.Markets;

/// <summary>An arm in a form that is easy to change. Any such arm is substitutable.</summary>
internal sealed record ArmDraft(int Capacity, ImmutableArray<int> Ranking)
{
    /// <summary>Players of whom it takes at most one, or none.</summary>
    public ImmutableArray<int> Rivals { get; init; } = [];

    /// <summary>If not empty, it takes its favourite by each of two rankings of the same players.</summary>
    public ImmutableArray<int> SecondRanking { get; init; } = [];

    /// <summary>Players that it likes as much as the one before them in its ranking.</summary>
    public ImmutableArray<int> Tied { get; init; } = [];

    /// <summary>
    /// Whether it takes nobody beside its favourite. More offers can then mean fewer players, against the law of
    /// aggregate demand.
    /// </summary>
    public bool TakesFavouriteAlone { get; init; }

    public bool IsResponsive => Rivals.Length < 2 && SecondRanking.IsEmpty && !HasLoneFavourite;

    private bool HasLoneFavourite => TakesFavouriteAlone && Capacity > 1 && Ranking.Length > 2;

    /// <param name="map">Each player's new number, or null to leave it out.</param>
    public ArmDraft Renumbered(Func<int, int?> map)
    {
        ImmutableArray<int> Map(ImmutableArray<int> players) => [.. players.Select(map).OfType<int>()];
        return new(Capacity, Map(Ranking))
        {
            Rivals = Map(Rivals),
            SecondRanking = Map(SecondRanking),
            Tied = Map(Tied),
            TakesFavouriteAlone = TakesFavouriteAlone,
        };
    }

    public ChoiceFunction ToChoice()
    {
        if (IsResponsive && Tied.IsEmpty)
        {
            return new ResponsiveChoice(Capacity, Ranking);
        }

        if (IsResponsive)
        {
            return new ResponsiveChoice(Capacity, Matching.Ranking.ByScore(
                Ranking, player => -Ranking.Take(Ranking.IndexOf(player) + 1).Count(each => !Tied.Contains(each))));
        }

        if (HasLoneFavourite)
        {
            ImmutableArray<int> rest = Ranking[1..];
            IEnumerable<int[]> pairs =
                rest.SelectMany((_, place) => rest.Skip(place + 1), (one, other) => new[] { one, other });
            return new SetsChoice([[Ranking[0]], .. pairs, .. rest.Select(player => new[] { player })]);
        }

        if (SecondRanking.IsEmpty)
        {
            return new QuotaChoice(Capacity, Ranking, [new Quota(Rivals, Limit: 1)]);
        }

        return new SetsChoice(
            from first in Ranking
            from second in SecondRanking
            where Ranking.IndexOf(second) >= Ranking.IndexOf(first)
                && SecondRanking.IndexOf(first) >= SecondRanking.IndexOf(second)
            select new[] { first, second });
    }
}

/// <summary>A market in a form that is easy to change.</summary>
/// <param name="Means">A row for each player, with 0 for an arm that it would not take.</param>
/// <param name="Arms">The arms.</param>
internal sealed record MarketDraft(ImmutableArray<ImmutableArray<double>> Means, ImmutableArray<ArmDraft> Arms)
{
    public int PlayerCount => Means.Length;

    public int ArmCount => Arms.Length;

    /// <summary>Whether it makes a market, with or without ties.</summary>
    public bool IsValid(bool allowsTies) => Means.All(row => row.Min() >= 0) && (allowsTies
        ? Arms.All(arm => arm.IsResponsive)
        : Enumerable.Range(0, PlayerCount).All(each => LevelsOf(each).Length == Means[each].Count(mean => mean > 0)));

    /// <summary>The player's different means above 0, best first.</summary>
    public double[] LevelsOf(int player) => [.. Means[player].Where(mean => mean > 0).Distinct().OrderDescending()];

    public MarketDraft WithMeans(int player, IEnumerable<double> row) =>
        this with { Means = Means.SetItem(player, [.. row]) };

    /// <summary>The player keeps its ranking, and gets these means for it, best first.</summary>
    public MarketDraft WithMeansByRank(int player, IReadOnlyList<double> means)
    {
        double[] levels = LevelsOf(player);
        return WithMeans(player, Means[player].Select(mean => mean > 0 ? means[levels.IndexOf(mean)] : 0));
    }

    /// <summary>The means moved towards equal steps, so that none is below the given one if that is possible.</summary>
    public MarketDraft WithLeastGap(double gap) => Enumerable.Range(0, PlayerCount).Aggregate(this, (draft, player) =>
    {
        double[] means = LevelsOf(player);
        double share = means.Length < 2 ? 0 : Math.Min(1, gap * means.Length / means[0]);
        return draft.WithMeansByRank(player, [.. means.Select((mean, rank) =>
            MarketSpace.Tidy(double.Lerp(mean, means[0] * (means.Length - rank) / means.Length, share)))]);
    });

    public MarketDraft WithArm(int arm, ArmDraft draft) => this with { Arms = Arms.SetItem(arm, draft) };

    public MarketDraft Without(Party gone)
    {
        if (gone.Role == Role.Arm)
        {
            return new([.. Means.Select(row => row.RemoveAt(gone.Number))], Arms.RemoveAt(gone.Number));
        }

        int? NewNumber(int player) => (player - gone.Number) switch
        {
            < 0 => player,
            0 => null,
            > 0 => player - 1,
        };

        return new(Means.RemoveAt(gone.Number), [.. Arms.Select(arm => arm.Renumbered(NewNumber))]);
    }

    /// <param name="recipe">It gives the arms their means, if it says that they learn.</param>
    public Market ToMarket(MarketGenerator? recipe = null) => new(
        Enumerable.Range(1, PlayerCount).Select(number => $"p{number}"),
        Enumerable.Range(1, ArmCount).Select(number => $"a{number}"),
        Means.Select(row => row.AsEnumerable()),
        Arms.Select(arm => recipe is { ArmsLearn: true }
            ? (recipe with { Players = PlayerCount }).Learning(arm.ToChoice())
            : arm.ToChoice()),
        keepsTies: recipe is null or { Kind: MarketKind.Tied });

    public static ImmutableArray<double> Row(IReadOnlyList<int> bestFirst, IReadOnlyList<double> means, int armCount)
    {
        double[] row = new double[armCount];
        for (int rank = 0; rank < bestFirst.Count; rank++)
        {
            row[bestFirst[rank]] = means[rank];
        }

        return [.. row];
    }
}
