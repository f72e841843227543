using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation.Measuring;

// How the measurements of a finished run become its result.
internal sealed partial class Recorder
{
    private RunResult Summarize(IReadOnlyList<FinalReport> reports)
    {
        var totals = new ReportTotals(plan, reports);
        Stop? stop = stops?.Finish(Round, absences.StabilityAmongRemaining ?? stability);

        // If the last tenth has only visits, the rounds before it must not pass for a rest.
        VisitFilter? rest = visits?.LastRound >= Math.Max(1, RunResult.LastTenthOf(Round)) ? visits : null;
        ReadOnlySpan<int> final = rest is null ? RoundRecord.Matching : rest.Matching;
        var ending = new Ending([.. final], rest?.SettledAt ?? SettledAt, totals.LastFaultRound, totals.Hindrances)
        {
            Stop = stop,
        };
        return new RunResult
        {
            Run = plan.Request.Run,
            Horizon = Round,
            FinalMatching = ending.Matching,
            IsStable = stability.IsStable(final),
            BlockingPairs = stability.CountBlockingPairs(final),
            SettledAt = SettledAt,
            SettledOutsideVisitsAt = rest?.SettledAt,
            UnstableRounds = unstableRounds,
            Digest = Digest.ToString(stop?.Recommendation),
            Players =
                [.. Enumerable.Range(0, plan.Market.PlayerCount).Select(player => ResultOf(player, rest))],
            BytesSent = reports.Sum(each => each.Bytes),
            BytesSentByPlayer = [.. totals.BytesOfPlayers],
            Messages = totals.Messages,
            CustomMessages = totals.CustomMessages,
            FaultFirings = totals.Firings,
            BudgetsSpent = BudgetsSpent(),
            Monitors = [.. monitors.Select(monitor => monitor.End(ending))],
            Gone = [.. absences.Gone],
            IsStableAmongRemaining = absences.StabilityAmongRemaining?.IsStable(final),
            Hindrance = totals.Hindrances.MaxBy(each => each.IsStalling ? double.PositiveInfinity : each.SamplesNeeded),
            Arms = [.. regret.ResultsOfArms(Round).Select(arm => arm with { Paid = totals.PaidToArm(arm.Arm) })],
            Disruptions = disruptions?.Finish(Round) ?? [],
            UnlistedOutages = disruptions?.Unlisted ?? 0,
            Stop = stop,
            Curve = [.. curve],
            Milestones = curve.Count == 0 ? [] : milestones.All,
        };
    }

    private PlayerResult ResultOf(int player, VisitFilter? rest)
    {
        PlayerResult result = regret.ResultOf(player, Round);
        return result with
        {
            Earnings = WithPresent(result.Earnings, player),
            HeldSince = rest?.HeldSince(player) ?? result.HeldSince,
        };
    }

    private Earnings WithPresent(Earnings earnings, int player) =>
        presentRegret?.AddTo(earnings, player, Round) ?? earnings;

    private ImmutableArray<double?> BudgetsSpent()
    {
        double?[] spent = new double?[HasAdversaries ? plan.Request.Scenario.Faults.Length : 0];
        Array.ForEach(adversaries, adversary => spent[adversary.Fault] = adversary.Spent);
        return [.. spent];
    }
}
