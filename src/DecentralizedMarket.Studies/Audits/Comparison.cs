using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Results;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>A final arm under a deviation, against the same player's under honest play.</summary>
internal enum ArmOutcome
{
    Same,
    Worse,

    /// <summary>The deviator has no final arm.</summary>
    NeverSettles,

    /// <summary>Honest play has no final arm to compare with.</summary>
    HonestUnsettled,

    /// <summary>The deviator holds a better arm, but others are still learning and may yet displace it.</summary>
    BetterSoFar,
    Better,
}

/// <summary>Runs under a group's deviation, paired with honest runs on the same draws.</summary>
/// <remarks>
/// An audit holds several of these for each player, so one keeps only what concerns the group and lets the runs go.
/// </remarks>
internal sealed class Comparison
{
    private readonly Dictionary<int, Pair[]> members;
    private readonly bool hasTies;

    public Comparison(
        Scenario setting, ImmutableArray<int> group, RunResult[] honest, RunResult[] deviating, bool keepsEveryGain)
    {
        Market market = setting.LastMarketOf(honest[0]);
        hasTies = market.HasTies;
        bool isNoisy = setting.Rewards.IsNoisy;
        Horizon = honest[0].Horizon;
        Runs = honest.Length;
        bool[] isLearning = [.. honest.Select(run => IsStillLearning(run) || MayRelearn(setting, run))];
        IsHonestStillLearning = isLearning.Contains(true);
        members = group.ToDictionary(player => player, player => honest.Zip(deviating, isLearning).Select(each =>
        {
            (RunResult before, RunResult after, bool mayChange) = each;
            int? honestArm = mayChange ? null : before.SettledArmOf(player);
            return new Pair(
                Gain(player, before, after), Outcome(market, player, honestArm, after), honestArm,
                after.SettledArmOf(player), isNoisy ? CostOfLearning(before.Players[player].Earnings) : 0);
        }).ToArray());

        IEnumerable<int> all = Enumerable.Range(0, market.PlayerCount);
        OthersGain = MeanGain((before, after) =>
            all.Where(player => !members.ContainsKey(player)).Sum(player => Gain(player, before, after)));
        EveryGain = keepsEveryGain
            ? [.. all.Select(player => MeanGain((before, after) => Gain(player, before, after)))]
            : [];

        double MeanGain(Func<RunResult, RunResult, double> gain) => Statistic.Of(honest.Zip(deviating, gain)).Mean;
    }

    private Comparison(Comparison first, Comparison more)
    {
        (Horizon, Runs, hasTies) = (first.Horizon, first.Runs + more.Runs, first.hasTies);
        IsHonestStillLearning = first.IsHonestStillLearning || more.IsHonestStillLearning;
        members = first.members
            .ToDictionary(each => each.Key, each => (Pair[])[.. each.Value, .. more.members[each.Key]]);
        OthersGain = Mean(first.OthersGain, more.OthersGain);
        EveryGain = [.. first.EveryGain.Zip(more.EveryGain, Mean)];

        double Mean(double one, double other) => ((one * first.Runs) + (other * more.Runs)) / Runs;
    }

    public int Horizon { get; }

    public int Runs { get; }

    /// <summary>Whether somebody had yet to decide at the end of some honest run.</summary>
    public bool IsHonestStillLearning { get; }

    /// <summary>The mean change in the summed reward of all who are not in the group.</summary>
    public double OthersGain { get; }

    /// <summary>The mean change in each player's reward, or empty if that was not asked for.</summary>
    public ImmutableArray<double> EveryGain { get; }

    /// <summary>The change, run by run, in the summed reward of these members.</summary>
    public IEnumerable<double> Gains(IEnumerable<int> players) =>
        Enumerable.Range(0, Runs).Select(run => players.Sum(player => members[player][run].Gain));

    public Statistic Gain(IEnumerable<int> players) => Statistic.Of(Gains(players));

    /// <summary>What one phase more of learning would change for these members. It is 0 without noise.</summary>
    public double Jump(IEnumerable<int> players) =>
        players.Sum(player => members[player].Average(run => run.CostOfLearning));

    public Interval IntervalOf(IReadOnlyList<int> players, int tried) =>
        Interval.Of(Gain(players), tried, Jump(players));

