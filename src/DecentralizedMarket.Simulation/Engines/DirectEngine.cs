using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation;

/// <summary>Drives the behaviours by a plain loop on the caller's thread. It is the fast engine.</summary>
public sealed class DirectEngine : IEngine
{
    /// <inheritdoc/>
    public RunResult Run(RunRequest request, CancellationToken cancellation = default)
    {
        var plan = new RunPlan(request);
        DirectRun? run = null;
        try
        {
            run = new DirectRun(plan);
            return run.Play(cancellation);
        }
        catch (Exception failure) when (failure is not (RunFailedException or OperationCanceledException))
        {
            throw run?.Explain(failure) ?? RunFailedException.From(failure, "the run", 0);
        }
        finally
        {
            run?.Dispose();
        }
    }

    /// <summary>It holds nothing between runs.</summary>
    public void Dispose()
    {
    }
}
