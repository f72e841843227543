using System.Runtime.CompilerServices;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Refutations.Checks;
using DecentralizedMarket.Studies.Refutations.Markets;
using DecentralizedMarket.Studies.Verdicts;
using Serilog;

namespace DecentralizedMarket.Studies.Refutations.Search;

/// <summary>A case and what screening it showed.</summary>
internal sealed record Trial(Case Case, Screening Screening);

/// <summary>Turns cases into scenarios, puts them to the check, and keeps the counts.</summary>
internal sealed class Trials(Scenario given, ClaimCheck check, SearchRunner runner)
{
    /// <summary>It is fixed, so that the search does not depend on the number of workers.</summary>
    public const int BatchSize = 32;

    public const string TooShort = "the horizon is too short to break the claim";

    private const int MostReasons = 20;

    private readonly ConditionalWeakTable<Market, MarketDraft> drafts = [];
    private readonly Allowance[] allowances = [new(), new(), new()];
    private int attempts;
    private double screenedRounds;
    private bool hasRepeated;

    public Scenario Given => given;

    public ClaimCheck Check => check;

    public SearchRunner Runner => runner;

    /// <summary>The recipe of the markets that are searched, if any.</summary>
    public MarketGenerator? Limits { get; init; }

    /// <summary>Whether the faults of a case are searched for, and not the user's own.</summary>
    public bool SearchesFaults { get; init; }

    public int Tried { get; private set; }

    public int Undecided { get; private set; }

    /// <summary>Whether in some case that was tried a player had two arms to choose between.</summary>
    public bool HasTriedChoice { get; private set; }

    /// <summary>Why the first undecided case was so.</summary>
    public string? WhyUndecided { get; private set; }

    /// <summary>The suspects of the batch at hand that have yet to be tested.</summary>
    public int Untested { get; private set; }

    public int Dismissed { get; private set; }

    public int Schedules { get; private set; }

    public int ShrinkingTries { get; set; }

    /// <summary>The cases that were drawn and left out, by reason.</summary>
    public Dictionary<string, int> Skipped { get; } = [];

    /// <summary>The cases that failed, but too rarely. One like them may fail more often.</summary>
    public List<Case> NearMisses { get; } = [];

    /// <summary>The simplest breach that has been confirmed.</summary>
    public Breach? Breach { get; set; }

    /// <summary>Whether what is tried now counts as shrinking.</summary>
    public bool IsShrinking { get; set; }

    public Scenario ScenarioOf(Case drawn)
    {
        if (drawn.Market is not { } draft)
        {
            return drawn.Settings;
        }

        Market market = draft.ToMarket(Limits);
        drafts.Add(market, draft);
        return drawn.Settings with { Market = market };
    }

    /// <summary>The case of a scenario that was made from one.</summary>
    public Case CaseOf(Scenario scenario) =>
        new(scenario, drafts.TryGetValue(scenario.Market, out MarketDraft? draft) ? draft : null);

    /// <summary>What the protocol or the claim assumes and the scenario lacks, or null.</summary>
    public string? Problem(Scenario scenario) => ProblemOfProtocol(scenario) ?? check.Problem(scenario);

    /// <summary>Why a search should not try the case, or null.</summary>
    public string? Problem(Case drawn, MarketSpace? space)
    {
        Scenario scenario = ScenarioOf(drawn);
        return space?.Problem(scenario.Market)
            ?? Problem(scenario)
            ?? (space is null || check.HasTime(scenario) ? null : TooShort);
    }

    public string? ProblemOfProtocol(Scenario scenario) =>
        (scenario.Protocol.Refusal(scenario.Market.Preferences) is { } need ? $"{scenario.Protocol.Name} {need}" : null)
        ?? ScenarioCheck.ProblemAsFile(scenario)
        ?? (scenario.Market == given.Market ? null : ScenarioCheck.Warning(scenario, ofModel: false));

    public void Skip(string problem)
    {
        if (IsShrinking)
        {
            return;
        }

        // What follows a "but" is of the one market.
        string reason = problem.Split(", but ")[0];
        reason = Skipped.Count < MostReasons || Skipped.ContainsKey(reason) ? reason : "other reasons";
        Skipped[reason] = Skipped.GetValueOrDefault(reason) + 1;
    }

    /// <summary>Plays the first scenario that it is given twice.</summary>
    public void RequireRepeat(Scenario scenario)
    {
        if (!hasRepeated)
        {
            hasRepeated = true;
            runner.RequireRepeat(new(check.Shortened(scenario)));
        }
    }

