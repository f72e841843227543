namespace DecentralizedMarket.Simulation;

/// <summary>The measures that ship with the library. A scenario takes those that it lists.</summary>
public static class BuiltInMeasures
{
    /// <summary>
    /// Makes each of <c>welfare</c>, <c>switches</c>, <c>rounds-off-optimal</c> and <c>bytes-sent</c>.
    /// </summary>
    public static ImmutableArray<Func<RunMeasure>> All { get; } =
        [() => new Welfare(), () => new Switches(), () => new RoundsOffOptimal(),
            () => new BytesSent()];

    /// <summary>Makes the one with this name.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static Func<RunMeasure> Named(string name) =>
        All.FirstOrDefault(create => create().Name == name)
        ?? throw new ArgumentException($"There is no measure {name}.", nameof(name));
}
