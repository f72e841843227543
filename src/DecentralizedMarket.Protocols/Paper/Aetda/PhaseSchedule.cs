namespace DecentralizedMarket.Protocols.Paper.Aetda;

/// <summary>Phases of 2, 4, 8, ... rounds, each followed by passes until one changes nothing.</summary>
internal sealed class PhaseSchedule(bool restartsOnChange) : PassSchedule
{
    private const int FirstLength = 2;

    private long length = FirstLength;
    private long lastRound = FirstLength;

    public override bool Repeats => true;

    public override bool IsDueAfter(int round) => round == lastRound;

    public override int NextDue(int round) => (int)Math.Min(lastRound, int.MaxValue);

    public override void Finished(bool changedAnything)
    {
        length = restartsOnChange && changedAnything ? FirstLength : 2 * length;
        lastRound += length;
    }
}
