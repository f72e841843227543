using DecentralizedMarket.Calibration.Sound;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Calibration.Tuned;

/// <summary>Waits for the one player whose report is missing from a pass, and throws if two are.</summary>
public sealed class T05 : PureExploration
{
    public override string Name => "cal-t05";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : Recommender(briefing)
    {
        public override void Send(int round, Outbox outbox)
        {
            int? silent = Latest.Keys.Cast<int?>().SingleOrDefault(player => Latest[player!.Value].SentRound < round);
            if (silent is null)
            {
                base.Send(round, outbox);
            }
        }
    }
}

/// <summary>Lets the arms propose, which gives the player-pessimal matching.</summary>
public sealed class T06 : PureExploration
{
    public override string Name => "cal-t06";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : Recommender(briefing)
    {
        protected override int[] Match(Preferences market) => [.. DeferredAcceptance.PlayerPessimal(market)];
    }
}

/// <summary>The loop over players overwrites its flag, so only the last player has to be clear.</summary>
public sealed class T07 : PureExploration
{
    public override string Name => "cal-t07";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : Recommender(briefing)
    {
        protected override bool IsSettled(Tally[][] lists, int[] matching)
        {
            bool isSettled = true;
            foreach (int player in Players)
            {
                isSettled = IsClearDownTo(lists[player], matching[player]);
            }

            return isSettled;
        }
    }
}

/// <summary>
/// Also waits for samples of arms that would never accept the player, and so never stops where there is one.
/// </summary>
public sealed class T08 : PureExploration
{
    public override string Name => "cal-t08";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : Recommender(briefing)
    {
        protected override Tally[] ListOf(int player) =>
            [.. ((Report)Latest[player].Message).Tallies.OrderByDescending(tally => tally.Mean)];
    }
}
