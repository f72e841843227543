using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Refutations.Checks;
using DecentralizedMarket.Studies.Refutations.Markets;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations.Search;

/// <summary>
/// Draws, screens, confirms and shrinks cases, until one breaks the claim or a participant throws. A hunt is the same
/// loop with the market held still.
/// </summary>
/// <param name="claim">Its name.</param>
/// <param name="trials">Tests the cases.</param>
/// <param name="space">The markets to search, or null for the scenario's own.</param>
internal sealed class SearchLoop(string claim, Trials trials, MarketSpace? space)
{
    // A find of this many players can be followed by hand, so no further search is spent on a smaller one.
    private const int FewPlayers = 3;
    private const int BudgetShareOfSmaller = 4;
    private const int MostTriesOfSmaller = 2000;

    private readonly Dice dice = new(trials.Given.Seed, run: 0, "refute");
    private Judgement? alone;
    private FailedRun? failure;

    public required int Budget { get; init; }

    public required IReadOnlyList<string> FaultKinds { get; init; }

    /// <summary>The rewards to draw from, or none to keep the scenario's.</summary>
    public required IReadOnlyList<Rewards> Rewards { get; init; }

    /// <summary>Lists the cases, in place of drawing them; or null.</summary>
    public required ExhaustiveSearch? Exhaustive { get; init; }

    public required Action<double> Progress { get; init; }

    private bool MayDropNoise => Rewards.Any(each => each.Kind == RewardKind.Constant);

    public RefutationResult Run()
    {
        CancellationToken cancellation = trials.Runner.Cancellation;
        try
        {
            FindAndShrink();
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return Result() with { IsInterrupted = true };
        }

        return Result();
    }

    private void FindAndShrink()
    {
        try
        {
            Find();
            if (trials.Breach is { } breach)
            {
                trials.Breach = Causes.Explain(breach, trials.SearchesFaults, trials.Runner);
            }
        }
        catch (FailedRunException thrown)
        {
            failure = thrown.Run;
            ShrinkFailure(thrown.Run);
        }
    }

    private void Find()
    {
        if (space is null)
        {
            if (trials.Problem(trials.Given) is { } problem)
            {
                throw new InputException($"{claim} says nothing of this scenario: {problem}");
            }

            trials.RequireRepeat(trials.Given);
            Judgement judgement = trials.Check.TestAlone(trials.Given);
            if (!trials.SearchesFaults || judgement.Breach is not null || judgement.WhyUndecided is not null)
            {
                (alone, trials.Breach) = (judgement, judgement.Breach);
                return;
            }
        }

        Trial? find = Exhaustive is null ? Within(space, Budget).Run() : Exhaustive.Run(space);
        if (find is null)
        {
            RefuseIfNoneTried();
            return;
        }

        trials.IsShrinking = true;
        trials.ConfirmSimplest(Exhaustive is null ? Shrink(find) : [find]);
    }

    private void RefuseIfNoneTried()
    {
        // Markets in which there is nothing to learn fit any horizon, and clear nothing.
        if (!trials.HasTriedChoice && trials.Skipped.ContainsKey(Trials.TooShort))
        {
            throw new InputException($"{claim} cannot be tested within these limits: {Trials.TooShort}");
        }

        if (trials.Tried > 0 || (space is null && trials.Skipped.Count == 0))
        {
            return;
        }

        if (trials.Skipped.Count > 0)
        {
            string reason = trials.Skipped.MaxBy(each => each.Value).Key;
            throw new InputException($"{claim} cannot be tested within these limits. Most often, {reason}");
        }

        throw new InputException(Exhaustive?.Covered.Any(size => size.Skipped > 0) == true
            ? $"the horizon is too short for any market within these limits to break {claim}"
            : "no market within these limits meets what the protocol and the claim assume");
    }

    private RandomSearch Within(MarketSpace? markets, int budget) => new(trials, markets, dice, budget)
    {
        FaultKinds = FaultKinds,
        Rewards = Rewards,
        Progress = trials.IsShrinking ? (_ => { }) : Progress,
    };

    // No single step may keep a find alive, although a smaller market would break the claim in another way.
    private List<Trial> Shrink(Trial find)
    {
        double floor = trials.Check.LeastNearnessAfter(find.Screening);
        IEnumerable<Trial> StillBreaking(Case[] cases, Trial parent) =>
            trials.Screen(cases, parent.Screening).Where(trial => trial.Screening.Nearness >= floor);

        List<Trial> steps = new Shrinker(trials, space, StillBreaking) { MayDropNoise = MayDropNoise }.Shrink(find);
        int players = steps[^1].Screening.Scenario.Market.PlayerCount;
        if (space is null || space.IsSizeFixed || players <= FewPlayers)
        {
            return steps;
        }

        int budget = Math.Clamp(Budget / BudgetShareOfSmaller, 1, MostTriesOfSmaller);
        Trial? smaller = Within(space.WithFewerPlayers(players - 1), budget)
            .Run(Enumerable.Range(0, players).Select(player => steps[^1].Case.Without(Party.Player(player))));
        return smaller is null ? steps : Shrink(smaller);
    }

    // An exception needs no confirming: the run has failed twice by now.
    private void ShrinkFailure(FailedRun first)
    {
        IEnumerable<Trial> StillFailing(Case[] cases, Trial parent)
        {
            trials.ShrinkingTries += cases.Length;
            RunRequest[] requests =
                [.. cases.Select(each => new RunRequest(trials.ScenarioOf(each), first.Request.Run))];
            foreach ((Case each, Attempt attempt) in cases.Zip(trials.Runner.TryAll(requests)))
            {
                if (attempt.Failed is { } failed)
                {
                    failure = failed;
                    yield return new(each, new(failed.Request.Scenario, Screening.Clear));
                }
            }
        }

        trials.IsShrinking = true;
        Case found = trials.CaseOf(first.Request.Scenario);
        var shrinker = new Shrinker(trials, found.Market is null ? null : space, StillFailing)
        {
            MayDropNoise = MayDropNoise,
        };
        Trial last = shrinker.Shrink(new(found, new(found.Settings, Screening.Clear)))[^1];
        failure = trials.Runner.TryAll([new(last.Screening.Scenario, first.Request.Run)]).Single().Failed ?? failure;
    }

    private RefutationResult Result()
    {
        var result = new RefutationResult(claim, trials.Tried, trials.Undecided + trials.Untested, trials.Breach)
        {
            Dismissed = trials.Dismissed,
            Schedules = trials.Schedules,
            ShrinkingTries = trials.ShrinkingTries,
            Skipped = [.. trials.Skipped.OrderByDescending(each => each.Value).Select(each => (each.Key, each.Value))],
            Covered = [.. Exhaustive?.Covered ?? []],
            WhyUndecided = trials.WhyUndecided ?? "the search was interrupted while it tested a suspect",
            Failure = failure,
        };
        if (alone is not { } judgement)
        {
            return result;
        }

        return result with
        {
            Tried = 1,
            Undecided = judgement.WhyUndecided is null ? 0 : 1,
            Dismissed = judgement.IsDismissed ? 1 : 0,
            Doubt = judgement.WhyUndecided is { } why && trials.SearchesFaults
                ? $"{why}. So no fault was tried"
                : judgement.WhyUndecided,
        };
    }
}
