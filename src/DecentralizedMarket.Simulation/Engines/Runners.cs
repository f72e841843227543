namespace DecentralizedMarket.Simulation;

internal static class Runners
{
    /// <summary>The direct engine on every core, for a caller that was given no runner; and otherwise null.</summary>
    public static IRunner? OwnUnless(IRunner? given) =>
        given is null ? new LocalRunner(() => new DirectEngine()) : null;

    /// <summary>
    /// Plays a run in this process, where it can be listened to, with the draws that the runner gives it.
    /// </summary>
    public static RunResult RunHere(this IRunner runner, RunRequest request, CancellationToken cancellation) =>
        RunHere(request, runner.Leaps, cancellation);

    public static RunResult RunHere(RunRequest request, bool leaps, CancellationToken cancellation)
    {
        using IEngine engine = leaps ? new LeapEngine() : new DirectEngine();
        return engine.Run(request, cancellation);
    }
}
