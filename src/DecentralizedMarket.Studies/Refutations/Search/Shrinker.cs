using System.Globalization;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Refutations.Markets;

namespace DecentralizedMarket.Studies.Refutations.Search;

/// <summary>Makes a find simpler, step by step, for as long as it still goes wrong.</summary>
/// <param name="trials">Those of the search.</param>
/// <param name="space">The markets that it may move to, or null to keep its own.</param>
/// <param name="stillWrong">Those of some cases that go wrong as the trial does.</param>
internal sealed class Shrinker(Trials trials, MarketSpace? space, Func<Case[], Trial, IEnumerable<Trial>> stillWrong)
{
    private const int TriedAtOnce = 4;
    private const int MostDecimals = 6;

    // Who is left gets other payments, so a simpler market has some seeds on which to go wrong.
    private const int SeedsPerMarket = 3;

    // More single messages than this are harder to read than the faults that struck them.
    private const int MostSingleMessages = 8;
    private const int MostTriesOfMessages = 1000;

    private int triesLeft = int.MaxValue;

    /// <summary>Whether the rewards were drawn, and so may give way to constant ones.</summary>
    public bool MayDropNoise { get; init; }

    /// <summary>The find, and then each simpler form of it. It grows as the work goes on.</summary>
    public List<Trial> Steps { get; } = [];

    public List<Trial> Shrink(Trial find)
    {
        Steps.Add(find);
        List<Func<Trial, IEnumerable<Case>>> stages = [FewerDeviations];
        if (trials.SearchesFaults)
        {
            stages.AddRange([FewerFaults, MilderFaults]);
        }

        if (space is not null)
        {
            stages.AddRange([NoNoise, FewerParticipants, PlainerArms, RounderMeans]);
        }

        Repeat(stages);
        if (trials.SearchesFaults && !Steps[^1].Case.Faults.IsEmpty)
        {
            SplitIntoMessages();
        }

        return Steps;
    }

    private static IEnumerable<Case> FewerFaults(Trial trial) =>
        SimplerFaults.Fewer(trial.Case.Faults).Select(faults => trial.Case.With(faults));

    private static IEnumerable<Case> MilderFaults(Trial trial) =>
        SimplerFaults.Milder(trial.Case.Faults).Select(faults => trial.Case.With(faults));

    private static IEnumerable<Case> FewerParticipants(Trial trial)
    {
        Scenario settings = trial.Case.Settings;

        // A deviation's options name arms by number.
        if (settings.DeviationWindows.Any())
        {
            return [];
        }

        int seeds = settings.Rewards.IsNoisy && settings.Faults.IsEmpty ? SeedsPerMarket : 1;
        return Enumerable.Range(0, seeds)
            .SelectMany(_ => WithoutSomebody(trial), (steps, each) => each.WithOtherSeeds(steps));
    }

    // A player together with its stable arm leaves the others' matching as it was.
    private static IEnumerable<Case> WithoutSomebody(Trial trial)
    {
        (Case find, Market market) = (trial.Case, trial.Screening.Scenario.Market);
        IEnumerable<int> players = Enumerable.Range(0, market.PlayerCount).Reverse();
        return
        [
            .. players.Select(player => find.Without(Party.Player(player))),
            .. Enumerable.Range(0, market.ArmCount).Reverse().Select(arm => find.Without(Party.Arm(arm))),
            .. players.Where(player => market.PlayerOptimal[player] != Matching.Arms.None).Select(
                player => find.Without(Party.Player(player)).Without(Party.Arm(market.PlayerOptimal[player]))),
            .. players.Where(player => market.PlayerOptimal[player] != Matching.Arms.None)
                .Select(player => WithSeatLess(find.Without(Party.Player(player)), market.PlayerOptimal[player]))
                .OfType<Case>(),
        ];
    }

    private static Case? WithSeatLess(Case find, int arm) =>
        find.Market!.Arms[arm] is { Capacity: > 1, SecondRanking.IsEmpty: true } own
            ? find with { Market = find.Market.WithArm(arm, own with { Capacity = own.Capacity - 1 }) }
            : null;

