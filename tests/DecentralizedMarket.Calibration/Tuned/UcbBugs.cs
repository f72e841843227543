using DecentralizedMarket.Calibration.Sound;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Calibration.Tuned;

/// <summary>
/// Sends its wishes only when they change, so a platform that restarts blank may never hear them again.
/// </summary>
public sealed class T09 : Ucb
{
    public override string Name => "cal-t09";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : UcbPlayer(briefing)
    {
        private int[]? sent;

        public override void Send(int round, Outbox outbox)
        {
            int[] wishes = [.. Rank(round)];
            if (sent is null || !wishes.SequenceEqual(sent))
            {
                sent = wishes;
                base.Send(round, outbox);
            }
        }
    }
}

/// <summary>Puts its least sampled arms first in every eighth round, and never does so less often.</summary>
public sealed class T10 : Ucb
{
    public override string Name => "cal-t10";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : UcbPlayer(briefing)
    {
        protected override IEnumerable<int> Rank(int round) =>
            round % 8 == 0 ? Beliefs.Arms.OrderBy(Beliefs.Count) : base.Rank(round);
    }
}

/// <summary>Breaks ties between bounds with a generator that has no seed.</summary>
public sealed class T11 : Ucb
{
    public override string Name => "cal-t11";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : UcbPlayer(briefing)
    {
        protected override IEnumerable<int> Rank(int round) =>
            Beliefs.Arms.OrderByDescending(arm => Beliefs.Upper(arm, Width(round))).ThenBy(_ => Random.Shared.Next());
    }
}

/// <summary>
/// The bonus is half a standard error and does not grow with time, so an unlucky arm may never be tried again.
/// </summary>
public sealed class T12 : Ucb
{
    public override string Name => "cal-t12";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : UcbPlayer(briefing)
    {
        protected override double Width(int round) => Math.Max(Briefing.Rules.NoiseScale / 2, 1e-9);
    }
}
