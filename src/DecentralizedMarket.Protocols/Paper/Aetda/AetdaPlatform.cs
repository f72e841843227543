using System.Runtime.InteropServices;
using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Paper.Aetda;

/// <summary>
/// Plays every arm's part in a pass. Claims seldom change, so it sends the same notices again until they do.
/// </summary>
internal sealed class AetdaPlatform(AetdaArm[] arms, ImmutableArray<ChoiceFunction> choices, int playerCount)
    : PlatformBehaviour
{
    private readonly int[] claimed = new int[playerCount];
    private readonly List<int>[] holders = [.. arms.Select(_ => new List<int>())];
    private readonly SeatNotices?[] notices = new SeatNotices?[playerCount];
    private ImmutableArray<ChoiceFunction> choices = choices;
    private bool hasDecided;

    public override bool IsIdempotent => true;

    public override void Revise(ImmutableArray<ChoiceFunction> choices) =>
        (this.choices, hasDecided) = (choices, false);

    public override void Decide(int round, ReadOnlySpan<Claim?> claims)
    {
        bool changed = !hasDecided;
        for (int player = 0; player < claimed.Length; player++)
        {
            int arm = claims[player] is FocusClaim focus ? focus.Arm : Arms.None;
            changed |= arm != claimed[player];
            claimed[player] = arm;
        }

        if (changed)
        {
            hasDecided = true;
            GroupByArm();
            Array.Clear(notices);
            for (int arm = 0; arm < arms.Length; arm++)
            {
                arms[arm].Decide(CollectionsMarshal.AsSpan(holders[arm]), choices[arm]);
            }
        }
    }

    public override Notice NoticeFor(int player) => notices[player] ??= Gather(player);

    private void GroupByArm()
    {
        Array.ForEach(holders, players => players.Clear());
        for (int player = 0; player < claimed.Length; player++)
        {
            if (claimed[player] != Arms.None)
            {
                holders[claimed[player]].Add(player);
            }
        }
    }

    private SeatNotices Gather(int player) => new([.. arms.Select(arm => arm.NoticeFor(player)!)]);
}
