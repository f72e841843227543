using DecentralizedMarket.Matching;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation.Recording;

/// <summary>Makes the result of a finished run from its measurements and its hosts' last reports.</summary>
internal sealed class ResultBuilder(RunPlan plan, Recorder recorder, IReadOnlyList<FinalReport> reports)
{
    private readonly MatchingHistory history = recorder.History;
    private readonly int rounds = recorder.Round;

    public RunResult Build()
    {
        RunResult result = WithoutMeasures();
        return result with { Measures = [.. recorder.Listeners.Measures.Select(measure => measure.Finish(result))] };
    }

    private RunResult WithoutMeasures()
    {
        var totals = new ReportTotals(plan, reports);
        StabilityCheck? amongRemaining = recorder.Absences.StabilityAmongRemaining;
        Stop? stop = recorder.Stops?.Finish(rounds, amongRemaining ?? history.Stability);

        // If the last tenth has only visits, the rounds before it must not pass for a rest.
        VisitFilter? rest =
            history.Visits?.LastRound >= Math.Max(1, RunResult.LastTenthOf(rounds)) ? history.Visits : null;
        ReadOnlySpan<int> final = rest is null ? recorder.RoundRecord.Matching : rest.Matching;
        int settledAt = rest?.SettledAt ?? history.SettledAt;
        var ending = new Ending([.. final], settledAt, totals.LastFaultRound, totals.Hindrances) { Stop = stop };
        ending = ending with { Outlook = recorder.Outlook.Finish(ending, totals.Learning) };
        return new RunResult
        {
            Run = plan.Request.Run,
            Horizon = rounds,
            SkippedRounds = recorder.SkippedRounds,
            FinalMatching = ending.Matching,
            IsStable = history.Stability.IsStable(final),
            BlockingPairs = history.Stability.CountBlockingPairs(final),
            SettledAt = history.SettledAt,
            SettledOutsideVisitsAt = rest?.SettledAt,
            UnstableRounds = history.UnstableRounds,
            Digest = recorder.Digest.ToString(stop?.Recommendation),
            Players =
                [.. Enumerable.Range(0, plan.Market.PlayerCount).Select(player => ResultOf(player, rest))],
            BytesSent = reports.Sum(each => each.Bytes),
            BytesSentByPlayer = [.. totals.BytesOfPlayers],
            Messages = totals.Messages,
            CustomMessages = totals.CustomMessages,
            FaultFirings = totals.Firings,
            BudgetsSpent = BudgetsSpent(),
            Monitors = [.. recorder.Listeners.Monitors.Select(monitor => monitor.End(ending))],
            Gone = [.. recorder.Absences.Gone],
            IsStableAmongRemaining = amongRemaining?.IsStable(final),
            Hindrance = totals.Hindrances.MaxBy(each => each.IsStalling ? double.PositiveInfinity : each.SamplesNeeded),
            Arms = [.. history.Regret.ResultsOfArms(rounds)
                .Select(arm => arm with { Paid = totals.PaidToArm(arm.Arm) })],
            Disruptions = recorder.Disruptions?.Finish(rounds) ?? [],
            UnlistedOutages = recorder.Disruptions?.Unlisted ?? 0,
            Stop = stop,
            Outlook = ending.Outlook,
            Curve = [.. recorder.Curve.Points],
            Milestones = recorder.Curve.Points.Count == 0 ? [] : recorder.Milestones.All,
        };
    }

    private PlayerResult ResultOf(int player, VisitFilter? rest)
    {
        PlayerResult result = history.Regret.ResultOf(player, rounds);
        return result with
        {
            Earnings = recorder.WithPresentRegret(result.Earnings, player),
            HeldSince = rest?.HeldSince(player) ?? result.HeldSince,
        };
    }

    private ImmutableArray<double?> BudgetsSpent()
    {
        AdversaryHost[] adversaries = recorder.Listeners.Adversaries;
        double?[] spent = new double?[adversaries.Length > 0 ? plan.Request.Scenario.Faults.Length : 0];
        Array.ForEach(adversaries, adversary => spent[adversary.Fault] = adversary.Spent);
        return [.. spent];
    }
}
