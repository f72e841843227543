namespace DecentralizedMarket.Protocols.Beyond.TwoSidedEtgs;

/// <summary>
/// A lap has a round for each arm. Epoch e has 2^e laps of exploring, and then a roll call of one lap.
/// </summary>
/// <param name="Number">From 1.</param>
/// <param name="RollCall">The first round of its last lap.</param>
/// <param name="LastRound">The last one.</param>
internal readonly record struct Epoch(int Number, long RollCall, long LastRound)
{
    public static Epoch Of(int round, int armCount)
    {
        int number = 1;
        while (LapsThrough(number) * armCount < round)
        {
            number++;
        }

        long last = LapsThrough(number) * armCount;
        return new(number, last - armCount + 1, last);
    }

    private static long LapsThrough(int number) => (2L << number) - 2 + number;
}
