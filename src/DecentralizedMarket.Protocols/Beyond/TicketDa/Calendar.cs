using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols.Paper.Aetda;

namespace DecentralizedMarket.Protocols.Beyond.TicketDa;

/// <summary>
/// What a round's number tells everybody. A lap goes once round the ring of seats, and phase l has 2l - 1 laps, so it
/// begins after (l - 1)² of them.
/// </summary>
internal sealed class Calendar(Rules rules)
{
    private readonly SeatRing ring = new(rules);
    private readonly int visits = rules.Options.Count(TicketDaProtocol.Visits.Name);
    private readonly int repeats = rules.Options.Count(TicketDaProtocol.Repeats.Name);

    public static Calendar Of(Rules rules) => rules.Shared(each => new Calendar(each));

    public int PhaseOf(int round) => 1 + (int)Math.Sqrt((round - 1) / ring.Length);

    /// <summary>The lap of its phase in which the round lies, from 0.</summary>
    public int LapOf(int round) => ((round - 1) / ring.Length) - ((PhaseOf(round) - 1) * (PhaseOf(round) - 1));

    public long LastRoundOf(int phase) => (long)phase * phase * ring.Length;

    /// <summary>The last round of the phase in which tickets are valid.</summary>
    public long LastVisitOf(int phase) => LastRoundOfLaps(phase, visits);

    public bool IsVisiting(int round) => LapOf(round) < visits;

    /// <summary>The arm that the player has a ticket for, or none.</summary>
    public int TicketOf(int player, int round) => IsVisiting(round) ? ring.PlaceOf(player, round).Arm : Arms.None;

    /// <summary>How tickets repeat, up to the end of the visits or of the phase in which the round lies.</summary>
    public Cycle CycleFrom(int round) => IsVisiting(round)
        ? new Cycle(ring.Length).EndingBy(LastVisitOf(PhaseOf(round)))
        : Cycle.Steady.EndingBy(LastRoundOf(PhaseOf(round)));

    /// <summary>The last round of the phase's first laps.</summary>
    public long LastRoundOfLaps(int phase, int laps) =>
        Math.Min(LastRoundOf(phase), LastRoundOf(phase - 1) + ((long)laps * ring.Length));

    /// <summary>The passes that open the negotiation of a phase, and the quiet ones that end it.</summary>
    public int RepeatsIn(int phase) => repeats + (int)Math.Log(phase);
}
