using System.Text.Json.Serialization;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// What an arm or the platform tells a player in a pass. The kinds are fixed, like those of <see cref="Claim"/>.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(SeatNotice), "seat")]
[JsonDerivedType(typeof(SeatNotices), "seats")]
[JsonDerivedType(typeof(Assignment), "assignment")]
[JsonDerivedType(typeof(Timetable), "timetable")]
public abstract record Notice
{
    private protected Notice()
    {
    }

    /// <summary>The bytes of its fields, counted as those of a <see cref="Message"/> are.</summary>
    internal abstract int Size();
}

/// <summary>An arm's number of open seats, and whether it would accept the player beside those that claim it.</summary>
public sealed record SeatNotice(int Arm, int OpenSeats, bool IsWelcome) : Notice
{
    internal const int FixedSize = (2 * sizeof(int)) + sizeof(bool);

    internal override int Size() => FixedSize;
}

/// <summary>The notices of all arms, from a platform that speaks for them.</summary>
public sealed record SeatNotices(ImmutableArray<SeatNotice> Notices) : Notice
{
    internal override int Size() => sizeof(int) + (SeatNotice.FixedSize * Notices.Length);
}

/// <summary>The arm to propose to from now on, or none.</summary>
public sealed record Assignment(int Arm) : Notice
{
    internal override int Size() => sizeof(int);
}

/// <summary>
/// An arm (or none) for each round from <paramref name="FirstRound"/> on, and the arms that the player has lost.
/// </summary>
public sealed record Timetable(int FirstRound, ImmutableArray<int> Arms, ImmutableArray<int> LostArms) : Notice
{
    internal override int Size() => sizeof(int) * (3 + Arms.Length + LostArms.Length);
}
