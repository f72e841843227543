using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Refutations.Checks;
using DecentralizedMarket.Studies.Refutations.Markets;
using DecentralizedMarket.Studies.Sweeps;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations.Search;

/// <summary>Tries random cases, and changes to those that came nearest to breaking the claim.</summary>
/// <param name="trials">Tests them.</param>
/// <param name="space">The markets to search, or null to keep the scenario's, and its seed.</param>
/// <param name="dice">The source of chance.</param>
/// <param name="budget">How many cases to try.</param>
internal sealed class RandomSearch(Trials trials, MarketSpace? space, Dice dice, int budget)
{
    private const int PoolSize = 16;
    private const int MostDraws = 5000;
    private const int SchedulesPerMarket = 8;
    private const int FirstBatch = 8;

    private readonly HashSet<string> seen = [];
    private Trial[] pool = [];
    private (Case Faultless, FaultSchedules Schedules, int Left)? current;
    private int tried;
    private int drawn;

    /// <summary>The kinds of fault to search, or none.</summary>
    public IReadOnlyList<string> FaultKinds { get; init; } = [];

    /// <summary>The rewards to draw from, or none to keep the scenario's.</summary>
    public IReadOnlyList<Rewards> Rewards { get; init; } = [];

    /// <summary>Takes the share of the budget that is used.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    private IReadOnlyList<Rewards> Noises => Rewards.Count > 0 ? Rewards : [trials.Given.Rewards];

    /// <summary>The first case that is confirmed to break the claim, or null.</summary>
    /// <param name="starts">Cases to climb from, which are tried first.</param>
    public Trial? Run(params IEnumerable<Case> starts)
    {
        Case[] batch = [.. starts.Where(IsAdmitted)];
        while (tried < budget)
        {
            if (batch.Length == 0)
            {
                batch = NextBatch();
            }

            if (batch.Length == 0)
            {
                break;
            }

            Trial[] screened = trials.Screen(batch);
            tried += batch.Length;
            batch = [];
            if (trials.FirstConfirmed(screened) is { } found)
            {
                return found;
            }

            // A suspect that did not hold up would only breed more of its kind. Among equals, the newer stays.
            pool = [.. screened.Where(each => !each.Screening.IsSuspect).Concat(pool)
                .OrderByDescending(each => each.Screening.Nearness).DistinctBy(each => each.Screening.Nearness)
                    .Take(PoolSize)];
            Progress((double)tried / budget);
        }

        return null;
    }

    // Batches start small, since most bugs show at once. Half of each stays random, as a climb may be on a wrong hill.
    private Case[] NextBatch()
    {
        List<Case> batch = [];
        int size = Math.Min(Math.Clamp(tried, FirstBatch, Trials.BatchSize), budget - tried);
        while (batch.Count < size && Next(batch.Count) is { } next)
        {
            batch.Add(next);
            drawn++;
        }

        return [.. batch];
    }

    private Case? Next(int place)
    {
        if (space is null || place % 2 == 0)
        {
            return Fresh();
        }

        // A rare failure takes many runs to show, so it has a quarter of the cases to itself.
        if (place % 4 == 3 && FaultKinds.Count == 0 && trials.Check is RunCheck && !trials.IsShrinking
            && Noises.Any(rewards => rewards.IsNoisy))
        {
            List<Case> misses = trials.NearMisses;
            bool followsMiss = misses.Count > 0 && dice.Next(2) == 0;
            return Admitted(followsMiss ? () => Mutant(misses[dice.Next(misses.Count)]) : Noisy) ?? Fresh();
        }

        return pool.Length == 0
            ? Fresh()
            : Admitted(() => Mutant(pool[Math.Min(dice.Next(pool.Length), dice.Next(pool.Length))].Case)) ?? Fresh();
    }

    // A decision that is made too soon goes wrong most often where the gaps are small beside the noise.
    private Case Noisy()
    {
        Rewards[] noisy = [.. Noises.Where(rewards => rewards.IsNoisy).OrderByDescending(each => each.NoiseScale)];
        Rewards chosen = noisy[Math.Min(dice.Next(noisy.Length), dice.Next(noisy.Length))];
        double gap = chosen.NoiseScale * Math.Pow(10, -0.5 - dice.NextDouble());
        Case close = new Case(trials.Given, space!.DrawClose(dice, gap)).With(chosen);
        return Learnable(close, mayBeEasier: false).WithOtherSeeds(drawn);
    }

