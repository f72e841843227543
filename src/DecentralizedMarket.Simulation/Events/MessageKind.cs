namespace DecentralizedMarket.Simulation;

/// <summary>The kinds of message that participants send.</summary>
public enum MessageKind
{
    /// <summary>From a player to an arm.</summary>
    Proposal,

    /// <summary>An arm's answer to a proposer: yes with a payment, or no.</summary>
    Acceptance,

    /// <summary>From an arm to every player: whom it accepted.</summary>
    Observation,

    /// <summary>In a pass, from a player to an arm or the platform.</summary>
    Claim,

    /// <summary>In a pass, from an arm or the platform to a player.</summary>
    Notice,

    /// <summary>
    /// After a pass that may be repeated, from a participant to the clock: it asks for another. A message fault covers
    /// reports only if it names them.
    /// </summary>
    Report,

    /// <summary>One of the messages that a protocol declares for itself.</summary>
    Custom,

    /// <summary>
    /// After a round, from an arm that learns to whoever knows the arms' choices: its present ranking.
    /// </summary>
    Announcement,
}
