namespace DecentralizedMarket.Protocols;

/// <summary>A participant's event log. It can be written and not read, so it cannot alter a run.</summary>
/// <param name="write">Takes each note's topic and value.</param>
public sealed class Journal(Action<string, long> write)
{
    /// <summary>A phase or epoch has ended; the value is its number.</summary>
    public const string PhaseEnded = "phase-ended";

    /// <summary>The player has taken the given arm as its focus.</summary>
    public const string Focused = "focused";

    /// <summary>The player has dropped the given arm for good.</summary>
    public const string Dropped = "dropped";

    /// <summary>The player has found the given arm to be worse than another.</summary>
    public const string RuledOut = "ruled-out";

    /// <summary>The player's copy of the pools has changed; the value is its hash.</summary>
    public const string PoolsChanged = "pools-changed";

    /// <summary>The player has stopped exploring and entered deferred acceptance; the value is 1.</summary>
    public const string EnteredDeferredAcceptance = "entered-deferred-acceptance";

    /// <summary>Notes a decision. Keep it to changes of state: a note in every round is slow.</summary>
    public void Note(string topic, long value) => write(topic, value);
}
