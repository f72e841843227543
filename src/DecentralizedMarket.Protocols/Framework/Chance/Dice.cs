namespace DecentralizedMarket.Protocols;

/// <summary>
/// A counter-based random number generator: the n-th draw is a function of the stream's key and n alone. Streams for
/// different purposes never disturb each other, and none depends on the runtime's own generator.
/// Not for sharing between threads.
/// </summary>
public sealed class Dice
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private readonly ulong key;
    private ulong counter;

    /// <summary>The stream of one purpose and one participant, in one run of one seed.</summary>
    public Dice(long seed, int run, string purpose, int who = 0) => key = Key(seed, run, purpose, who);

    internal Dice(ulong key) => this.key = key;

    /// <summary>Uniform from 0, inclusive, to 1, exclusive.</summary>
    public double NextDouble() => Uniform(NextBits());

    /// <summary>Uniform from 0, inclusive, to <paramref name="count"/>, exclusive.</summary>
    public int Next(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return (int)Math.BigMul(NextBits(), (ulong)count, out _);
    }

    /// <summary>Normal with mean 0 and standard deviation 1.</summary>
    public double NextNormal() => Ziggurat.Normal(NextBits());

    /// <summary>The items in a uniformly random order.</summary>
    public T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] shuffled = [.. items];
        for (int last = shuffled.Length - 1; last > 0; last--)
        {
            int other = Next(last + 1);
            (shuffled[last], shuffled[other]) = (shuffled[other], shuffled[last]);
        }

        return shuffled;
    }

    internal static ulong Key(long seed, int run, string purpose, int who)
    {
        ulong key = Combine(Combine(0, (ulong)seed), (ulong)run);
        foreach (char letter in purpose)
        {
            key = Combine(key, letter);
        }

        return Combine(key, (ulong)who);
    }

    /// <summary>
    /// Draw number <paramref name="counter"/> of a stream. Mixing twice keeps streams from being shifts of each other.
    /// </summary>
    internal static ulong Combine(ulong key, ulong counter) => Mix(key ^ Mix(counter));

    /// <summary>The SplitMix64 step of Steele, Lea and Flood (2014).</summary>
    internal static ulong Mix(ulong bits)
    {
        bits = (bits + 1) * GoldenGamma;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    internal static double Uniform(ulong bits) => (long)(bits >> 11) * (1.0 / (1L << 53));

    private ulong NextBits() => Combine(key, counter++);
}