    private Case? Fresh()
    {
        if (FaultKinds.Count == 0)
        {
            return FreshMarket();
        }

        if (current is not { Left: > 0 })
        {
            if (FreshMarket() is not { } faultless)
            {
                return null;
            }

            Scenario scenario = trials.ScenarioOf(faultless);
            trials.RequireRepeat(scenario);
            var aimed = new FaultSchedules(scenario, trials.Runner, trials.Check.LastFaultRound(scenario));
            current = (faultless, aimed, space is null ? int.MaxValue : SchedulesPerMarket);
        }

        (Case market, FaultSchedules schedules, int left) = current.Value;
        current = (market, schedules, left - 1);

        // Once the gentler schedules have all been tried, the later ones take their turn.
        double share = (double)drawn / budget;
        return Admitted(() => market.With(schedules.Draw(dice, FaultKinds, share)))
            ?? Admitted(() => market.With(schedules.Draw(dice, FaultKinds, double.Lerp(share, 1, dice.NextDouble()))));
    }

    // Small markets come first, unless the protocol or the claim has none.
    private Case? FreshMarket()
    {
        if (space is null)
        {
            return new(trials.Given, null);
        }

        bool isEarly = drawn < Math.Min(2 * Trials.BatchSize, budget / 3);
        return Admitted(() =>
        {
            MarketDraft market = space.Draw(dice, isEarly && dice.Next(20) > 0, trials.Check.IsOfIncentives);
            Case fresh = new Case(trials.Given, market).With(Noises[dice.Next(Noises.Count)]);
            return Learnable(fresh).WithOtherSeeds(drawn);
        });
    }

    // Drawing again until the gaps happen to be wide enough would leave only nearly equal ones. A deadline past the
    // horizon takes further runs, so most cases are made easier than they need be.
    private Case Learnable(Case fresh, bool mayBeEasier = true)
    {
        if (!space!.Contains(fresh.Market!))
        {
            return fresh;
        }

        Scenario scenario = trials.ScenarioOf(fresh);
        if (trials.ProblemOfProtocol(scenario) is not null
            || trials.Check.LearningDeadline(scenario) is not { } deadline)
        {
            return fresh;
        }

        // A near tie shows a decision that is made too soon, so some are kept where the claim allows it.
        if (mayBeEasier && dice.Next(4) == 0 && trials.Check.HasTime(scenario))
        {
            return fresh;
        }

        if (LearningTime.IsAssumed(scenario))
        {
            deadline = Math.Max(scenario.Horizon, deadline / Judge.Factor);
        }

        if (mayBeEasier && deadline > scenario.Horizon)
        {
            deadline = scenario.Horizon * Math.Pow(deadline / scenario.Horizon, dice.NextDouble());
        }

        return LearningTime.Of(scenario) > deadline
            ? fresh with { Market = fresh.Market!.WithLeastGap(1.001 * LearningTime.LeastGap(scenario, deadline)) }
            : fresh;
    }

    // Faults are aimed at the rounds of one seed. Otherwise each case has its own, or all would share their luck.
    private Case Mutant(Case parent)
    {
        var mutations = new Mutations(space!, dice);
        MarketDraft draft = parent.Market!;
        do
        {
            draft = mutations.Mutate(draft);
        }
        while (dice.Next(2) == 0 && space!.Contains(draft));
        Case mutant = Learnable(parent with { Market = draft });
        int steps = (int)unchecked(trials.Given.Seed + drawn - parent.Settings.Seed);
        return FaultKinds.Count > 0 ? mutant : mutant.WithOtherSeeds(steps);
    }

    private Case? Admitted(Func<Case> draw)
    {
        for (int count = 0; count < MostDraws; count++)
        {
            trials.Runner.Cancellation.ThrowIfCancellationRequested();
            Case candidate = draw();
            if (IsAdmitted(candidate))
            {
                return candidate;
            }
        }

        return null;
    }

    private bool IsAdmitted(Case candidate)
    {
        if (candidate.Market is { } draft && !space!.Contains(draft))
        {
            return false;
        }

        // A market without its faults is only the start of several schedules.
        bool isStart = FaultKinds.Count > 0 && candidate.Faults.IsEmpty;
        if (!isStart && !seen.Add(KeyOf(candidate)))
        {
            return false;
        }

        if (trials.Problem(candidate, space) is not { } problem)
        {
            return true;
        }

        trials.Skip(problem);
        return false;
    }

    private string KeyOf(Case candidate)
    {
        Scenario scenario = trials.ScenarioOf(candidate);
        string text = (candidate.Market is null ? "" : MarketWriter.Write(scenario.Market))
            + FailedRun.Describe(scenario.Rewards)
            + string.Concat(candidate.Faults.Where(fault => fault.Problem(scenario.Market) is null)
                .Select(new ScenarioWriter(scenario).Write));
        return Cell.Sha256Of(text);
    }
}
