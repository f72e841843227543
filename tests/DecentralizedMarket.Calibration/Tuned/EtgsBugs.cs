using DecentralizedMarket.Calibration.Sound;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Calibration.Tuned;

/// <summary>The roll call lets one player be missing, which then goes by a ranking that it is not sure of.</summary>
public sealed class T01 : Etgs
{
    public override string Name => "cal-t01";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : EtgsPlayer(briefing)
    {
        protected override bool AllAreSure(Board board) => board.MatchedCount >= Math.Max(1, Rules.PlayerCount - 1);
    }
}

/// <summary>Keeps only its best four arms, which is too few from five players on.</summary>
public sealed class T02 : Etgs
{
    public override string Name => "cal-t02";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : EtgsPlayer(briefing)
    {
        protected override int[] Rank() => [.. base.Rank().Take(4)];
    }
}

/// <summary>The roll call waits until every arm is taken, which never happens with more arms than players.</summary>
public sealed class T03 : Etgs
{
    public override string Name => "cal-t03";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : EtgsPlayer(briefing)
    {
        protected override bool AllAreSure(Board board) => board.MatchedCount == Rules.ArmCount;
    }
}

/// <summary>Divides the radius by the count, and not by its root.</summary>
public sealed class T04 : Etgs
{
    public override string Name => "cal-t04";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : EtgsPlayer(briefing)
    {
        protected override double Radius(int arm) => base.Radius(arm) * Evidence.Spread(arm);
    }
}
