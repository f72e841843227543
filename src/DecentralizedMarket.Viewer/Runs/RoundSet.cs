using System.Collections;

namespace DecentralizedMarket.Viewer.Runs;

/// <summary>A set of rounds, at one bit each and with nothing for long empty stretches.</summary>
internal sealed class RoundSet
{
    private const int PageSize = 4096;

    private readonly SortedList<int, BitArray> pages = [];

    public void Add(int round)
    {
        if (!pages.TryGetValue(round / PageSize, out BitArray? page))
        {
            pages[round / PageSize] = page = new BitArray(PageSize);
        }

        page[round % PageSize] = true;
    }

    /// <summary>The nearest member after the round, or with a direction of -1 before it; or null.</summary>
    public int? Next(int round, int direction)
    {
        for (int place = direction > 0 ? 0 : pages.Count - 1; place >= 0 && place < pages.Count; place += direction)
        {
            int start = pages.GetKeyAtIndex(place) * PageSize;
            int first = direction > 0 ? Math.Max(0, round + 1 - start) : Math.Min(PageSize - 1, round - 1 - start);
            for (int bit = first; bit is >= 0 and < PageSize; bit += direction)
            {
                if (pages.GetValueAtIndex(place)[bit])
                {
                    return start + bit;
                }
            }
        }

        return null;
    }
}
