using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Beyond.TicketDa;

/// <summary>
/// An arm of ticket-da. In a pass it adds its claimants to its pool, which nobody can leave, and tells each player
/// whether it would be chosen beside the pool. In a round it seats visitors, then its holders, and nobody else.
/// </summary>
internal sealed class TicketArm(ArmBriefing briefing) : ActingArm
{
    private readonly Calendar calendar = Calendar.Of(briefing.Rules);
    private readonly SeatNotice yes = new(briefing.Arm, OpenSeats: 0, IsWelcome: true);
    private readonly SeatNotice no = new(briefing.Arm, OpenSeats: 0, IsWelcome: false);
    private ChoiceFunction choice = briefing.Choice;
    private int[] pool = [];
    private int[] holders = [];
    private int cutoff;
    private bool hasGrown;
    private int phase;
    private bool isDecided;

    private long lastRound;

    public override void BeginPass(int round)
    {
        if (calendar.PhaseOf(round + 1) != phase)
        {
            (phase, pool, isDecided) = (calendar.PhaseOf(round + 1), [], false);
            lastRound = calendar.LastRoundOf(phase);
        }
    }

    // Step 2.
    public override void Decide(ReadOnlySpan<int> claimants, ChoiceFunction choice)
    {
        hasGrown = false;
        foreach (int player in claimants)
        {
            hasGrown |= Array.BinarySearch(pool, player) < 0;
        }

        if (hasGrown || !isDecided)
        {
            (this.choice, isDecided) = (choice, true);
            pool = [.. pool.Union([.. claimants]).Order()];
            holders = choice.Choose(pool);
            cutoff = (choice as ResponsiveChoice)?.Cutoff(pool) ?? 0;
        }
    }

    public override Notice NoticeFor(int player) =>
        (choice is ResponsiveChoice plain ? plain.Ranking.RankOf(player) < cutoff : choice.WouldAccept(pool, player))
            ? yes
            : no;

    public override bool EndPass() => hasGrown;

    // A round. One that missed the negotiation has no holders.
    public override IEnumerable<int> Consider(int round, IReadOnlyList<int> proposers)
    {
        holders = round > lastRound ? [] : holders;
        return AreAllHolders(proposers) ? proposers : Seat(round, proposers);
    }

    public override Cycle? CycleFrom(int round) => calendar.CycleFrom(round);

    public override IEnumerable<Fact> Describe() => [Fact.OfPlayers("pool", pool), Fact.OfPlayers("holders", holders)];

    private bool IsHolder(int player) => Array.BinarySearch(holders, player) >= 0;

    // Any part of the holders is chosen whole, since the arm is substitutable.
    private bool AreAllHolders(IReadOnlyList<int> proposers)
    {
        for (int place = 0; place < proposers.Count; place++)
        {
            if (!IsHolder(proposers[place]))
            {
                return false;
            }
        }

        return true;
    }

    private List<int> Seat(int round, IReadOnlyList<int> proposers)
    {
        List<int> seated = [.. choice.Choose(proposers.Where(each => calendar.TicketOf(each, round) == briefing.Arm))];
        Ranking? ranking = (choice as ResponsiveChoice)?.Ranking ?? (choice as QuotaChoice)?.Ranking;
        foreach (int holder in proposers
            .Where(each => IsHolder(each) && calendar.TicketOf(each, round) != briefing.Arm)
            .OrderBy(each => ranking?.RankOf(each) ?? each))
        {
            bool fits = choice is ResponsiveChoice
                ? seated.Count < choice.Capacity
                : choice.Choose(seated.Append(holder)).Length > seated.Count;
            if (fits)
            {
                seated.Add(holder);
            }
        }

        return seated;
    }
}
