using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>
/// Which participants a protocol has, and whether its declarations fit them. Overriding a factory is the declaration,
/// so that there is no flag to forget, and the clock can tell without making anybody.
/// </summary>
internal static class ProtocolShape
{
    public static bool ArmsAct(this Protocol protocol) => !protocol.Lacks(Side.Arm)
        && Overrides.Has<Protocol>(protocol, nameof(Protocol.CreateArm), typeof(ArmBriefing));

    public static bool PlatformActs(this Protocol protocol) => !protocol.Lacks(Side.Platform)
        && Overrides.Has<Protocol>(protocol, nameof(Protocol.CreatePlatform), typeof(PlatformBriefing));

    public static bool HasVisits(this Protocol protocol) =>
        Overrides.Has<Protocol>(protocol, nameof(Protocol.VisitRounds), typeof(Rules));

    /// <summary>Whether its players stop exploring, for good or but for visits.</summary>
    public static bool Commits(this Protocol protocol) =>
        protocol.Promises.HasFlag(Promises.Commits) || protocol.HasVisits();

    public static bool HasPlatform(this Protocol protocol) =>
        protocol.Feedback == Feedback.Central || protocol.PlatformActs();

    public static bool Sends(this PlayerBehaviour player) => !player.IsProxy
        && (Overrides.Has(player, nameof(player.Send), typeof(int), typeof(Outbox))
            || Overrides.Has(player, nameof(player.Attach), typeof(int), typeof(int)));

    public static bool Recommends(this PlayerBehaviour player) =>
        !player.IsProxy && Overrides.Has(player, $"get_{nameof(player.Recommendation)}");

    /// <summary>What is wrong with the protocol whatever its options, in a sentence that names it; or null.</summary>
    public static string? Problem(this Protocol protocol)
    {
        var table = MessageTable.Of(protocol);
        bool Involves(Side side) => table.Links.Any(link => link.From == side || link.To == side);
        string? problem = table.Problem
            ?? (Involves(Side.Arm) && !protocol.ArmsAct()
                ? $"has messages from or to arms, so it must override CreateArm({nameof(ArmBriefing)})"
            : Involves(Side.Platform) && !protocol.PlatformActs()
                ? $"has messages from or to a platform, so it must override CreatePlatform({nameof(PlatformBriefing)})"
            : null);
        return problem is null ? null : $"{protocol.Name} {problem}";
    }

    /// <summary>The same for the schedule of one run.</summary>
    public static string? Problem(this Protocol protocol, PassSchedule? schedule)
    {
        bool needsPasses = protocol.Stops || protocol.PlatformActs()
            || MessageTable.Of(protocol).Links.Any(link => link.Carrier == Carrier.Pass);
        return schedule is null && needsPasses
            ? $"{protocol.Name} needs passes, in which to send or to stop, so it must override CreateSchedule"
            : schedule?.MostPasses < 1 ? $"{protocol.Name} must allow at least one pass"
            : null;
    }
}
