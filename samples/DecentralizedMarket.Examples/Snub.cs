using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Examples;

/// <summary>An arm ignores the proposals of some players, and tells them in passes that they are not welcome.</summary>
public sealed class Snub : ArmDeviationKind
{
    public override string Name => "snub";

    public override IReadOnlyList<Option> Options =>
        [new("players", OptionKind.Players, "whom to turn away") { IsRequired = true }];

    public override ActingArm Wrap(ActingArm honest, ArmBriefing briefing, OptionValues options, Window window) =>
        new Arm(honest, window, options.Players("players"));

    private sealed class Arm(ActingArm honest, Window window, ImmutableArray<int> snubbed) : ArmDeviant(honest, window)
    {
        protected override IEnumerable<int> ConsiderInstead(
            int round, IReadOnlyList<int> proposers, IReadOnlyList<int> honestPick) => honestPick.Except(snubbed);

        protected override Notice? NoticeInstead(int round, int player, Notice? honestNotice) =>
            honestNotice is SeatNotice seat && snubbed.Contains(player)
                ? seat with { IsWelcome = false }
                : honestNotice;
    }
}
