using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Actors.Clock;

/// <summary>
/// Counts the messages that participants say they sent, so that each receiver can be told how many to wait for.
/// </summary>
internal sealed class MessageCounter(Rules rules)
{
    // The arms' counts, the platform's, and then the players'.
    private readonly int[] sentTo = new int[rules.ArmCount + 1 + rules.PlayerCount];
    private readonly int armCount = rules.ArmCount;

    public void Add(Party receiver) => sentTo[PlaceOf(receiver)]++;

    /// <summary>The messages sent to the receiver since this was last asked.</summary>
    public int Take(Party receiver)
    {
        int count = sentTo[PlaceOf(receiver)];
        sentTo[PlaceOf(receiver)] = 0;
        return count;
    }

    private int PlaceOf(Party receiver) => receiver.Role switch
    {
        Role.Arm => receiver.Number,
        Role.Platform => armCount,
        _ => armCount + 1 + receiver.Number,
    };
}
