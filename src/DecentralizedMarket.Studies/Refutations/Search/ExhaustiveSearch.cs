using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Refutations.Markets;

namespace DecentralizedMarket.Studies.Refutations.Search;

/// <summary>
/// Tries every profile of complete rankings, from the smallest size up, and on each any single lost message.
/// </summary>
/// <param name="trials">Tests them.</param>
/// <param name="losses">The rounds in which messages are lost, or null for none.</param>
internal sealed class ExhaustiveSearch(Trials trials, Window? losses)
{
    public const long MostTries = 10_000_000;

    // Finds are rare and the order is fixed, so batches can be long enough to keep many workers busy.
    private const int BatchSize = 8 * Trials.BatchSize;

    private readonly CancellationToken cancellation = trials.Runner.Cancellation;

    /// <summary>The sizes that were reached, with what was tried of each.</summary>
    public List<Coverage> Covered { get; } = [];

    public Action<double> Progress { get; init; } = _ => { };

    /// <param name="space">The markets, or null for the scenario's own.</param>
    public Trial? Run(MarketSpace? space)
    {
        if (space is null)
        {
            return Try(WithLosses(new(trials.Given, null)));
        }

        Coverage[] sizes = Sizes(space);
        (double all, long done) = (sizes.Sum(size => size.Profiles), 0);
        foreach (Coverage size in sizes)
        {
            Covered.Add(size);
            IEnumerable<Case> profiles = Profiles(size).Select(market => new Case(trials.Given, market));
            foreach (Case[] some in profiles.Chunk(losses is null ? BatchSize : 1))
            {
                cancellation.ThrowIfCancellationRequested();
                (Case Case, Scenario Scenario)[] assumed = [.. some
                    .Select(candidate => (candidate, Scenario: trials.ScenarioOf(candidate)))
                    .Where(each => (space.Problem(each.Scenario.Market) ?? trials.Problem(each.Scenario)) is null)];
                Case[] timely =
                    [.. assumed.Where(each => trials.Check.HasTime(each.Scenario)).Select(each => each.Case)];

                Covered[^1] = Covered[^1] with
                {
                    Tried = Covered[^1].Tried + timely.Length,
                    Skipped = Covered[^1].Skipped + assumed.Length - timely.Length,
                    Excluded = Covered[^1].Excluded + some.Length - assumed.Length,
                };
                if (Try(timely.SelectMany(each => WithLosses(each).Prepend(each))) is { } found)
                {
                    return found;
                }

                done += some.Length;
                Progress(done / all);
            }
        }

        return null;
    }

    private static double Factorial(int count) =>
        Enumerable.Range(1, count).Aggregate(1.0, (product, each) => product * each);

    private static IEnumerable<ImmutableArray<int>> Orders(ImmutableArray<int> items) => items.Length <= 1
        ? [items]
        : items.SelectMany(first => Orders(items.Remove(first)).Select(rest => rest.Insert(0, first)));

    // A profile's number, read digit by digit, picks an order for each player and then for each arm.
    private static IEnumerable<MarketDraft> Profiles(Coverage size)
    {
        ImmutableArray<double>[] rows =
            [.. Orders([.. Enumerable.Range(0, size.Arms)])
                .Select(order => MarketDraft.Row(order, size.Means, size.Arms))];
        ArmDraft[] arms =
            [.. Orders([.. Enumerable.Range(0, size.Players)]).Select(order => new ArmDraft(size.Capacity, order))];
        for (long number = 0; number < size.Profiles; number++)
        {
            long left = number;
            T Next<T>(T[] choices)
            {
                (left, long digit) = Math.DivRem(left, choices.Length);
                return choices[digit];
            }

            yield return new(
                [.. Enumerable.Range(0, size.Players).Select(_ => Next(rows))],
                [.. Enumerable.Range(0, size.Arms).Select(_ => Next(arms))]);
        }
    }

    private Coverage[] Sizes(MarketSpace space)
    {
        MarketGenerator limits = space.Limits;
        var sizes = (
            from players in Enumerable.Range(1, limits.Players)
            from arms in Enumerable.Range(1, limits.Arms)
            where !space.IsSizeFixed || (players, arms) == (limits.Players, limits.Arms)
            from capacity in Enumerable.Range(Math.Min(1, space.Capacity), Math.Clamp(space.Capacity, 1, players))
            orderby players + arms, players, capacity
            select (players, arms, capacity,
                Count: Math.Pow(Factorial(arms), players) * Math.Pow(Factorial(players), arms)))
            .ToArray();

        // A round has about a proposal and an answer for each player.
        double tries =
            sizes.Sum(size => size.Count * (1 + (2.0 * size.players * (losses?.To + 1.0 - losses?.From ?? 0))));
        if (tries > MostTries)
        {
            throw new InputException(
                $"that would be {(double.IsFinite(tries) ? $"about {tries:0.0e0}" : "countless")} scenarios, past the "
                + $"limit of {MostTries:N0}; lower the players, the arms or the capacity"
                + (losses is null ? "" : ", or narrow the window"));
        }

        ImmutableArray<double> Means(int arms) => [.. (limits with { Arms = arms }).MeansByRank()];
        return [.. sizes.Select(
            size => new Coverage(size.players, size.arms, size.capacity, Means(size.arms), (long)size.Count))];
    }

    private Trial? Try(IEnumerable<Case> cases) => cases.Chunk(BatchSize)
        .Select(batch => trials.FirstConfirmed(trials.Screen(batch)))
        .FirstOrDefault(found => found is not null);

    private IEnumerable<Case> WithLosses(Case faultless)
    {
        if (losses is not { } window)
        {
            return [];
        }

        using var listed = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var sent = new SentMessages(window, listed);
        try
        {
            using var engine = new DirectEngine();
            engine.Run(
                new RunRequest(trials.ScenarioOf(faultless)) { Listener = sent, Watch = new(window) }, listed.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // The window is over, and the rest of the run is not needed.
        }

        return sent.Messages.Select(message => faultless.With([SimplerFaults.Striking(new Drop(), message)]));
    }

    // The messages of a round's passes are announced with the next round.
    private sealed class SentMessages(Window window, CancellationTokenSource listed) : RunListener
    {
        public List<Delivery> Messages { get; } = [];

        public override void OnEvent(RunEvent happened)
        {
            if (happened is Delivery { Kind: not MessageKind.Report, Ordinal: 0 } message)
            {
                Messages.Add(Messages.Count < MostTries ? message
                    : throw new InputException($"the window has more messages than the limit of {MostTries:N0}"));
            }
        }

        public override void OnRound(RoundView round)
        {
            if (round.Number > window.To)
            {
                listed.Cancel();
            }
        }
    }
}
