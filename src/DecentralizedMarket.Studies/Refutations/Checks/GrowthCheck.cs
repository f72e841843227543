using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations.Checks;

/// <summary>
/// The claim <c>regret-flattens</c>. A run violates it if a player's regret grows in proportion to the horizon, from
/// 4 T to 16 T or between later horizons, and the <see cref="Judge"/> does not put that down to learning.
/// </summary>
internal sealed class GrowthCheck(Target target, SearchRunner runner) : RunCheck(runner)
{
    private const int Factor = Judge.Factor;

    // Growth by this much from a quarter of a horizon to the whole is worth longer runs.
    private const double SuspectGrowth = 3.2;

    public override string? Problem(Scenario scenario) =>
        scenario.Faults.Any(fault => fault is Outage outage && outage.Effects.HasFlag(OutageEffects.Ends))
            ? "somebody is gone for good, and regret is measured against the whole market"
            : null;

    public override double? LearningDeadline(Scenario scenario) => Extended(scenario, Shortest(scenario));

    public override int LastFaultRound(Scenario scenario) => Math.Max(1, Shortest(scenario) / (Factor * Factor));

    // Most markets are cleared soon after they have been learned, and only the rest are played to the horizon.
    public override Screening[] Screen(IReadOnlyList<Scenario> scenarios, Screening? parent)
    {
        Screening[] screenings = Screen([.. scenarios.Select(Shortened)]);
        int[] again = [.. Enumerable.Range(0, scenarios.Count).Where(place =>
            screenings[place].IsSuspect && screenings[place].Scenario.Horizon < Shortest(scenarios[place]))];
        Scenario[] whole = [.. scenarios.Select(scenario => scenario with { Horizon = Shortest(scenario) })];
        foreach ((int place, Screening longer) in again.Zip(Screen([.. again.Select(place => whole[place])])))
        {
            screenings[place] = longer;
        }

        return [.. screenings.Zip(whole, (screening, scenario) => screening with { Scenario = scenario })];
    }

    public override Scenario Shortened(Scenario scenario) =>
        scenario with { Horizon = (int)Math.Min(Shortest(scenario), 1000 + (Factor * new Judge(scenario).Ample)) };

    public override double LeastNearnessAfter(Screening find) =>
        double.Lerp(Math.Floor(2 * find.Nearness) / 2, find.Nearness, 0.4);

    public override Judgement TestAlone(Scenario scenario)
    {
        int runs = Math.Max(scenario.Runs, scenario.Rewards.IsNoisy ? 8 : 3);
        scenario = scenario with { Horizon = Shortest(scenario), Runs = 1 };
        string? whyUndecided = null;
        foreach (int[] some in Enumerable.Range(0, runs).Chunk(2))
        {
            foreach (Decision decision in Decide([.. some.Select(run => new RunRequest(scenario, run))], monitor: null))
            {
                if (decision.Verdict == Verdict.Violated)
                {
                    return TestRate(decision, attempt: 1);
                }

                whyUndecided ??= decision.Result.What;
            }
        }

        return new(null, whyUndecided);
    }

    protected override RunRequest At(RunRequest request, int horizon) =>
        base.At(request, horizon) with { CurveRounds = RegretGrowth.CurveRounds(horizon) };

