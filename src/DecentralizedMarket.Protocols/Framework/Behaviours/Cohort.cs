namespace DecentralizedMarket.Protocols;

/// <summary>
/// Runs with equal rules that are played in step, so that one object can decide for all their players at once.
/// </summary>
internal sealed class Cohort(int runs)
{
    private object? shared;

    public int Runs => runs;

    /// <summary>Whether its rounds are played only as a check, so that they should print nothing.</summary>
    public bool IsTrial { get; init; }

    /// <summary>Set by the protocol when it sees that one run's moves would depend on the other runs.</summary>
    public bool MixesRuns { get; set; }

    /// <summary>The protocol's one object for all the runs.</summary>
    public T Shared<T>(Func<T> create)
        where T : class => (T)LazyInitializer.EnsureInitialized(ref shared, create);
}
