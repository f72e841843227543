namespace DecentralizedMarket.Simulation;

/// <summary>
/// Plays runs, one at a time. All but the <see cref="LeapEngine"/> give the same result for a request.
/// </summary>
public interface IEngine : IDisposable
{
    /// <summary>Plays the run to its horizon, or until its protocol stops it.</summary>
    /// <exception cref="ArgumentException">The scenario cannot be run.</exception>
    /// <exception cref="RunFailedException">A participant or listener failed.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    RunResult Run(RunRequest request, CancellationToken cancellation = default);
}
