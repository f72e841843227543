using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Actors.Clock;

/// <summary>Decides what follows a round or a pass: another pass, the next round, or the end.</summary>
internal sealed class RoundSequence(RunPlan plan)
{
    private readonly PassCounter passes = new(plan);
    private bool passChanged;
    private bool isStopped;

    /// <summary>The round being played, or the one that the pass follows. It is 0 at first.</summary>
    public int Round { get; private set; }

    /// <summary>The pass after that round, from 1, or 0 during the round.</summary>
    public int Pass { get; private set; }

    public void HearReport(bool changed) => passChanged |= changed;

    /// <summary>The protocol has ended the run with this pass.</summary>
    public void Stop() => isStopped = true;

    /// <summary>Moves on, and gives the signal that tells the players so.</summary>
    public ClockSignal Advance(BoardSnapshot? lastBoard)
    {
        bool isPassDue = Pass == 0 ? passes.IsDueAfter(Round) : !isStopped && passes.NeedsAnother(Pass, passChanged);
        Pass = isPassDue ? Pass + 1 : 0;
        passChanged = false;
        return isPassDue ? new PassTick(Round, Pass, lastBoard)
            : Round == plan.Rules.Horizon || isStopped ? new FinalTick(Round, lastBoard)
            : plan.IsBatched ? new PrepareTick(++Round, lastBoard)
            : new Tick(++Round, lastBoard);
    }
}
