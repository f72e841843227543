namespace DecentralizedMarket.Simulation;

/// <summary>A run could not finish. The message is fit to print as it is.</summary>
public sealed class RunFailedException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>
    /// Whether a participant's own code threw or broke a rule, as opposed to a timeout or a failure of the machine.
    /// </summary>
    internal bool IsOfParticipant { get; init; }

    /// <summary>Where in C# that happened. A traceback from Python is in the message.</summary>
    internal string? Trace { get; init; }

    /// <summary>Makes something before round 1, with code that may be a plug-in's.</summary>
    internal static T Guard<T>(string who, Func<T> create)
    {
        try
        {
            return create();
        }
        catch (Exception failure) when (failure is not RunFailedException)
        {
            throw From(failure, who, 0);
        }
    }

    /// <summary>The failure of a participant, or with the clock that of the run itself.</summary>
    internal static Exception From(Exception cause, Party who, Market market, int round)
    {
        if (who == Party.Clock)
        {
            return From(cause, "the run", round);
        }

        if (cause is RunFailedException or OperationCanceledException or IOException or OutOfMemoryException)
        {
            return From(cause, who.TitleIn(market), round);
        }

        return new RunFailedException($"{who.TitleIn(market)} failed {When(round)}: {cause.Message}", cause)
        {
            IsOfParticipant = true,
            Trace = TraceOf(cause),
        };
    }

    /// <summary>
    /// The failure as an engine reports it. A cancellation, or a failure that has its message already, is unchanged.
    /// </summary>
    internal static Exception From(Exception cause, string who, int round) =>
        cause is RunFailedException or OperationCanceledException
        ? cause
        : new RunFailedException($"{who} failed {When(round)}: {cause.Message}", cause);

    internal static string When(int round) => round == 0 ? "before round 1" : $"in round {round}";

    // The frames of the engine differ between runs, and say nothing of the protocol.
    private static string TraceOf(Exception cause)
    {
        string[] frames = (cause.StackTrace ?? "").Split('\n', StringSplitOptions.TrimEntries);
        IEnumerable<string> own =
            frames.TakeWhile(frame => !frame.Contains($" {typeof(Party).Namespace}.", StringComparison.Ordinal));
        return string.Join("\n  ", own.Prepend(cause.GetType().FullName));
    }
}
