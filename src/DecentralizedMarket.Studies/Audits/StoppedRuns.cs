using DecentralizedMarket.Experiments;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>
/// Makes runs that stop in different rounds comparable. Otherwise a player would seem to gain just by putting off the
/// stop, and so being paid for longer.
/// </summary>
internal static class StoppedRuns
{
    public const string Caveat =
        "After a stop, each player counts as proposing to its recommended arm in every round up to the horizon. "
        + "`dmarket run` counts rewards only up to the stop.";

    /// <summary>The run's rewards and final arms as they would be if it had gone on in that way.</summary>
    public static RunResult Continue(RunResult run, Scenario scenario)
    {
        if (run.Stop is not { } stop)
        {
            return run;
        }

        MarketTimeline timeline = scenario.TimelineOf(run.Run);
        if (timeline.LastRoundLike(stop.Round) < scenario.Horizon
            || scenario.Faults.Any(fault => MayChangeMatchingAfter(fault, run))
            || scenario.ArmMisreports.Any(each => each.Window.To > stop.Round)
            || scenario.ArmDeviations.Any(each => each.Window.To > stop.Round))
        {
            throw new InputException(
                $"a run of {scenario.Protocol.Name} stopped after round {stop.Round:N0}, when a change, a fault or an "
                + "arm's deviation could still change who is matched. There is no telling what a player would "
                + "have earned from then on, so end those earlier with to-round");
        }

        Market market = timeline.In(stop.Round);
        int[] matching = Accepted(stop.Recommendation, run.Gone, market);
        int left = scenario.Horizon - stop.Round;
        return run with
        {
            Horizon = scenario.Horizon,
            FinalMatching = [.. matching],
            Hindrance = null,
            Outlook = run.Outlook with { Round = scenario.Horizon },
            Players = [.. run.Players.Select((result, player) => result with
            {
                HeldSince = 0,
                Earnings = result.Earnings with
                {
                    Reward = result.Earnings.Reward + (left * market.Mean(player, matching[player])),
                },
            })],
        };
    }

    private static bool MayChangeMatchingAfter(Fault fault, RunResult run) =>
        (fault.Rounds.IsEmpty ? fault.Window.To : Math.Min(fault.Window.To, fault.Rounds.Max)) > run.Horizon
        && fault switch
        {
            Join => Math.Max(fault.Window.From, fault.Rounds.Min) > run.Horizon || fault.Probability < 1,
            Outage outage => !run.Gone.Contains(outage.Who),
            Drop or Delay or Partition => fault.Filter.Covers(MessageKind.Proposal),
            _ => false,
        };

    // A player may recommend itself an arm that would not have it.
    private static int[] Accepted(ImmutableArray<int> recommendation, ImmutableArray<Party> gone, Market market)
    {
        HashSet<Party> absent = [.. gone];
        int[] matching = [.. Enumerable.Repeat(Arms.None, market.PlayerCount)];
        foreach (IGrouping<int, int> proposers in Enumerable.Range(0, market.PlayerCount)
            .Where(player => !absent.Contains(Party.Player(player)))
            .GroupBy(player => recommendation[player])
            .Where(arm => arm.Key != Arms.None && !absent.Contains(Party.Arm(arm.Key))))
        {
            Array.ForEach(
                market.Preferences.Choices[proposers.Key].Choose(proposers),
                player => matching[player] = proposers.Key);
        }

        return matching;
    }
}
