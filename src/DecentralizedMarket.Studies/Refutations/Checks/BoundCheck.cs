using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Bounds;
using DecentralizedMarket.Studies.Results;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations.Checks;

/// <summary>The claim <c>within-bound</c>: no player's mean regret exceeds its protocol's bound.</summary>
internal sealed class BoundCheck(SearchRunner runner) : ClaimCheck(runner)
{
    // Above any regret, and still a number that a mean can be taken of.
    private const double Endless = 1e100;
    private const int Looks = 4;
    private const int RunsToDismiss = 2;

    public override string? Problem(Scenario scenario) => Find(scenario).WhyNone;

    // A round costs a player at most the mean of its stable arm.
    public override bool HasTime(Scenario scenario)
    {
        Limits bound = Find(scenario).Bound!;
        Market market = scenario.Market;
        ImmutableArray<int> stable = market.StableArmsOf(bound.Target);
        return bound.Players.Index()
            .Any(each => each.Item < scenario.Horizon * market.Mean(each.Index, stable[each.Index]));
    }

    public override Screening[] Screen(IReadOnlyList<Scenario> scenarios, Screening? parent) =>
        [.. scenarios.Zip(PlayOnce(scenarios), (scenario, run) =>
        {
            Limits bound = Find(scenario).Bound!;
            return new Screening(scenario, bound.Players.Index().Max(
                each => RegretOf(run, each.Index, bound) / Math.Max(each.Item + 1e-6, 1e-6)));
        })];

    public override double LeastNearnessAfter(Screening find) => double.Lerp(1, Math.Min(find.Nearness, 2), 0.7);

    public override Judgement Confirm(Screening suspect, int attempt) =>
        Test(suspect.Scenario.WithOtherSeeds(attempt), Rivals(attempt), mayDismiss: true);

    public override Judgement TestAlone(Scenario scenario) => HasTime(scenario)
        ? Test(scenario.WithOtherSeeds(1), rivals: 1, mayDismiss: false)
        : new(null, "at this horizon no play could exceed the bound, so raise it");

    // Whoever adds faults means to see whether the bound survives them.
    private static (Limits? Bound, string? WhyNone) Find(Scenario scenario)
    {
        scenario = scenario with { Faults = [] };
        var theorems = new Theorems(scenario);
        if (scenario.HasChanges)
        {
            return (null, "a bound is for one market, and this one changes");
        }

        if (!theorems.IsOfThePaper)
        {
            return Declared(scenario) is { } own
                ? (own, null)
                : (null, $"{scenario.Protocol.Name} declares no bound for it");
        }

        if (theorems.BoundOf(0) is not { Gap: { } gap } bound)
        {
            return (null, theorems.WhyNone ?? "the theorem's gap does not exist in it");
        }

        // The paper allows ODA N K² more rounds for probing.
        Market market = scenario.Market;
        OptionValues options = scenario.ResolvedOptions;
        double probing = options.Has("choices") && options.Word("choices") == "probed"
            ? (double)market.PlayerCount * market.ArmCount * market.ArmCount
            : 0;
        string source = $"{bound.Source} (gap {Words.Amount(gap)}{(probing > 0 ? ", probing included" : "")})";
        double factor = 1 + (probing / bound.Rounds);
        return (new(source, bound.Target, [.. bound.Players.Select(each => each * factor)]), null);
    }

    private static Limits? Declared(Scenario scenario)
    {
        Market market = scenario.Market;
        TrueMarket truth = Declarations.TruthOf(market);
        Protocol protocol = scenario.Protocol;
        Rules rules = scenario.FirstRules();
        IReadOnlyList<double>? bounds =
            RunFailedException.Guard($"the bound of {protocol.Name}", () => protocol.RegretBounds(truth, rules));
        if (bounds is null)
        {
            return null;
        }

        if (bounds.Count != market.PlayerCount || bounds.Any(double.IsNaN))
        {
            throw new RunFailedException($"the bound of {protocol.Name} must be a number for each player");
        }

        return new("the protocol's own bound", market.TargetOf(protocol),
            [.. bounds.Select(each => Math.Min(each, Endless))]);
    }

    private static double RegretOf(RunResult run, int player, Limits bound) => bound.Target == Target.PlayerOptimal
        ? run.Players[player].Earnings.OptimalRegret
        : run.Players[player].Earnings.PessimalRegret;

    // Of the player with the best evidence. Under noise, a rare run that has not been seen may have no regret at all.
    private static (int, Interval) WorstExcess(Scenario scenario, List<RunResult> runs, Limits bound, int rivals)
    {
        Interval ExcessOf(int player)
        {
            var excess = Statistic.Of(runs.Select(run => RegretOf(run, player, bound) - bound.Players[player]));
            double jump = scenario.Rewards.IsNoisy ? Math.Abs(excess.Mean + bound.Players[player]) : 0;
            return Interval.Of(excess, rivals * Looks * bound.Players.Length, jump);
        }

        return Enumerable.Range(0, bound.Players.Length)
            .Select(player => (player, Excess: ExcessOf(player)))
            .MaxBy(each => (each.Excess.IsAboveZero, each.Excess.Mean));
    }

    private static bool IsTooCloseToTell(Interval excess) =>
        !excess.IsAboveZero && new Interval(0, excess.Mean, 0).IsAboveZero;

    private Judgement Test(Scenario scenario, int rivals, bool mayDismiss)
    {
        Limits bound = Find(scenario).Bound!;
        List<RunResult> runs = [];
        (int Player, Interval Excess) worst = default;
        bool IsClearAfter(int count)
        {
            IEnumerable<int> numbers = Enumerable.Range(runs.Count, count - runs.Count);
            runs.AddRange(Runner.PlayAll(numbers.Select(run => new RunRequest(scenario, run))));
            worst = WorstExcess(scenario, runs, bound, rivals);
            return !IsTooCloseToTell(worst.Excess);
        }

        if (mayDismiss && IsClearAfter(RunsToDismiss) && !worst.Excess.IsAboveZero)
        {
            return new(null) { IsDismissed = true };
        }

        int fewest = Math.Max(scenario.Runs, scenario.Rewards.IsNoisy ? 8 : 3);
        Doubling.UntilClear(fewest, Looks, (_, count) => IsClearAfter(count));
        double limit = bound.Players[worst.Player];
        var regret = Statistic.Of(runs.Select(run => RegretOf(run, worst.Player, bound)));
        string fact = $"{scenario.Market.PlayerNames[worst.Player]}'s {NameOf(bound.Target)} regret is {regret} over "
            + $"{Words.Count(runs.Count, "run")} of {Words.Count(scenario.Horizon, "round")}, and {bound.Source} "
            + $"allows {Words.Amount(limit)}";
        if (IsTooCloseToTell(worst.Excess))
        {
            return new(null, $"{fact}, which is too close to tell");
        }

        if (!worst.Excess.IsAboveZero)
        {
            return new(null) { IsDismissed = mayDismiss };
        }

        Runner.RequireRepeat(new(scenario));
        ImmutableArray<string> account =
        [
            $"{fact}.",
            .. scenario.Faults.Take(1).Select(_ => "The bound is the one for a market without faults."),
            .. Causes.StillLearning(scenario.Market, runs[0]),
        ];
        return new(new(scenario with { Runs = runs.Count }, Party.Player(worst.Player), account)
        {
            Target = bound.Target,
            Bound = limit,
        });
    }

    private sealed record Limits(string Source, Target Target, ImmutableArray<double> Players);
}
