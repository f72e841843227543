using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation;

/// <summary>One player's departure from the protocol.</summary>
public sealed record Deviation(int Player, DeviationKind Kind)
{
    /// <summary>The values of the kind's options.</summary>
    public OptionValues Options { get; init; } = OptionValues.None;

    /// <summary>The rounds in which it applies.</summary>
    public Window Window { get; init; } = Window.Always;

    /// <summary>Whether a player that it keeps from deciding may yet go on, so that waiting could help.</summary>
    internal bool MayResumeLearning => Window.To < int.MaxValue || Kind.StallsTemporarily;
}

/// <summary>One arm's departure from the protocol.</summary>
public sealed record ArmDeviation(int Arm, ArmDeviationKind Kind)
{
    /// <summary>The values of the kind's options.</summary>
    public OptionValues Options { get; init; } = OptionValues.None;

    /// <summary>The rounds in which it applies.</summary>
    public Window Window { get; init; } = Window.Always;
}

/// <summary>
/// An arm that chooses by a false ranking, a smaller capacity, or both. What it uses in round 1 is also what it
/// announces to players and platforms that know its capacity or its choice.
/// </summary>
public sealed record ArmMisreport(int Arm)
{
    /// <summary>The false order of players, best first, or null for the true one.</summary>
    public ImmutableArray<int>? Ranking { get; init; }

    /// <summary>The capacity that it uses, or null for the true one.</summary>
    public int? Capacity { get; init; }

    /// <summary>The rounds in which it applies.</summary>
    public Window Window { get; init; } = Window.Always;

    internal IEnumerable<Fact> Describe() => new[]
    {
        Ranking is { } order ? Fact.OfPlayers("misreports its ranking as", order) : null,
        Capacity is { } seats ? Fact.Of("misreports its seats as", seats) : null,
    }.OfType<Fact>();

    /// <summary>The choice that it acts on, or null if the true one has no ranking to keep and none is given.</summary>
    internal ChoiceFunction? ChoiceIn(Market market)
    {
        ChoiceFunction truth = market.StatedChoices[Arm];
        int capacity = Math.Min(Capacity ?? truth.Capacity, truth.Capacity);
        ChoiceFunction? choice = (truth, Ranking) switch
        {
            (QuotaChoice quotas, _) => new QuotaChoice(capacity, Ranking ?? quotas.Ranking.Order, quotas.Quotas),
            (_, { } ranking) => new ResponsiveChoice(capacity, ranking),
            (ResponsiveChoice responsive, null) => responsive.WithCapacity(capacity),
            _ => null,
        };
        return choice is null ? null : market.Preferences.Narrow(choice, Arm);
    }
}
