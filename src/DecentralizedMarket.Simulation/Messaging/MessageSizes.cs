namespace DecentralizedMarket.Simulation.Messaging;

/// <summary>The bytes that messages count for: one for the kind, and then the fields.</summary>
internal static class MessageSizes
{
    public const int Kind = 1;
    public const int Stamp = sizeof(int);
    public const int Proposal = Kind;
    public const int Rejection = Kind;
    public const int Acceptance = Kind + sizeof(double);

    /// <summary>Of some observations that show so many holders in all.</summary>
    public static long Observations(long count, long holders) =>
        (count * (Kind + sizeof(int))) + (holders * sizeof(int));
}
