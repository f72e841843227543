using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Hunts;

/// <summary>
/// Aims a scenario's faults anew on other seeds. There the decisions fall in other rounds, so each fault is repeated
/// as far from the nearest one, and from the end, as it was on its own seed.
/// </summary>
internal sealed class FaultAim(Scenario scenario, SearchRunner runner)
{
    private readonly FaultlessRun original = new(scenario with { Faults = [] }, runner);

    /// <summary>Run 0 of a scenario that differs only in its seeds.</summary>
    public RunRequest OnSeedOf(Scenario reseeded)
    {
        var fresh = new FaultlessRun(reseeded with { Faults = [] }, runner);
        ImmutableArray<Fault> faults = [.. scenario.Faults.SelectMany(fault => Copies(fault, fresh))];
        return new(ScenarioCheck.JoinAfterLeaving(faults) is null ? reseeded with { Faults = faults } : reseeded);
    }

    private IEnumerable<Fault> Copies(Fault fault, FaultlessRun fresh)
    {
        int start = fault.NextDue(1);
        List<int> shifts = [];
        if (original.Landmarks.Count > 0
            && original.Landmarks.MinBy(landmark => Math.Abs((long)landmark.Value - start)) is var nearest
            && fresh.Landmarks.TryGetValue(nearest.Key, out int round))
        {
            shifts.Add(round - nearest.Value);
        }

        if (fresh.End - original.End is { } ofEnd)
        {
            shifts.Add(ofEnd);
        }

        shifts.Add(0);
        return shifts.Distinct().Take(fault.HappensOnce ? 1 : shifts.Count).Select(shift => Shifted(fault, shift));
    }

    // Turns to explore need not line up after a shift, so the window takes in one turn of each on either side.
    private Fault Shifted(Fault fault, int shift)
    {
        if (shift == 0)
        {
            return fault;
        }

        int turns = Math.Max(scenario.Market.PlayerCount, scenario.Market.ArmCount);
        int Moved(long round) => (int)Math.Clamp(round + shift, 1, scenario.Horizon);
        long first = fault.NextDue(1);
        long last = fault.Rounds.IsEmpty ? fault.Window.To : fault.Rounds.Max;
        Window window = fault.HappensOnce ? new(Moved(first)) : new(Moved(first - turns), Moved(last + turns));
        return fault with { Window = window, Rounds = [] };
    }
}
