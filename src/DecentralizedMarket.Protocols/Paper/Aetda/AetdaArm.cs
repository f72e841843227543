using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Paper.Aetda;

/// <summary>
/// Step 2 of a pass: tells each player the number of open seats, and whether it would be chosen beside the holders.
/// </summary>
internal sealed class AetdaArm(int arm, int seats, bool holdersFillSeats) : ArmBehaviour
{
    private SeatNotice? yes;
    private SeatNotice? no;
    private Ranking? ranking;
    private int cutoff;
    private Func<int, bool>? wouldAccept;

    public override void Decide(ReadOnlySpan<int> claimants, ChoiceFunction choice)
    {
        int open = Math.Max(1, holdersFillSeats ? seats - claimants.Length : seats);
        yes = new SeatNotice(arm, open, IsWelcome: true);
        no = yes with { IsWelcome = false };
        if (choice is ResponsiveChoice responsive)
        {
            (ranking, cutoff, wouldAccept) = (responsive.Ranking, responsive.Cutoff(claimants), null);
        }
        else
        {
            wouldAccept = AcceptsBeside([.. claimants], choice);
        }
    }

    public override SeatNotice? NoticeFor(int player) =>
        wouldAccept?.Invoke(player) ?? ranking?.RankOf(player) < cutoff ? yes : no;

    public override IEnumerable<Fact> Describe() => [Fact.Of("open seats", yes?.OpenSeats)];

    private static Func<int, bool> AcceptsBeside(int[] holders, ChoiceFunction choice) =>
        player => choice.WouldAccept(holders, player);
}
