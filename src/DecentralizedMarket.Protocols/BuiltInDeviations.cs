using DecentralizedMarket.Protocols.Deviations;

namespace DecentralizedMarket.Protocols;

/// <summary>The players' deviations that ship with the library.</summary>
public static class BuiltInDeviations
{
    /// <summary>Every built-in kind of deviation.</summary>
    public static ImmutableArray<DeviationKind> All { get; } =
    [
        new Stall(), new TemporaryStall(), new Misreport(), new Squat(), new Bluff(), new Greedy(),
        new RandomProposals(), new Visit(), new ClaimLate(), new ClaimMany(), new GoRound(),
    ];

    /// <summary>The one with this name.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static DeviationKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name == name)
            ?? throw new ArgumentException($"There is no deviation {name}.", nameof(name));
}
