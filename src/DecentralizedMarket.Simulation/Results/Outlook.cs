namespace DecentralizedMarket.Simulation;

/// <summary>What may still change the outcome of a run that has ended.</summary>
public enum Pending
{
    /// <summary>Waiting cannot help.</summary>
    Nothing,

    /// <summary>The protocol means to stop, and has not.</summary>
    Stop,

    /// <summary>A player says that it has something left to find out.</summary>
    Doubt,

    /// <summary>Players still visit other arms.</summary>
    Visits,

    /// <summary>Samples may overturn what an arm that learns, or a player whose means changed, believes.</summary>
    Relearning,

    /// <summary>The protocol never stops exploring.</summary>
    Exploring,

    /// <summary>Players do not say what they wait for, so one run cannot tell.</summary>
    Undeclared,

    /// <summary>A decision, a fault or a change came too late to see where it leads.</summary>
    RecentChange,

    /// <summary>The protocol declares that it may need more rounds for this market.</summary>
    LearningTime,
}

/// <summary>
/// Whether a run may still change. It is decided once, and monitors, diagnoses and all searches go by it.
/// </summary>
/// <param name="Round">The last round played.</param>
/// <param name="Pending">What may still change it.</param>
/// <param name="Reason">That in words, or null if nothing may.</param>
public sealed record Outlook(int Round, Pending Pending, string? Reason)
{
    /// <summary>That of a result which no engine made.</summary>
    internal static Outlook Unknown { get; } = new(0, Pending.Undeclared, "nothing is known of the run");

    /// <summary>The last round with a decision, a fault, a change, or the start or end of a deviation.</summary>
    internal int QuietSince { get; init; }

    /// <summary>The open questions, but for those of players that a deviation stalls for good.</summary>
    internal ImmutableArray<Hindrance> Doubts { get; init; } = [];

    /// <summary>The last round in which anybody decided, or one in doubt got a sample that it lacks.</summary>
    internal int LastProgress { get; init; }

    /// <summary>The players that were given false beliefs and never read them.</summary>
    internal ImmutableArray<int> IgnoreFalseBeliefs { get; init; } = [];
}
