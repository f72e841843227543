using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation;

/// <summary>The kinds of participant. The first three have the values of <see cref="Side"/>.</summary>
public enum Role
{
    /// <summary>One who proposes and learns.</summary>
    Player,

    /// <summary>One who chooses and pays.</summary>
    Arm,

    /// <summary>The coordinator of a centralized protocol.</summary>
    Platform,

    /// <summary>The keeper of time, which receives reports. It is no participant, and no fault can name it.</summary>
    Clock,
}

/// <summary>A participant: a player or an arm by number, or the platform.</summary>
public readonly record struct Party(Role Role, int Number)
{
    /// <summary>The platform.</summary>
    public static Party Platform => new(Role.Platform, 0);

    internal static Party Clock => new(Role.Clock, 0);

    internal static ImmutableArray<Role> ParticipantRoles { get; } = [Role.Player, Role.Arm, Role.Platform];

    /// <summary>The keys by which a scenario names a participant, in the order of <see cref="Role"/>.</summary>
    internal static ImmutableArray<string> RoleKeys { get; } = ["player", "arm", "platform"];

    /// <summary>The player with this number.</summary>
    public static Party Player(int number) => new(Role.Player, number);

    /// <summary>The arm with this number.</summary>
    public static Party Arm(int number) => new(Role.Arm, number);

    /// <summary>Its name in the market, or "platform" or "clock".</summary>
    public string NameIn(Market market) => Role switch
    {
        Role.Player => market.PlayerNames[Number],
        Role.Arm => market.ArmNames[Number],
        Role.Platform => "platform",
        Role.Clock => "clock",
    };

    internal static Role RoleOf(Side side) => (Role)side;

    internal static Party Of(Peer peer) => new(RoleOf(peer.Side), peer.Number);

    internal Peer ToPeer() => new((Side)Role, Number);

    /// <summary>Such as "player ann" or "the platform".</summary>
    internal string TitleIn(Market market) =>
        Role is Role.Player or Role.Arm ? $"{RoleKeys[(int)Role]} {NameIn(market)}" : $"the {NameIn(market)}";

    internal bool IsIn(Market market) => Role switch
    {
        Role.Player => (uint)Number < market.PlayerCount,
        Role.Arm => (uint)Number < market.ArmCount,
        _ => this == Platform,
    };
}
