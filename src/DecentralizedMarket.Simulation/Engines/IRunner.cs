namespace DecentralizedMarket.Simulation;

/// <summary>Spreads many runs over threads or nodes.</summary>
public interface IRunner : IDisposable
{
    /// <summary>Whether it plays on the <see cref="LeapEngine"/>, whose draws are its own.</summary>
    bool Leaps => false;

    /// <summary>
    /// One result per request, in the order of the requests. They are read only a little ahead of the results taken, so
    /// any number fit in memory. Leaving the loop early abandons the runs under way. It throws what
    /// <see cref="IEngine.Run"/> does.
    /// </summary>
    IEnumerable<RunResult> RunAll(IEnumerable<RunRequest> requests, CancellationToken cancellation = default);
}
