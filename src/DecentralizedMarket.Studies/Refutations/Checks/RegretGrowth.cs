using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations.Checks;

/// <summary>The players' regrets in one run at a horizon, and at a quarter of it.</summary>
/// <param name="target">What regret is measured against.</param>
/// <param name="scenario">What was played.</param>
/// <param name="earlier">The shorter run, with a curve at <see cref="CurveRounds"/>.</param>
/// <param name="later">The longer run, with the same.</param>
internal sealed class RegretGrowth(Target target, Scenario scenario, RunResult earlier, RunResult later)
{
    /// <summary>Less regret per round than this share of the player's stable mean counts as none.</summary>
    public const double Negligible = 1e-4;

    // Regret per round is steady if it stays within this share of its highest. That of a root of T falls to a half.
    private const double Steady = 0.75;

    // Fewer rounds lost than this can be steady by chance.
    private const double FewestRounds = 10;

    private readonly Market market = scenario.TimelineOf(0).Markets[^1];

    // A curve goes on to the horizon after a stop.
    private readonly int quarter = earlier.Curve[^1].Round;
    private readonly int horizon = later.Curve[^1].Round;

    /// <summary>Of those whose regret grows in proportion to the horizon, the one with most; or null.</summary>
    public int? Loser => Enumerable.Range(0, market.PlayerCount)
        .Where(player => StableMean(player) > 0 && (Quadruples(player) || IsSteady(player)))
        .OrderByDescending(Later)
        .Select(player => (int?)player)
        .FirstOrDefault();

    /// <summary>The middle of a run, the start of its last tenth, and its end.</summary>
    public static ImmutableArray<int> CurveRounds(int horizon) =>
        [.. new[] { horizon / 2, RunResult.LastTenthOf(horizon), horizon }.Where(round => round > 0).Distinct()];

    public double StableMean(int player) => market.Mean(player, market.StableArmsOf(target)[player]);

    public double Earlier(int player) => RegretAt(earlier, earlier.Curve[^1], player);

    public double Later(int player) => RegretAt(later, later.Curve[^1], player);

    /// <summary>
    /// Whether it loses as much per round late in both runs. A large cost of learning would hide that in the totals.
    /// </summary>
    public bool IsSteady(int player)
    {
        double[] slopes = [.. Slopes(earlier, player), .. Slopes(later, player)];
        double least = StableMean(player) * Math.Max(Negligible, FewestRounds / (quarter / 2.0));
        return slopes.Length == 4 && slopes.Min() > Math.Max(least, Steady * slopes.Max());
    }

    public string Describe(int player) =>
        $"{market.PlayerNames[player]}'s {(target == Target.PlayerOptimal ? "optimal" : "pessimal")} regret is "
        + $"{Words.Amount(Earlier(player))} after {quarter:N0} rounds and {Words.Amount(Later(player))} after "
        + $"{horizon:N0}";

    // Gains can cancel the losses of the shorter run, so a regret that learning could easily cost does not count.
    private bool Quadruples(int player)
    {
        double least = Math.Max(Negligible * horizon, Math.Min(LearningTime.Of(scenario), quarter) / 100);
        return Later(player) > Math.Max(GrowthVerdict.Line * Earlier(player), least * StableMean(player));
    }

    private IEnumerable<double> Slopes(RunResult run, int player) => run.Curve.SkipLast(1).Select(from =>
        (RegretAt(run, run.Curve[^1], player) - RegretAt(run, from, player)) / (run.Curve[^1].Round - from.Round));

    // After a stop, a player counts as holding the arm that it was recommended.
    private double RegretAt(RunResult run, CurvePoint point, int player)
    {
        Earnings earnings = point.Players[player].Earnings;
        double regret = target == Target.PlayerOptimal ? earnings.OptimalRegret : earnings.PessimalRegret;
        if (run.Stop is not { } stop || point.Round <= stop.Round)
        {
            return regret;
        }

        double loss = StableMean(player) - market.Mean(player, stop.Recommendation[player]);
        return regret + ((point.Round - stop.Round) * loss);
    }
}
