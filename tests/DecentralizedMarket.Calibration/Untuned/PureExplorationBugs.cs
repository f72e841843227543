using DecentralizedMarket.Calibration.Sound;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Calibration.Untuned;

/// <summary>Scales the radius by sigma squared, which makes it too small for sigma below 1.</summary>
public sealed class U05 : PureExploration
{
    public override string Name => "cal-u05";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : Recommender(briefing)
    {
        protected override double Radius(int count) => Rules.NoiseScale * base.Radius(count);
    }
}

/// <summary>
/// Repeats a fixed-sample test at the 5% level in every pass, with no allowance for looking so often.
/// </summary>
public sealed class U06 : PureExploration
{
    public override string Name => "cal-u06";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : Recommender(briefing)
    {
        protected override double Radius(int count) => 1.645 * Rules.NoiseScale / Math.Sqrt(2.0 * count);
    }
}

/// <summary>Takes a player that has been silent for 100 rounds to have left, and may stop without it.</summary>
public sealed class U07 : PureExploration
{
    public override string Name => "cal-u07";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : Recommender(briefing)
    {
        private int now;

        public override void Send(int round, Outbox outbox)
        {
            now = round;
            base.Send(round, outbox);
        }

        protected override Tally[] ListOf(int player) =>
            now - Latest[player].SentRound > 100 ? [] : base.ListOf(player);
    }
}

/// <summary>Stops once each player's best arm is clear, though a player may end further down its list.</summary>
public sealed class U08 : PureExploration
{
    public override string Name => "cal-u08";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : Recommender(briefing)
    {
        protected override bool IsClearDownTo(Tally[] list, int ownArm) =>
            list.Length == 0 || base.IsClearDownTo(list, list[0].Arm);
    }
}
