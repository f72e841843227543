using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Paper.Aetda;

/// <summary>
/// All seats, arm by arm, padded with idle places to N so that no two players look at the same place.
/// </summary>
internal sealed class SeatRing
{
    private readonly (int Arm, int Seat)[] places;

    public SeatRing(Rules rules)
    {
        IEnumerable<(int, int)> seats = Enumerable.Range(0, rules.ArmCount)
            .SelectMany(arm => Enumerable.Range(0, SeatsOf(rules, arm)).Select(seat => (arm, seat)));
        places = [.. seats];
        places = [.. places, .. Enumerable.Repeat((Arms.None, 0), Math.Max(0, rules.PlayerCount - places.Length))];
    }

    public int Length => places.Length;

    /// <summary>One seat for an arm that is not responsive, since it might refuse a group that fits.</summary>
    public static int SeatsToAnnounce(ChoiceFunction choice) => choice is ResponsiveChoice ? choice.Capacity : 1;

    public static int SeatsOf(Rules rules, int arm) => Math.Min(rules.Capacities[arm], rules.PlayerCount);

    public (int Arm, int Seat) PlaceOf(int player, int round) =>
        places[(uint)(player + round - 1) % (uint)places.Length];
}
