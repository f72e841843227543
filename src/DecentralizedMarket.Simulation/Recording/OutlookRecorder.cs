using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation.Recording;

/// <summary>
/// Decides a run's <see cref="Outlook"/>. Nothing is pending only if the protocol has stopped, or if it commits, its
/// players say that they have no doubts, and the whole second half of the run was quiet. That half takes in the end of
/// a doubling phase.
/// </summary>
internal sealed class OutlookRecorder(RunPlan plan, MatchingHistory history) : RunListener
{
    private readonly Scenario scenario = plan.Request.Scenario;
    private readonly bool hasVisits = plan.Declared.IsVisit is not null;
    private int lastDecision;
    private bool hasJournal;
    private bool isAnybodyVisiting;

    public override bool NeedsEveryRound => false;

    internal override int FirstRoundShown => hasVisits ? RunResult.LastTenthOf(scenario.Horizon) : int.MaxValue;

    public override void OnEvent(RunEvent happened)
    {
        if (happened is not Note note)
        {
            return;
        }

        hasJournal |= note.IsFromJournal;
        if (note.Topic is not (Journal.PhaseEnded or Note.PaidWrongly))
        {
            lastDecision = Math.Max(lastDecision, note.Round);
        }
    }

    public override void OnRound(RoundView round) => isAnybodyVisiting |= round.IsVisiting && round.HasChanged;

    public Outlook Finish(Ending ending, ImmutableArray<LearningReport?> players)
    {
        ImmutableArray<Hindrance> doubts = [.. ending.Hindrances.Where(doubt => !doubt.IsStalling || MayResume(doubt))];
        int lastChange = plan.Timeline.FirstRoundLike(scenario.Horizon) is > 1 and var round ? round : 0;
        int quietSince = scenario.DeviationWindows.Select(window => window.LastEdge)
            .Concat([lastDecision, ending.LastFaultRound, lastChange])
            .Max();
        bool declaresDoubts = players.All(player => player is { DeclaresDoubts: true });
        (Pending pending, string? reason) = PendingOf(ending, doubts, declaresDoubts, quietSince);
        return new(history.Round, pending, reason)
        {
            QuietSince = quietSince,
            Doubts = doubts,
            LastProgress = doubts.Select(doubt => LastProgressOf(doubt, players[doubt.Player]!.Lacking))
                .Append(lastDecision)
                .Max(),
            IgnoreFalseBeliefs =
                [.. Enumerable.Range(0, players.Length).Where(player => players[player]?.IgnoresFalseBeliefs == true)],
        };
    }

    private (Pending, string?) PendingOf(
        Ending ending, ImmutableArray<Hindrance> doubts, bool declaresDoubts, int quietSince)
    {
        if (plan.Declared.Stops)
        {
            return ending.Stop is null ? (Pending.Stop, "the protocol has not stopped yet") : (Pending.Nothing, null);
        }

        if (doubts is [var doubt, ..])
        {
            // With visits, doubts come back now and then for ever.
            string state = doubt.IsTie(history.Market) ? "trying to tell two tied arms apart" : "learning";
            return (hasVisits ? Pending.Visits : Pending.Doubt,
                $"{history.Market.PlayerNames[doubt.Player]} is still {state}");
        }

        if (isAnybodyVisiting)
        {
            return (Pending.Visits, "players are still visiting, and may yet change their minds");
        }

        if (MayRelearn(ending))
        {
            return (Pending.Relearning,
                "arms that learn, or players whose means have changed, may yet change their minds");
        }

        if (!plan.Declared.Commits)
        {
            return (Pending.Exploring, "this protocol is still exploring");
        }

        if (!declaresDoubts)
        {
            return (Pending.Undeclared,
                "players do not say whether they are still learning, as a LearningPlayer does by its Doubt "
                + "(doubt() in Python)");
        }

        if (IsRecent(quietSince))
        {
            return (Pending.RecentChange,
                $"things are still changing in round {quietSince}, too late to see where they lead");
        }

        if (!hasJournal && IsRecent(ending.SettledAt))
        {
            return (Pending.Undeclared, "players note no decisions in a journal, and may have made one just now");
        }

        return plan.LearningTime > history.Round
            ? (Pending.LearningTime, "the learning time that the protocol declares is not over")
            : (Pending.Nothing, null);
    }

    private bool IsRecent(int round) => scenario.Horizon <= (2L * round) + plan.Market.ArmCount + 4;

    private bool MayResume(Hindrance doubt) =>
        scenario.Deviations.Any(deviation => deviation.Player == doubt.Player && deviation.MayResumeLearning);

    // Where nothing is decided for good, samples can take any time to overturn a belief.
    private bool MayRelearn(Ending ending)
    {
        bool armsLearn = history.Market.Preferences.HasLearningArms;
        return plan.Declared.Promises.HasFlag(Promises.Commits) && !hasVisits
            ? armsLearn && 2L * ending.SettledAt > scenario.Horizon
            : armsLearn || plan.Timeline.ChangesMeans;
    }

    private int LastProgressOf(Hindrance doubt, ImmutableArray<int> lacking)
    {
        if (doubt.IsStalling)
        {
            return history.Round;
        }

        if (doubt.UntilRound is { } last)
        {
            return Math.Min(last, history.Round);
        }

        return lacking.Select(arm => history.Regret.LastRoundWith(doubt.Player, arm, history.Round)).Append(0).Max();
    }
}
