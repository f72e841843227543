namespace DecentralizedMarket.Simulation;

/// <summary>
/// The messages that participants sent, whether or not they arrived. The clock's own are not counted.
/// </summary>
public readonly record struct MessageCounts
{
    /// <summary>The proposals that players sent to arms.</summary>
    public long Proposals { get; init; }

    /// <summary>Answers that said yes.</summary>
    public long Acceptances { get; init; }

    /// <summary>Answers that said no, silent rounds included.</summary>
    public long Rejections { get; init; }

    /// <summary>Observations, one per arm and round under public feedback.</summary>
    public long Observations { get; init; }

    /// <summary>The claims that players made in passes.</summary>
    public long Claims { get; init; }

    /// <summary>The notices that arms or the platform gave in passes.</summary>
    public long Notices { get; init; }

    /// <summary>Announcements, one per round and arm that learns, if anybody knows the arms' choices.</summary>
    public long Announcements { get; init; }

    internal MessageCounts Plus(MessageCounts other, int times = 1) => new()
    {
        Proposals = Proposals + (times * other.Proposals),
        Acceptances = Acceptances + (times * other.Acceptances),
        Rejections = Rejections + (times * other.Rejections),
        Observations = Observations + (times * other.Observations),
        Claims = Claims + (times * other.Claims),
        Notices = Notices + (times * other.Notices),
        Announcements = Announcements + (times * other.Announcements),
    };
}

/// <summary>How much of one custom message was sent, whether or not it arrived.</summary>
/// <param name="Name">Its declared name.</param>
/// <param name="Count">The messages, one for each receiver.</param>
/// <param name="Bytes">Their bytes.</param>
public sealed record CustomMessageCount(string Name, long Count, long Bytes);