    public Trial[] Screen(IReadOnlyList<Case> cases, Screening? parent = null)
    {
        Scenario[] scenarios = [.. cases.Select(ScenarioOf)];
        RequireRepeat(scenarios[0]);
        double before = runner.Rounds;
        Screening[] screenings = check.Screen(scenarios, parent);
        if (IsShrinking)
        {
            ShrinkingTries += cases.Count;
        }
        else
        {
            screenedRounds += runner.Rounds - before;
            Tried += cases.Count;
            HasTriedChoice |= scenarios.Any(each => each.Market.Preferences.Rankings.Any(own => own.Order.Length > 1));
            Schedules += SearchesFaults ? cases.Count(each => !each.Faults.IsEmpty) : 0;
            Array.ForEach(screenings, screening => CountUndecided(screening.WhyUndecided));
        }

        return [.. cases.Zip(screenings, (each, screening) => new Trial(each, screening))];
    }

    /// <summary>Tests the suspects of a batch, the strongest first, and gives the first that holds up.</summary>
    public Trial? FirstConfirmed(IEnumerable<Trial> batch)
    {
        Trial[] suspects =
            [.. batch.Where(each => each.Screening.IsSuspect).OrderByDescending(each => each.Screening.Nearness)];
        foreach ((int place, Trial trial) in suspects.Index())
        {
            Untested = IsShrinking ? 0 : suspects.Length - place;
            Screening suspect = trial.Screening;
            Allowance allowance = AllowanceOf(suspect);
            if (!allowance.Admits(suspect, screenedRounds))
            {
                CountUndecided("it may break the claim, and the budget had no runs left to test that");
                continue;
            }

            double before = runner.Rounds;
            Judgement judgement = Test(suspect with { Scenario = check.Shortened(suspect.Scenario) }, check.Confirm);
            if (judgement.Breach is not null)
            {
                (Breach, Untested) = (judgement.Breach, 0);
                return trial;
            }

            allowance.Charge(suspect, runner.Rounds - before);
            CountUndecided(judgement.WhyUndecided);
            if (judgement.IsDismissed && !IsShrinking)
            {
                Dismissed++;
                NearMisses.Add(trial.Case);
            }
        }

        Untested = 0;
        return null;
    }

    /// <summary>Tests the steps of shrinking at full length, the last first, and keeps one that is confirmed.</summary>
    /// <param name="steps">The find, and ever simpler forms. A lucky run can have let one through.</param>
    public void ConfirmSimplest(IReadOnlyList<Trial> steps)
    {
        for (int count = steps.Count; count > 0; count /= 2)
        {
            Screening step = steps[count - 1].Screening;
            if (count == 1 && check.Shortened(step.Scenario).Horizon == step.Scenario.Horizon)
            {
                return;
            }

            if (Test(step, check.ConfirmSimpler).Breach is { } simpler)
            {
                Breach = simpler;
                return;
            }
        }
    }

    // Each strength of suspect has its own, or the many that are only slow would crowd out the rest.
    private Allowance AllowanceOf(Screening suspect) => suspect.Nearness switch
    {
        >= Screening.Clear => allowances[2],
        >= Screening.Resting => allowances[1],
        _ => allowances[0],
    };

    private Judgement Test(Screening suspect, Func<Screening, int, Judgement> confirm)
    {
        Market market = suspect.Scenario.Market;
        Log.Information(
            "After {Tried} tries, testing a suspect of {Players} by {Arms} with nearness {Nearness:G4}",
            Tried, market.PlayerCount, market.ArmCount, suspect.Nearness);
        Judgement judgement = confirm(suspect, ++attempts);
        string otherwise = judgement.IsDismissed ? "It fails no more often than chance allows" : "It did not hold up";
        Log.Information("{Outcome:l}", judgement.Breach?.Account[0] ?? judgement.WhyUndecided ?? otherwise);
        return judgement;
    }

    private void CountUndecided(string? why)
    {
        if (why is not null && !IsShrinking)
        {
            Undecided++;
            WhyUndecided ??= why;
        }
    }

    /// <summary>
    /// Confirming costs many long runs, and a rare failure takes hundreds to show. The first suspects are always
    /// tested. A later one is if it beats all before it, or while such tests have taken fewer rounds than screening.
    /// </summary>
    private sealed class Allowance
    {
        private const int FreeSuspects = 8;

        private int tested;
        private double strongest;
        private double rounds;

        public bool Admits(Screening suspect, double screenedRounds) =>
            tested < FreeSuspects || suspect.Nearness > strongest || rounds < screenedRounds;

        public void Charge(Screening suspect, double roundsPlayed)
        {
            rounds += tested < FreeSuspects ? 0 : roundsPlayed;
            strongest = Math.Max(strongest, suspect.Nearness);
            tested++;
        }
    }
}
