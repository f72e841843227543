using System.Numerics;

namespace DecentralizedMarket.Protocols.Baselines.CentralUcb;

/// <summary>
/// A player's arms by falling upper bound, and the lowest-numbered of equals first. It keeps their estimates in that
/// order, so that vector instructions can compare several pairs of neighbours at once.
/// </summary>
internal sealed class UpperBoundOrder
{
    private const int Unlisted = -1;

    private readonly Estimates beliefs;
    private readonly int count;
    private readonly int[] places;
    private readonly int[] arms;
    private readonly double[] means;
    private readonly double[] spreads;

    // For each place, all ones if its arm would lose a tie with the next.
    private readonly long[] losesTie;

    public UpperBoundOrder(Estimates beliefs, int armCount)
    {
        this.beliefs = beliefs;
        count = beliefs.Arms.Length;
        places = [.. Enumerable.Repeat(Unlisted, armCount)];
        arms = [.. beliefs.Arms];

        // The last vector reads past the arms, into places that are below any of them.
        means = [.. Enumerable.Repeat(double.NegativeInfinity, count + Vector<double>.Count)];
        spreads = new double[means.Length];
        losesTie = new long[means.Length];
        for (int place = 0; place < count; place++)
        {
            Put(arms[place], place);
        }
    }

    public ReadOnlySpan<int> Arms => arms;

    /// <summary>Takes in a new sample of the arm.</summary>
    public void Refresh(int arm)
    {
        if (places[arm] is not Unlisted and int place)
        {
            means[place] = beliefs.Mean(arm);
            spreads[place] = beliefs.Spread(arm);
        }
    }

    /// <summary>Puts the arms in order, and says whether any had to move.</summary>
    public bool Sort(double width)
    {
        // The arrays are padded, so these reads need no checks of their bounds.
        ref double mean = ref means[0];
        ref double spread = ref spreads[0];
        ref long loses = ref losesTie[0];
        for (nuint first = 0; first + 1 < (nuint)count; first += (nuint)Vector<double>.Count)
        {
            Vector<double> upper = Vector.LoadUnsafe(ref mean, first) + (width * Vector.LoadUnsafe(ref spread, first));
            Vector<double> next =
                Vector.LoadUnsafe(ref mean, first + 1) + (width * Vector.LoadUnsafe(ref spread, first + 1));
            Vector<long> losesHere = Vector.Equals(upper, next) & Vector.LoadUnsafe(ref loses, first);
            if ((Vector.LessThan(upper, next) | losesHere) != Vector<long>.Zero)
            {
                SortFrom((int)first + 1, width);
                return true;
            }
        }

        return false;
    }

    // An insertion sort, because the last order is nearly right.
    private void SortFrom(int first, double width)
    {
        for (int next = first; next < count; next++)
        {
            int arm = arms[next];
            double upper = UpperAt(next, width);
            int place = next;
            for (; place > 0 && UpperAt(place - 1, width) is var other
                && (upper > other || (upper == other && arm < arms[place - 1])); place--)
            {
                Put(arms[place - 1], place);
            }

            if (place < next)
            {
                Put(arm, place);
                MarkTies(Math.Max(0, place - 1), Math.Min(next, count - 2));
            }
        }
    }

    private void MarkTies(int first, int last)
    {
        for (int place = first; place <= last; place++)
        {
            losesTie[place] = arms[place] > arms[place + 1] ? -1 : 0;
        }
    }

    private double UpperAt(int place, double width) => means[place] + (width * spreads[place]);

    private void Put(int arm, int place)
    {
        arms[place] = arm;
        places[arm] = place;
        Refresh(arm);
    }
}