    private static IEnumerable<Case> PlainerArms(Trial trial)
    {
        Case find = trial.Case;
        return find.Market!.Arms.Index().SelectMany(each => new[]
        {
            each.Item is { IsResponsive: true, Tied.IsEmpty: true } ? null
                : find with { Market = find.Market.WithArm(each.Index, new(each.Item.Capacity, each.Item.Ranking)) },
            WithSeatLess(find, each.Index),
        }).OfType<Case>();
    }

    private static IEnumerable<Case> RounderMeans(Trial trial)
    {
        MarketDraft draft = trial.Case.Market!;
        return
            from player in Enumerable.Range(0, draft.PlayerCount)
            let means = draft.LevelsOf(player)
            from rounder in Roundings(means).Where(each => Length(each) < Length(means))
                .DistinctBy(each => string.Join(' ', each)).OrderBy(Length)
            select trial.Case with { Market = draft.WithMeansByRank(player, rounder) };
    }

    // Those of a plain ranking; each to some decimals; and each to one decimal, with close ones kept a little apart.
    private static IEnumerable<double[]> Roundings(double[] means)
    {
        yield return OfRanking(means.Length);
        for (int decimals = 1; decimals <= MostDecimals; decimals++)
        {
            double[] apart = new double[means.Length];
            for (int rank = 0; rank < means.Length; rank++)
            {
                double round = Math.Max(0.1, Math.Round(means[rank], 1));
                apart[rank] = rank == 0 || round < apart[rank - 1]
                    ? round
                    : Math.Round(apart[rank - 1] - Math.Pow(0.1, decimals), decimals);
            }

            double[] plain = [.. means.Select(mean => Math.Round(mean, decimals))];
            foreach (double[] each in new[] { plain, apart }.Where(each => each.All(mean => mean > 0)))
            {
                yield return each;
            }
        }
    }

    private static double[] OfRanking(int count) => Market.MeansOf([.. Enumerable.Range(0, count)], count);

    // How long the means are to write. Those of a ranking need not be written at all.
    private static int Length(double[] means) => means.SequenceEqual(OfRanking(means.Length))
        ? 0
        : means.Sum(mean => ((decimal)mean).ToString(CultureInfo.InvariantCulture).Length);

    private IEnumerable<Case> FewerDeviations(Trial trial)
    {
        Scenario settings = trial.Case.Settings;
        return settings.Deviations.Except(trials.Given.Deviations).Select(deviation =>
            trial.Case with { Settings = settings with { Deviations = settings.Deviations.Remove(deviation) } });
    }

    private IEnumerable<Case> NoNoise(Trial trial) =>
        MayDropNoise && trial.Case.Settings.Rewards.IsNoisy ? [trial.Case.With(new Rewards(RewardKind.Constant))] : [];

    private void Repeat(List<Func<Trial, IEnumerable<Case>>> stages)
    {
        for (int before = 0; Steps.Count > before;)
        {
            before = Steps.Count;
            foreach (Func<Trial, IEnumerable<Case>> simpler in stages)
            {
                while (FirstWrong(simpler(Steps[^1])) is { } next)
                {
                    Steps.Add(next);
                }
            }
        }
    }

    private void SplitIntoMessages()
    {
        int before = Steps.Count;
        Trial last = Steps[^1];
        if (SimplerFaults.AsSingleMessages(last.Screening.Scenario, trials.Runner) is not { } singles
            || FirstWrong([last.Case.With(singles)]) is not { } split)
        {
            return;
        }

        Steps.Add(split);
        triesLeft = MostTriesOfMessages;
        Repeat([FewerFaults, MilderFaults]);
        int kept = Steps[^1].Case.Faults.Length <= MostSingleMessages ? 1 : 0;
        Steps.RemoveRange(before, Steps.Count - before - kept);
    }

    private Trial? FirstWrong(IEnumerable<Case> simpler)
    {
        foreach (Case[] some in simpler.Where(IsAllowed).Chunk(TriedAtOnce))
        {
            if (triesLeft <= 0)
            {
                break;
            }

            triesLeft -= some.Length;
            if (stillWrong(some, Steps[^1]).FirstOrDefault() is { } wrong)
            {
                return wrong;
            }
        }

        return null;
    }

    private bool IsAllowed(Case simpler) =>
        (simpler.Market is null || space!.Contains(simpler.Market)) && trials.Problem(simpler, space) is null;
}
