using DecentralizedMarket.Calibration.Sound;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Calibration.Untuned;

/// <summary>Takes deferred acceptance to be over after N rounds, though a chain of rejections can be longer.</summary>
public sealed class U01 : Etgs
{
    public override string Name => "cal-u01";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : EtgsPlayer(briefing)
    {
        private int steps;

        public override Cycle? CycleFrom(int round) =>
            IsMatching && steps <= Rules.PlayerCount ? null : base.CycleFrom(round);

        protected override bool MovesOn(Answer answer)
        {
            steps = Math.Min(steps + 1, Rules.PlayerCount + 1);
            return steps <= Rules.PlayerCount && answer.IsRejected;
        }
    }
}

/// <summary>Takes its first acceptance in deferred acceptance as final, and stays there when it is displaced.</summary>
public sealed class U02 : Etgs
{
    public override string Name => "cal-u02";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : EtgsPlayer(briefing)
    {
        private bool wasAccepted;

        protected override bool MovesOn(Answer answer)
        {
            wasAccepted |= answer.IsAccepted;
            return !wasAccepted && answer.IsRejected;
        }
    }
}

/// <summary>Keeps its samples in the run's shared cache, so that all players fill one table.</summary>
public sealed class U03 : Etgs
{
    public override string Name => "cal-u03";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : EtgsPlayer(briefing)
    {
        private readonly Estimates table = briefing.Rules.Shared(rules => new Estimates(rules.ArmCount, briefing.Arms));

        protected override Estimates Evidence => table;

        public override Cycle? CycleFrom(int round) => IsMatching ? Cycle.Steady : null;

        protected override void Learn(in Answer answer, Board board)
        {
            if (answer.IsAccepted && !answer.IsSilent)
            {
                table.Add(answer.Arm, answer.Payment);
            }

            base.Learn(answer, board);
        }
    }
}

/// <summary>Sorts out the best N arms among themselves, and never compares them with the rest.</summary>
public sealed class U04 : Etgs
{
    public override string Name => "cal-u04";

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : EtgsPlayer(briefing)
    {
        protected override bool IsSure(int[] order) => base.IsSure([.. order.Take(Rules.PlayerCount)]);
    }
}