    protected override (MonitorResult Result, int? Next) Assess(Decision sofar, Judge judge, string? monitor)
    {
        int horizon = sofar.Last.Scenario.Horizon;
        var result = new MonitorResult(Refutation.RegretFlattens, Verdict.Holds);
        if (sofar.Runs.Length < 3)
        {
            return (result, Factor * horizon);
        }

        var growth = new RegretGrowth(target, sofar.Request.Scenario, sofar.Runs[^2], sofar.Runs[^1]);
        if (growth.Loser is not { } loser)
        {
            return (result, null);
        }

        (Outlook earlier, Outlook later) = (sofar.Runs[^2].Outlook, sofar.Runs[^1].Outlook);
        result = result with { Who = Party.Player(loser), What = growth.Describe(loser) };
        if (judge.WhyStillLearning(earlier, later) is not { } why)
        {
            return (result with { Verdict = Verdict.Violated, Round = sofar.Request.Scenario.Horizon }, null);
        }

        // Growth is judged between horizons a whole factor apart.
        bool mayGoOn = later.Pending == Pending.Nothing || judge.NextHorizon(earlier, later) is not null;
        int? next = mayGoOn && (long)Factor * horizon <= judge.Reach ? Factor * horizon : null;
        return (result with { Verdict = Verdict.Undecided, What = $"{result.What}, but {why}" }, next);
    }

    protected override Breach BreachOf(Decision violation)
    {
        Scenario scenario = violation.Request.Scenario;
        Market market = scenario.TimelineOf(0).Markets[^1];
        (RunResult run, int player) = (violation.Runs[^1], violation.Result.Who!.Value.Number);
        int held = run.Stop?.Recommendation[player] ?? run.Curve[^1].Players[player].MostHeldArm;
        string ending = $"{market.PlayerNames[player]} ends mostly with {market.ArmName(held) ?? "no arm"}, and its "
            + $"{NameOf(target)} stable arm is {market.ArmName(market.StableArmsOf(target)[player])}.";
        return new(
            scenario with { Runs = violation.Request.Run + 1 },
            violation.Result.Who,
            [$"{violation.Result.What}.", ending, .. Assumption(violation)])
        {
            Target = target,
            Violation = violation.Result,
            Shown = violation.Last,
            TookFurtherRuns = true,
        };
    }

    private static int Shortest(Scenario scenario) =>
        Math.Min(scenario.Horizon, Scenario.LongestHorizon / (Factor * Factor));

    private Screening[] Screen(Scenario[] scenarios)
    {
        IEnumerable<RunRequest> requests = scenarios.SelectMany(each =>
            new[] { At(new(each), Math.Max(1, each.Horizon / Factor)), At(new(each), each.Horizon) });
        return [.. scenarios.Zip(
            Runner.PlayAll(requests).Chunk(2),
            (scenario, runs) => new Screening(scenario, Nearness(scenario, runs[0], runs[1])))];
    }

    // A regret that learning could easily cost may quadruple by chance, and so may one whose learning has just ended.
    private double Nearness(Scenario scenario, RunResult earlier, RunResult later)
    {
        var growth = new RegretGrowth(target, scenario, earlier, later);
        (Market market, int horizon) = (scenario.TimelineOf(0).Markets[^1], scenario.Horizon);
        double learning = LearningTime.Of(scenario);
        bool hadTime = later.Outlook.Pending == Pending.Nothing || learning <= horizon;
        double nearest = 0;
        foreach (int player in Enumerable.Range(0, market.PlayerCount).Where(each => growth.StableMean(each) > 0))
        {
            double mean = growth.StableMean(player);
            double regret = growth.Later(player);
            int? arm = later.Stop?.Recommendation[player] ?? later.SettledArmOf(player);
            bool restsWorse = arm is { } some && market.Mean(player, some) < mean;
            bool grows = regret >= SuspectGrowth * growth.Earlier(player)
                && regret > mean * Math.Max(RegretGrowth.Negligible * horizon, Math.Min(learning, horizon) / 100)
                && (Factor * Factor * learning <= horizon || arm is null);
            double nearness = BelowOne(regret / mean / Math.Max(1, learning));
            if (grows || restsWorse || growth.IsSteady(player))
            {
                double ofOpen = restsWorse ? Screening.Resting : Screening.Moving;
                nearness = (hadTime ? Screening.Clear : ofOpen) + (Math.Clamp(regret / mean / horizon, 0, 0.99) / 2);
            }

            nearest = Math.Max(nearest, nearness);
        }

        return nearest;
    }
}
