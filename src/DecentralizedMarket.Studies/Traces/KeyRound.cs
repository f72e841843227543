using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Traces;

/// <summary>The round at which to open a find.</summary>
internal static class KeyRound
{
    /// <summary>Where its new deviation or its faults first tell, and otherwise where the damage shows.</summary>
    /// <param name="find">Its run 0 is the one that will be opened.</param>
    /// <param name="given">The scenario that the search began with.</param>
    /// <param name="who">For whom it goes wrong, if that is known.</param>
    /// <param name="leaps">Whether it was found on the leap engine.</param>
    /// <param name="cancellation">Ends the runs that this takes.</param>
    public static int Of(Scenario find, Scenario given, Party? who, bool leaps, CancellationToken cancellation)
    {
        Scenario honest = find with
        {
            Deviations = [.. find.Deviations.Intersect(given.Deviations)],
            ArmMisreports = [.. find.ArmMisreports.Intersect(given.ArmMisreports)],
        };
        if (honest.DeviationWindows.Count() < find.DeviationWindows.Count())
        {
            return Divergence.FirstRound(new(honest), new(find), leaps, cancellation) ?? 1;
        }

        if (!find.Faults.IsEmpty && find.Faults != given.Faults)
        {
            return Math.Min(find.Faults.Min(fault => fault.NextDue(1)), find.Horizon);
        }

        RunResult run = Runners.RunHere(new(find), leaps, cancellation);
        return Math.Max(1, run.Monitors.Min(monitor => monitor.Round) ?? Math.Min(
            who is { Role: Role.Player, Number: var player } ? run.Players[player].HeldSince : run.SettledAt,
            RunResult.LastTenthOf(run.Horizon)));
    }
}
