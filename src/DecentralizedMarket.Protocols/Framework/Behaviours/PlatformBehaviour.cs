using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// The platform of a centralized protocol. It hears claims and gives notices, and sees no round. An
/// <see cref="ActingPlatform"/> can do more.
/// </summary>
public abstract class PlatformBehaviour
{
    /// <summary>
    /// Whether hearing the same claims again changes nothing, so that the leap engine may skip such passes.
    /// </summary>
    public virtual bool IsIdempotent => false;

    /// <summary>
    /// Takes in the pass after a round (0 before the first): each player's claim, or null where none arrived.
    /// </summary>
    public abstract void Decide(int round, ReadOnlySpan<Claim?> claims);

    /// <summary>What the platform tells the player, or null for nothing.</summary>
    public abstract Notice? NoticeFor(int player);

    /// <summary>
    /// Arms that learn have announced other rankings, and these choices replace those that it had. It comes before
    /// <see cref="Decide"/>.
    /// </summary>
    public virtual void Revise(ImmutableArray<ChoiceFunction> choices) => throw PlayerBehaviour.Unrevised();
}
