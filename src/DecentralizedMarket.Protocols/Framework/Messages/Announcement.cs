using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>The ranking that an arm which learns will go by in the next round.</summary>
/// <param name="since">The round after which it first announced this one, which tells a newer from an older.</param>
/// <param name="order">The players, best first.</param>
/// <param name="capacity">The one that it had in round 1, since a change of capacity is not announced.</param>
internal sealed class Announcement(int since, ImmutableArray<int> order, int capacity)
{
    public int Since => since;

    public ImmutableArray<int> Order => order;

    public int Capacity => capacity;

    // Made once for all receivers. Threads that race here store equal values.
    public ChoiceFunction Choice => field ??= new ResponsiveChoice(capacity, order);
}