    /// <summary>These runs followed by further ones.</summary>
    public Comparison With(Comparison more) => new(this, more);

    /// <summary>A coalition is better off in a run if some member is and every other keeps its arm.</summary>
    public IEnumerable<ArmOutcome> Outcomes(IReadOnlyList<int> players) => Enumerable.Range(0, Runs).Select(run =>
    {
        ArmOutcome[] each = [.. players.Select(player => members[player][run].Outcome)];
        return each.Where(outcome => outcome is not (ArmOutcome.Same or ArmOutcome.Better)).DefaultIfEmpty(each.Max())
            .Min();
    });

    /// <summary>
    /// Whether enough runs end better: most of them. With ties, honest play may win the lots in half of them, so it is
    /// also enough if over a quarter end better and the rest the same.
    /// </summary>
    public static bool AreEnough(int better, int same, int runs, bool hasTies) =>
        2 * better > runs || (hasTies && 4 * better > runs && better + same == runs);

    /// <summary>Better only if it is so in enough runs; otherwise the commonest of the rest.</summary>
    public ArmOutcome Outcome(IReadOnlyList<int> players)
    {
        ArmOutcome[] outcomes = [.. Outcomes(players)];
        return AreEnough(outcomes.Count(ArmOutcome.Better), outcomes.Count(ArmOutcome.Same), Runs, hasTies)
            ? ArmOutcome.Better
            : outcomes.Where(each => each != ArmOutcome.Better).CountBy(each => each).MaxBy(each => each.Value).Key;
    }

    /// <summary>The player's commonest final arm under honest play and under the deviation, where it has one.</summary>
    public (int? Honest, int? Deviating) FinalArms(int player) => (
        Commonest(members[player].Select(run => run.HonestArm)),
        Commonest(members[player].Select(run => run.DeviatingArm)));

    private static double Gain(int player, RunResult before, RunResult after) =>
        after.Players[player].Earnings.Reward - before.Players[player].Earnings.Reward;

    // The regret against the other extreme grows with every round, and says nothing of the learning.
    private static double CostOfLearning(Earnings honest) =>
        Math.Min(Math.Abs(honest.OptimalRegret), Math.Abs(honest.PessimalRegret));

    private static int? Commonest(IEnumerable<int?> arms) =>
        arms.GroupBy(arm => arm).MaxBy(alike => alike.Count())!.Key;

    // A player may sit still for long while it waits for others to learn.
    // A staller's doubt is the only one that never ends. With visits, doubts come back now and then for ever.
    public static bool IsStillLearning(RunResult run) =>
        run is { Hindrance.IsStalling: false, SettledOutsideVisitsAt: null };

    /// <param name="run">The run.</param>
    /// <param name="honest">Its scenario, if it is honest play and so ought to be on its target.</param>
    public static bool HasFinalMatching(RunResult run, Scenario? honest) =>
        run.IsSettled && !IsStillLearning(run) && (honest is null || !MayRelearn(honest, run));

    // Off its target, a protocol that never commits may rest for long on what arms or old samples have made it believe.
    private static bool MayRelearn(Scenario setting, RunResult run) =>
        !setting.Protocol.Promises.HasFlag(Promises.Commits)
        && run.Stop is null
        && (!run.Arms.IsEmpty || (setting.HasChanges && setting.TimelineOf(run.Run).ChangesMeans))
        && run.Monitors.Any(monitor => monitor is { Name: "reaches-target", Verdict: not Verdict.Holds });

    private static ArmOutcome Outcome(Market market, int player, int? honestArm, RunResult after) =>
        (honestArm, after.SettledArmOf(player)) switch
        {
            (_, null) => ArmOutcome.NeverSettles,
            (null, _) => ArmOutcome.HonestUnsettled,
            (int was, int now) when market.Mean(player, was) == market.Mean(player, now) => ArmOutcome.Same,
            (int was, int now) when market.Mean(player, now) < market.Mean(player, was) => ArmOutcome.Worse,
            _ => IsStillLearning(after) ? ArmOutcome.BetterSoFar : ArmOutcome.Better,
        };

    /// <summary>One member in one pair of runs.</summary>
    private readonly record struct Pair(
        double Gain, ArmOutcome Outcome, int? HonestArm, int? DeviatingArm, double CostOfLearning);
}
