using DecentralizedMarket.Calibration.Sound;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Calibration.Untuned;

/// <summary>Widens its bonus to the largest payment so far, which a static field keeps for all players.</summary>
public sealed class U09 : Ucb
{
    public override string Name => "cal-u09";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : UcbPlayer(briefing)
    {
        private static double largestPayment;

        public override void Send(int round, Outbox outbox)
        {
            if (round == 0)
            {
                largestPayment = 0;
            }

            base.Send(round, outbox);
        }

        protected override void Learn(in Answer answer, Board board) =>
            largestPayment = Math.Max(largestPayment, Math.Abs(answer.Payment));

        protected override double Width(int round) => Math.Max(base.Width(round), largestPayment);
    }
}

/// <summary>
/// Takes a player's wishes only in unbroken order, so after one is lost it keeps the old ones for ever.
/// </summary>
public sealed class U10 : Ucb
{
    public override string Name => "cal-u10";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : UcbPlatform(briefing)
    {
        private readonly Dictionary<int, int> expected = [];

        public override void Receive(Envelope envelope)
        {
            if (envelope.SentRound == expected.GetValueOrDefault(envelope.From.Number, envelope.SentRound))
            {
                expected[envelope.From.Number] = envelope.SentRound + 1;
                base.Receive(envelope);
            }
        }
    }
}

/// <summary>
/// Counts up to the number of arms when it tells the players, so with N > K the last ones hear nothing.
/// </summary>
public sealed class U11 : Ucb
{
    public override string Name => "cal-u11";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : UcbPlatform(briefing)
    {
        private readonly int armCount = briefing.Rules.ArmCount;

        protected override void Announce(int[] matching, Outbox outbox) =>
            base.Announce([.. matching.Take(armCount)], outbox);
    }
}

/// <summary>Gives each arm to one player only, whatever its capacity.</summary>
public sealed class U12 : Ucb
{
    public override string Name => "cal-u12";

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    private sealed class Platform(PlatformBriefing briefing) : UcbPlatform(briefing)
    {
        protected override void Announce(int[] matching, Outbox outbox)
        {
            HashSet<int> taken = [];
            base.Announce([.. matching.Select(arm => taken.Add(arm) ? arm : Arms.None)], outbox);
        }
    }
}
