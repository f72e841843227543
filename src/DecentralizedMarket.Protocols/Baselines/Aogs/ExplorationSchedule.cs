using System.Collections;

namespace DecentralizedMarket.Protocols.Baselines.Aogs;

/// <summary>
/// One player's visits in a phase, from the candidates that everybody has shown, at first all arms. In each block an
/// explorer visits its next N candidates, wrapping round. Visits are planned in the order of players, so later players
/// do not matter.
/// </summary>
internal sealed class ExplorationSchedule(Briefing briefing)
{
    private readonly int players = briefing.Rules.PlayerCount;
    private readonly int arms = briefing.Rules.ArmCount;
    private readonly PlanCache cache = briefing.Rules.Shared(rules => new PlanCache(rules));

    // A row of arms for each player up to this one, or null in the first phase. The hash covers every player's row.
    private BitArray? shown;
    private ulong shownHash;
    private int[] visits = [];
    private long plannedBlock = -1;

    public void Clear()
    {
        shown ??= new BitArray((briefing.Player + 1) * arms);
        shown.SetAll(false);
        shownHash = 1;
        plannedBlock = -1;
    }

    public void Add(int player, int arm)
    {
        shownHash += Board.FingerprintOf(player, arm);
        if (shown is not null && player <= briefing.Player)
        {
            shown[(player * arms) + arm] = true;
        }
    }

    /// <summary>The arm, or none, for a round of the phase, counted from 0.</summary>
    public int ArmAt(long turn)
    {
        (long block, long place) = Math.DivRem(turn, VisitPlanner.BlockRounds(players));

        // With no more than N arms, everybody visits all its candidates in every block.
        block = arms > players ? block : 0;
        if (block != plannedBlock)
        {
            plannedBlock = block;
            visits = cache.VisitsOf(briefing.Player, (shownHash, block), WantedBy);
        }

        return visits[place];
    }

    private IEnumerable<int> WantedBy(int player)
    {
        int[] candidates = [.. Enumerable.Range(0, arms).Where(arm => shown?[(player * arms) + arm] ?? true)];
        return candidates.Length <= players
            ? candidates
            : Enumerable.Range(0, players)
                .Select(visit => candidates[((plannedBlock * players) + visit) % candidates.Length]);
    }

    /// <summary>
    /// The last plan that any player made. Players that saw the same boards would each work out the same one, so it is
    /// made once. Nothing flows between them that way: a plan is a function of what its player has seen.
    /// </summary>
    private sealed class PlanCache(Rules rules)
    {
        private readonly Lock gate = new();
        private readonly VisitPlanner planner = new(rules.PlayerCount, rules.ArmCount);
        private readonly List<int[]> visits = [];
        private (ulong Shown, long Block) planned;

        public int[] VisitsOf(int player, (ulong Shown, long Block) key, Func<int, IEnumerable<int>> wantedBy)
        {
            lock (gate)
            {
                if (key != planned)
                {
                    planned = key;
                    planner.BeginBlock();
                    visits.Clear();
                }

                while (visits.Count <= player)
                {
                    visits.Add(planner.Plan(wantedBy(visits.Count)));
                }

                return visits[player];
            }
        }
    }
}
