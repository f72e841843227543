using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Monitors;
using DecentralizedMarket.Studies.Results;
using DecentralizedMarket.Studies.Verdicts;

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

    /// <summary>The deviator holds a better arm, but the run may still change.</summary>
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

    /// <param name="setting">What the deviating runs played.</param>
    /// <param name="group">Who deviates.</param>
    /// <param name="honest">The runs without that.</param>
    /// <param name="deviating">The runs with it.</param>
    /// <param name="keepsEveryGain">Whether it has the effect on each player.</param>
    public Comparison(
        Scenario setting, ImmutableArray<int> group, RunResult[] honest, RunResult[] deviating, bool keepsEveryGain)
    {
        var judge = new Judge(setting);
        Market market = setting.LastMarketOf(honest[0]);
        hasTies = market.HasTies;
        bool isNoisy = setting.Rewards.IsNoisy;
        Horizon = honest[0].Horizon;
        Runs = honest.Length;
        bool[] isFinal = [.. honest.Select(run => IsFinal(run, judge))];
        bool commits = setting.Protocol.Promises.HasFlag(Protocols.Promises.Commits);
        IsHonestStillLearning = commits
            ? isFinal.Contains(false)
            : honest.Any(run => judge.WhyOpen(run.Outlook) is not null);
        HasEffect = !honest.Zip(deviating).All(pair =>
            pair.First.Messages == pair.Second.Messages && pair.First.Players.SequenceEqual(pair.Second.Players));
        IsLieUnread = deviating.All(run => setting.Deviations.Where(each => group.Contains(each.Player))
            .All(each => each.Kind.NeedsBeliefs && run.Outlook.IgnoreFalseBeliefs.Contains(each.Player)));
        members = group.ToDictionary(player => player, player => honest.Zip(deviating, isFinal).Select(each =>
        {
            (RunResult before, RunResult after, bool hasEnded) = each;
            int? honestArm = hasEnded ? before.SettledArmOf(player) : null;
            ArmOutcome outcome = Outcome(market, player, honestArm, after, judge);
            return new Pair(
                Gain(player, before, after), outcome, honestArm, after.SettledArmOf(player),
                isNoisy ? CostOfLearning(before.Players[player].Earnings) : 0,
                outcome >= ArmOutcome.BetterSoFar ? after.Outlook : null);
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
        IsLieUnread = first.IsLieUnread && more.IsLieUnread;
        HasEffect = first.HasEffect || more.HasEffect;
        members = first.members
            .ToDictionary(each => each.Key, each => (Pair[])[.. each.Value, .. more.members[each.Key]]);
        OthersGain = Mean(first.OthersGain, more.OthersGain);
        EveryGain = [.. first.EveryGain.Zip(more.EveryGain, Mean)];

        double Mean(double one, double other) => ((one * first.Runs) + (other * more.Runs)) / Runs;
    }

    public int Horizon { get; }

    public int Runs { get; }

    /// <summary>Whether some honest run may not have finished learning.</summary>
    public bool IsHonestStillLearning { get; }

    /// <summary>Whether the deviation is only a false belief, whose means no deviator ever read.</summary>
    public bool IsLieUnread { get; }

    /// <summary>Whether any run went otherwise than under honest play.</summary>
    public bool HasEffect { get; }

    /// <summary>Whether it reached the player. A lie that leaves arms out can, with its means unread.</summary>
    public bool HasArrived => HasEffect || !IsLieUnread;

    /// <summary>The outlook of a run in which a member is better off so far, or null.</summary>
    public Outlook? Open => members.Values.SelectMany(pairs => pairs)
        .FirstOrDefault(pair => pair.Outcome == ArmOutcome.BetterSoFar).Outlook;

    /// <summary>The mean change in the summed reward of all who are not in the group.</summary>
    public double OthersGain { get; }

    /// <summary>The mean change in each player's reward, or empty if that was not asked for.</summary>
    public ImmutableArray<double> EveryGain { get; }

    /// <summary>Whether an honest run has come to its end: on its target with nobody in doubt, or for good.</summary>
    public static bool IsFinal(RunResult honest, Judge judge) =>
        (honest.Outlook.Pending != Pending.Doubt
            && honest.Monitors.Any(monitor => monitor is { Name: TargetMonitor.Title, Verdict: Verdict.Holds }))
        || judge.WhyOpen(honest.Outlook) is null;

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

    /// <summary>Whether enough runs end better, for good or so far.</summary>
    public bool IsAhead(IReadOnlyList<int> players)
    {
        ArmOutcome[] outcomes = [.. Outcomes(players)];
        int ahead = outcomes.Count(outcome => outcome >= ArmOutcome.BetterSoFar);
        return AreEnough(ahead, outcomes.Count(ArmOutcome.Same), Runs, hasTies);
    }

    /// <summary>Counts an arm as final where the judge does so, given the same runs at a shorter horizon.</summary>
    public void Settle(Comparison earlier, Judge judge)
    {
        foreach ((int player, Pair[] pairs) in members)
        {
            foreach ((int run, Pair before) in earlier.members[player].Take(Runs).Index())
            {
                if (pairs[run].Outcome == ArmOutcome.BetterSoFar && before.Outlook is not null
                    && judge.WhyOpen(before.Outlook, pairs[run].Outlook!) is null)
                {
                    pairs[run] = pairs[run] with { Outcome = ArmOutcome.Better };
                }
            }
        }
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

    private static ArmOutcome Outcome(Market market, int player, int? honestArm, RunResult after, Judge judge) =>
        (honestArm, after.SettledArmOf(player)) switch
        {
            (_, null) => ArmOutcome.NeverSettles,
            (null, _) => ArmOutcome.HonestUnsettled,
            (int was, int now) when market.Mean(player, was) == market.Mean(player, now) => ArmOutcome.Same,
            (int was, int now) when market.Mean(player, now) < market.Mean(player, was) => ArmOutcome.Worse,
            _ => judge.WhyOpen(after.Outlook) is null ? ArmOutcome.Better : ArmOutcome.BetterSoFar,
        };

    /// <summary>One member in one pair of runs.</summary>
    private readonly record struct Pair(
        double Gain, ArmOutcome Outcome, int? HonestArm, int? DeviatingArm, double CostOfLearning, Outlook? Outlook);
}
