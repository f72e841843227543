namespace DecentralizedMarket.Protocols.Beyond.TicketDa;

/// <summary>
/// A negotiation before each phase. After its opening passes, it goes on until no pool has grown for a while.
/// </summary>
internal sealed class NegotiationSchedule(Rules rules) : PassSchedule
{
    private readonly Calendar calendar = Calendar.Of(rules);
    private int phase;
    private int quiet;

    public override bool Repeats => true;

    // No deadline, which a cheat would claim just before: pools grow at most N K times, so honest arms never get here.
    public override int? MostPasses => (int)Math.Min(
        int.MaxValue / 4,
        2L * (((long)rules.PlayerCount * rules.ArmCount) + 2) * calendar.RepeatsIn(calendar.PhaseOf(rules.Horizon)));

    public override bool HearsPlayers => false;

    public override bool StampsMessages => true;

    public override bool IsDueAfter(int round)
    {
        bool isDue = round == calendar.LastRoundOf(phase);
        (phase, quiet) = (phase + (isDue ? 1 : 0), 0);
        return isDue;
    }

    // Also the end of the visits, which must stop a leap even if everybody is away.
    public override int NextDue(int round) => calendar.CycleFrom(round).LastRound;

    public override bool NeedsAnother(int pass, bool isAskedFor)
    {
        int repeats = calendar.RepeatsIn(phase);
        quiet = isAskedFor || pass <= repeats ? 0 : quiet + 1;
        return quiet < repeats;
    }
}
