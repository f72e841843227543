using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>Tells a clock whether a pass comes next. Passes are numbered from 1 after each round.</summary>
internal sealed class PassCounter
{
    private readonly PassSchedule? schedule;
    private readonly int horizon;

    private readonly int mostPasses;

    public PassCounter(RunPlan plan)
    {
        schedule = plan.Schedule;
        horizon = plan.Rules.Horizon;
        Repeats = schedule is { Repeats: true };

        // An honest pass that changes something takes a focus or drops an arm. Only a deviator outlasts that many.
        mostPasses = schedule?.MostPasses ?? (plan.Rules.PlayerCount * ((2 * plan.Rules.ArmCount) + 1)) + 2;
    }

    public bool Repeats { get; }

    public bool IsDueAfter(int round) => schedule is not null && round < horizon && schedule.IsDueAfter(round);

    public bool NeedsAnother(int pass, bool changed)
    {
        if (Repeats && (!schedule!.NeedsAnother(pass, changed) || pass >= mostPasses))
        {
            schedule.Finished(changedAnything: pass > 1 || changed);
            return false;
        }

        return Repeats;
    }
}
