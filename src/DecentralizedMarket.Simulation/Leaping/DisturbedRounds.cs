using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation.Leaping;

/// <summary>
/// The rounds in which a message may be struck, arrive late or be watched. Outages are left to their hosts.
/// </summary>
internal sealed class DisturbedRounds(RunPlan plan)
{
    // By the next round in which each may fire, as last worked out.
    private readonly PriorityQueue<Fault, int> faults =
        new(plan.Request.Scenario.Faults.Where(fault => fault is not Outage).Select(fault => (fault, 0)));

    private readonly Window? watched =
        plan.Watch is { Picks: null } and ({ FaultsOnly: false } or { States: true }) ? plan.Watch.Window : null;

    /// <summary>The first of them from this round on. The rounds asked about must not go back.</summary>
    public int Next(int round) => Math.Min(
        NextStruck(round), watched is { } window && round <= window.To ? Math.Max(round, window.From) : int.MaxValue);

    private int NextStruck(int round)
    {
        while (faults.TryPeek(out Fault? fault, out int due))
        {
            if (due >= round)
            {
                return due;
            }

            due = fault.NextDue(Math.Max(1, round - fault.Lateness));
            if (due <= round)
            {
                return round;
            }

            faults.DequeueEnqueue(fault, due);
        }

        return int.MaxValue;
    }
}
