using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Recording;

namespace DecentralizedMarket.Simulation.Monitors;

/// <summary>
/// Liveness. It holds if the market is on the protocol's target through the last tenth of the run, or for 90% of it
/// under a protocol that never stops exploring. With participants gone, any matching that is stable among the rest
/// counts, and with ties any stable one. It is violated only if the run's <see cref="Outlook"/> has nothing pending.
/// A protocol that stops is judged by its recommendation alone, and one with visits by the other rounds.
/// </summary>
internal sealed class TargetMonitor(AbsenceTracker absences, bool commits) : RunMonitor
{
    public const string Title = "reaches-target";

    private const double ShareWhileExploring = 0.9;

    private int tailStart;
    private int roundsOnTarget;
    private int roundsJudged;
    private bool isStale;
    private bool isOnTarget;
    private int goneWhenJudged = -1;

    public override string Name => Title;

    public override bool NeedsEveryRound => false;

    internal override int FirstRoundShown => tailStart;

    public override void OnRound(RoundView round)
    {
        isStale |= round.HasChanged || round.HasMarketChanged;
        if (round.IsVisiting)
        {
            return;
        }

        roundsJudged += round.Weight;
        if (isStale || goneWhenJudged != absences.Gone.Count)
        {
            isStale = false;
            goneWhenJudged = absences.Gone.Count;
            isOnTarget = absences.StabilityAmongRemaining?.IsStable(round.Matching)
                ?? (round.IsStable && IsRightExtreme(round.Matching));
        }

        roundsOnTarget += isOnTarget ? round.Weight : 0;
    }

    internal override void Begin(Scenario scenario, MarketTimeline timeline)
    {
        base.Begin(scenario, timeline);
        tailStart = RunResult.LastTenthOf(scenario.Horizon);
    }

    protected override string? Conclude(Ending ending)
    {
        if (Scenario.Protocol.Stops)
        {
            return ending.Stop is { } stop ? Judge(stop) : ending.Outlook.Reason;
        }

        if (roundsJudged == 0)
        {
            return "the last tenth of the run has only visits";
        }

        double share = (double)roundsOnTarget / roundsJudged;
        if (share >= (commits ? 1 : ShareWhileExploring))
        {
            return null;
        }

        if (!commits)
        {
            return $"on target in {Math.Floor(100 * share):0}% of the last tenth of the rounds, and this protocol is "
                + "still exploring";
        }

        if (ending.Outlook.Pending == Pending.Nothing)
        {
            ReportFailure(ending, ending.Outlook.QuietSince);
        }

        return ending.Outlook.Reason;
    }

    private ImmutableArray<int>? Extreme =>
        Market.TargetOf(Scenario.Protocol) is not Target.AnyStable and var target ? Market.StableArmsOf(target) : null;

    private int LastChange => Timeline.FirstRoundLike(Scenario.Horizon) is > 1 and var round ? round : 0;

    private bool IsRightExtreme(ReadOnlySpan<int> matching) =>
        Extreme is not { } wanted || matching.SequenceEqual(wanted.AsSpan());

    private void ReportFailure(Ending ending, int quietSince)
    {
        if (ending.SettledAt > tailStart)
        {
            Violate(quietSince + 1, null, "nobody has anything left to decide, and the matching keeps changing");
            return;
        }

        ReportMiss(
            Math.Max(ending.SettledAt, LastChange),
            ending.Matching,
            "the market settled on a matching that is not stable among those present",
            "settled with");
    }

    private string? Judge(Stop stop)
    {
        if (!stop.IsStable
            || (absences.StabilityAmongRemaining is null && !IsRightExtreme(stop.Recommendation.AsSpan())))
        {
            ReportMiss(
                stop.Round,
                stop.Recommendation,
                "the recommended matching is not stable among those present",
                "was recommended");
        }

        return null;
    }

    private void ReportMiss(int round, ImmutableArray<int> matching, string unstable, string verb)
    {
        int player = absences.Gone.Count == 0 && Extreme is { } wanted
            ? matching.AsSpan().CommonPrefixLength(wanted.AsSpan())
            : Market.PlayerCount;
        if (player == Market.PlayerCount)
        {
            Violate(round, null, unstable);
            return;
        }

        Violate(
            round,
            Party.Player(player),
            $"{Market.PlayerNames[player]} {verb} {Market.ArmName(matching[player]) ?? "no arm"}, " +
            $"and the target gives it {Market.ArmName(Extreme!.Value[player]) ?? "none"}");
    }
}
