using System.Runtime.CompilerServices;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Recording;

namespace DecentralizedMarket.Simulation.Rounds;

/// <summary>
/// The clock's side of a run, under every engine. It counts rounds and passes, takes what participants report, and
/// plays the clock's own steps. An engine has the participants play each step that <see cref="Advance"/> gives.
/// </summary>
/// <param name="plan">The run.</param>
/// <param name="send">Takes an adversary's order to the host at its place.</param>
internal sealed class Run(RunPlan plan, Action<FaultOrder> send)
{
    private readonly RoundProgram program = plan.Program;
    private readonly PassCounter passes = new(plan);
    private readonly int horizon = plan.Rules.Horizon;
    private readonly List<FinalReport> finalReports = [];
    private bool isPassAskedFor;
    private bool isStopped;

    public Recorder Recorder { get; } = new(plan);

    /// <summary>What the arms posted of the last round. It is refilled.</summary>
    public BoardSnapshot Board { get; } = new(new Observation[plan.Rules.ArmCount])
    {
        Announcements = plan.Market.Preferences.HasLearningArms ? new Announcement?[plan.Rules.ArmCount] : null,
    };

    /// <summary>The round being played, or the one that the pass follows. It is 0 at first.</summary>
    public int Round { get; private set; }

    /// <summary>The pass after that round, from 1, or 0 during the round.</summary>
    public int Pass { get; private set; }

    /// <summary>Null until the run is over.</summary>
    public RunResult? Result { get; private set; }

    /// <summary>Plays the clock's steps that follow, and returns the next one of the participants.</summary>
    /// <param name="played">The step that they have played, or null at the start.</param>
    /// <returns>Null once there is a <see cref="Result"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RoundStep? Advance(RoundStep? played)
    {
        RoundStep? next = played?.Next ?? BeginNext();
        while (next is { Who: Roles.Clock })
        {
            PlayClock(next.Kind);
            next = Result is null ? next.Next ?? BeginNext() : null;
        }

        return next;
    }

    /// <summary>Puts off the round that is about to begin, since so many before it were skipped.</summary>
    public void Skip(int rounds) => Round += rounds;

    /// <summary>Takes what a participant says at the end of a pass.</summary>
    public void Take(bool asksForPass, Recommendation? recommendation)
    {
        isPassAskedFor |= asksForPass;
        if (recommendation is not null)
        {
            Recorder.Stops?.Take(recommendation);
        }
    }

    public void Take(FinalReport report) => finalReports.Add(report);

    /// <summary>Begins what follows a round or a pass, and returns its first step.</summary>
    private RoundStep BeginNext()
    {
        if (IsPassDue())
        {
            Pass++;
            isPassAskedFor = false;
            Recorder.BeginPass();
            return program.Pass;
        }

        Pass = 0;
        if (isStopped || Round == horizon)
        {
            return program.End;
        }

        Round++;
        return program.Round;
    }

    private bool IsPassDue() =>
        Pass == 0 ? passes.IsDueAfter(Round) : !isStopped && passes.NeedsAnother(Pass, isPassAskedFor);

    private void PlayClock(StepKind kind)
    {
        switch (kind)
        {
            case StepKind.Orders:
                Recorder.AskAdversaries(send);
                break;
            case StepKind.Close:
                Recorder.CloseRound();
                Board.Refresh(Recorder.History.HasChanged);
                break;
            case StepKind.EndPass:
                isStopped = Recorder.Stops?.EndPass() == true;
                break;
            case StepKind.Summarize:
                Result = Recorder.Finish(finalReports);
                break;
        }
    }
}
