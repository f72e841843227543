using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Monitors;

namespace DecentralizedMarket.Simulation.Recording;

/// <summary>A run's monitors, measures and adversaries, and its request's listener.</summary>
internal sealed class Listeners
{
    private RunListener[] ofRounds = [];
    private int nextNewcomer;

    public Listeners(RunPlan plan, AbsenceTracker absences, RoundRecord record, OutlookRecorder outlook)
    {
        Scenario scenario = plan.Request.Scenario;
        PluggedListeners plugged = plan.Listeners;
        Monitors = [.. BuiltInMonitors.For(plan.Protocol, absences, plan.Declared.Commits), .. plugged.Monitors];
        Array.ForEach(Monitors, monitor => monitor.Begin(scenario, plan.Timeline));
        Array.ForEach(plugged.Measures, measure => measure.Begin(scenario, plan.Market));
        Measures = [.. plugged.Measures.Select(measure => new MeasureRecorder(measure))];
        Adversaries = [.. plan.Faults.Adaptive.Zip(
            plugged.Adversaries, (fault, adversary) => new AdversaryHost(plan, fault, adversary, record))];
        RunListener?[] all =
            [outlook, .. Monitors, .. plugged.Measures, .. plugged.Adversaries, plan.Request.Listener];
        All = [.. all.OfType<RunListener>()];
    }

    public RunMonitor[] Monitors { get; }

    public MeasureRecorder[] Measures { get; }

    public AdversaryHost[] Adversaries { get; }

    public RunListener[] All { get; }

    public bool NeedEveryRound => All.Any(listener => listener.NeedsEveryRound);

    public void Tell(RoundView round)
    {
        if (round.Number >= nextNewcomer)
        {
            Admit(round.Number);
        }

        int place = 0;
        try
        {
            for (; place < ofRounds.Length; place++)
            {
                ofRounds[place].OnRound(round);
            }
        }
        catch (Exception failure) when (PluggedListeners.TitleOf(ofRounds[place]) is { } title)
        {
            throw RunFailedException.From(failure, title, round.Number);
        }
    }

    private void Admit(int round)
    {
        ofRounds = Array.FindAll(All, listener => listener.FirstRoundShown <= round);
        nextNewcomer =
            All.Select(each => each.FirstRoundShown).Where(first => first > round).Append(int.MaxValue).Min();
    }
}
