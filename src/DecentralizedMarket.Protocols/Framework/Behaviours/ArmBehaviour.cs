using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// An arm's part in a pass: it hears claims and gives notices. An <see cref="ActingArm"/> can do more.
/// </summary>
public abstract class ArmBehaviour
{
    /// <summary>
    /// Takes in a pass: the players whose claims arrived, in ascending order, and the arm's own present choice.
    /// </summary>
    public abstract void Decide(ReadOnlySpan<int> claimants, ChoiceFunction choice);

    /// <summary>What the arm tells a player that would take it, or null for nothing.</summary>
    public abstract Notice? NoticeFor(int player);

    /// <summary>The arm's local state, for people to read.</summary>
    public virtual IEnumerable<Fact> Describe() => [];
}
