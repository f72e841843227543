using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Measuring;

namespace DecentralizedMarket.Actors.Clock;

/// <summary>
/// Turns the participants' reports into the run's measurements, and the arms' into each round's board.
/// </summary>
internal sealed class ReportCollector(RunPlan plan)
{
    private readonly Recorder recorder = new(plan);
    private readonly BoardSnapshot board = new(new ReadOnlyMemory<int>[plan.Rules.ArmCount]);
    private readonly List<FinalReport> finalReports = [];

    public void Add(ProposalReport report)
    {
        recorder.RoundRecord.AddProposal(report.Player, report.Proposal);
        recorder.Take(report.Events);
    }

    public void Add(ChoiceReport report)
    {
        recorder.RoundRecord.AddChoice(report.Arm, report.Holders, report.Payments, report.Unheard);
        recorder.Take(report.Events);
        if (plan.IsPublic)
        {
            int[]? shown = report.Holders is null ? null : report.FalseHolders ?? report.Holders;
            board.Post(report.Arm, shown ?? BoardSnapshot.NoObservation);
        }

        if (plan.HasAnnouncements)
        {
            board.Post(report.Arm, report.Announcement);
        }
    }

    public void Add(PassReport report)
    {
        recorder.Take(report.Events);
        recorder.Take(report.Recommendation);
    }

    public void Add(FinalReport report) => finalReports.Add(report);

    /// <summary>Measures the round, and gives its board, which shows no holders without public feedback.</summary>
    public BoardSnapshot CloseRound()
    {
        recorder.CloseRound();
        return plan.IsPublic || plan.HasAnnouncements ? board.Copy() : board;
    }

    /// <inheritdoc cref="Recorder.AskAdversaries"/>
    public IEnumerable<FaultOrder> AskAdversaries() => recorder.AskAdversaries();

    public void BeginPass() => recorder.BeginPass();

    /// <inheritdoc cref="Recorder.EndPass"/>
    public bool EndPass() => recorder.EndPass();

    public RunResult Finish() => recorder.Finish(finalReports);
}
