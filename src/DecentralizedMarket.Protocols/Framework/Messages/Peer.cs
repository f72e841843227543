namespace DecentralizedMarket.Protocols;

/// <summary>The kinds of participant that send and receive messages.</summary>
public enum Side
{
    /// <summary>One who proposes and learns.</summary>
    Player,

    /// <summary>One who chooses and pays.</summary>
    Arm,

    /// <summary>The coordinator.</summary>
    Platform,
}

/// <summary>The address of a participant, as a behaviour knows it.</summary>
public readonly record struct Peer(Side Side, int Number)
{
    /// <summary>The platform.</summary>
    public static Peer Platform => new(Side.Platform, 0);

    /// <summary>The player with this number.</summary>
    public static Peer Player(int number) => new(Side.Player, number);

    /// <summary>The arm with this number.</summary>
    public static Peer Arm(int number) => new(Side.Arm, number);
}
