using System.Runtime.InteropServices;

namespace DecentralizedMarket.Matching;

/// <summary>One arm's part in player-proposing deferred acceptance: the proposers that it holds so far.</summary>
internal abstract class WaitingList
{
    public static WaitingList For(ChoiceFunction choice) => choice switch
    {
        ResponsiveChoice { Capacity: 1 } single => new OneSeat(single.Ranking),
        ResponsiveChoice responsive => new Responsive(responsive.Ranking, responsive.Capacity),
        QuotaChoice quotas => new WithQuotas(quotas),
        _ => new General(choice),
    };

    /// <summary>Worse ranks than this are refused outright. Most proposals end at that one comparison.</summary>
    public int Cutoff { get; private set; } = Ranking.Unlisted;

    public abstract void Clear();

    /// <summary>Takes a proposal, and adds whomever the arm now rejects, perhaps the proposer, to the stack.</summary>
    public abstract void Add(int player, Stack<int> rejected);

    // The cutoff is the holder's rank, so no queue is needed.
    private sealed class OneSeat(Ranking ranking) : WaitingList
    {
        public override void Clear() => Cutoff = Ranking.Unlisted;

        public override void Add(int player, Stack<int> rejected)
        {
            int rank = ranking.RankOf(player);
            if (rank >= Cutoff || Cutoff != Ranking.Unlisted)
            {
                rejected.Push(rank >= Cutoff ? player : ranking.Order[Cutoff]);
            }

            Cutoff = Math.Min(Cutoff, rank);
        }
    }

    // The queues here put the worst player first, so their priority is the negated rank.
    private sealed class Responsive(Ranking ranking, int capacity) : WaitingList
    {
        private readonly PriorityQueue<int, int> held = new();

        public override void Clear()
        {
            held.Clear();
            Cutoff = Ranking.Unlisted;
        }

        public override void Add(int player, Stack<int> rejected)
        {
            if (!ranking.Lists(player))
            {
                rejected.Push(player);
            }
            else if (held.Count < capacity)
            {
                held.Enqueue(player, -ranking.RankOf(player));
            }
            else
            {
                rejected.Push(held.EnqueueDequeue(player, -ranking.RankOf(player)));
            }

            if (held.Count == capacity && held.TryPeek(out _, out int worst))
            {
                Cutoff = -worst;
            }
        }
    }

    /// <summary>A full group rejects its own worst member, and otherwise a full arm rejects its worst player.</summary>
    private sealed class WithQuotas(QuotaChoice choice) : WaitingList
    {
        private readonly SortedSet<int> ranks = [];
        private readonly Dictionary<int, SortedSet<int>> ranksByGroup = [];

        public override void Clear()
        {
            ranks.Clear();
            ranksByGroup.Clear();
        }

        public override void Add(int player, Stack<int> rejected)
        {
            if (!choice.Ranking.Lists(player))
            {
                rejected.Push(player);
                return;
            }

            SortedSet<int> own = GroupRanks(player);
            own.Add(choice.Ranking.RankOf(player));
            ranks.Add(choice.Ranking.RankOf(player));
            int group = choice.GroupOf(player);
            bool isGroupOver = group != QuotaChoice.NoGroup && own.Count > choice.Quotas[group].Limit;
            if (isGroupOver || ranks.Count > choice.Capacity)
            {
                int worst = isGroupOver ? own.Max : ranks.Max;
                ranks.Remove(worst);
                GroupRanks(choice.Ranking.Order[worst]).Remove(worst);
                rejected.Push(choice.Ranking.Order[worst]);
            }
        }

        private SortedSet<int> GroupRanks(int player) =>
            CollectionsMarshal.GetValueRefOrAddDefault(ranksByGroup, choice.GroupOf(player), out _) ??= [];
    }

    private sealed class General(ChoiceFunction choice) : WaitingList
    {
        private readonly List<int> held = [];

        public override void Clear() => held.Clear();

        public override void Add(int player, Stack<int> rejected)
        {
            held.Insert(~held.BinarySearch(player), player);
            using var buffer = new PooledBuffer(held.Count);
            ReadOnlySpan<int> chosen = buffer.Span[..choice.Choose(CollectionsMarshal.AsSpan(held), buffer.Span)];
            foreach (int proposer in held)
            {
                if (chosen.BinarySearch(proposer) < 0)
                {
                    rejected.Push(proposer);
                }
            }

            held.Clear();
            held.AddRange(chosen);
        }
    }
}
