using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>All that the platform knows before round 1.</summary>
/// <param name="Rules">What everybody knows.</param>
/// <param name="Choices">The arms' announced choices.</param>
/// <param name="Dice">Its own random number generator.</param>
public sealed record PlatformBriefing(Rules Rules, ImmutableArray<ChoiceFunction> Choices, Dice Dice)
{
    /// <summary>Where the platform notes its decisions for monitors and traces.</summary>
    public Journal Journal { get; init; } = new((_, _) => { });
}

/// <summary>
/// A platform with custom messages, which may stop the run. In a pass it is given the players' messages, is asked to
/// <see cref="PlatformBehaviour.Decide"/> and to <see cref="Send"/>, is given the arms' messages, and is asked to
/// <see cref="EndPass"/>. One that is <see cref="IDisposable"/> is disposed when the run ends.
/// </summary>
public abstract class ActingPlatform : PlatformBehaviour
{
    /// <summary>
    /// An arm or <see cref="Arms.None"/> for each player, to stop the run with; or null to go on. It is read after each
    /// pass, and needs a protocol that <see cref="Protocol.Stops"/>.
    /// </summary>
    public virtual IReadOnlyList<int>? Recommendation => null;

    /// <summary>Sends the platform's custom messages in a pass after the given round (0 before the first).</summary>
    public virtual void Send(int round, Outbox outbox)
    {
    }

    /// <summary>A custom message. Under faults it may be an old one, or a repeat.</summary>
    public virtual void Receive(Envelope envelope)
    {
    }

    /// <summary>Whether the platform asks for another pass.</summary>
    public virtual bool EndPass() => false;

    /// <inheritdoc/>
    public override void Decide(int round, ReadOnlySpan<Claim?> claims)
    {
    }

    /// <inheritdoc/>
    public override Notice? NoticeFor(int player) => null;
}
