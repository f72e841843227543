using System.Text.Json.Serialization;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// What a player says in a pass: to the platform if the protocol has one, and otherwise to the arm that it claims. The
/// kinds are fixed, because external players send them too. For anything else, declare a <see cref="Message"/>.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(FocusClaim), "focus")]
[JsonDerivedType(typeof(RankingClaim), "ranking")]
public abstract record Claim
{
    private protected Claim()
    {
    }

    /// <summary>The bytes of its fields, counted as those of a <see cref="Message"/> are.</summary>
    internal abstract int Size();
}

/// <summary>The player claims one arm as its focus.</summary>
public sealed record FocusClaim(int Arm) : Claim
{
    internal override int Size() => sizeof(int);
}

/// <summary>The player lists arms, most wanted first.</summary>
public sealed record RankingClaim(ImmutableArray<int> Arms) : Claim
{
    internal override int Size() => sizeof(int) * (1 + Arms.Length);
}
