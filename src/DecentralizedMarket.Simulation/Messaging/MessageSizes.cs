namespace DecentralizedMarket.Simulation.Messaging;

/// <summary>The bytes that messages count for: one for the kind, and then the fields.</summary>
internal static class MessageSizes
{
    public const int Kind = 1;
    public const int Stamp = sizeof(int);
    public const int Proposal = Kind;
    public const int Rejection = Kind;
    public const int Acceptance = Kind + sizeof(double);

    /// <summary>Of some observations or announcements that list so many players in all.</summary>
    public static long Lists(long count, long players) => (count * (Kind + sizeof(int))) + (players * sizeof(int));
}
