namespace DecentralizedMarket.Protocols;

/// <summary>A way for a player to depart from any protocol. One instance serves all runs.</summary>
public abstract class DeviationKind
{
    /// <summary>Its <c>kind</c> in a scenario.</summary>
    public abstract string Name { get; }

    /// <summary>What the player does, in one line.</summary>
    public virtual string Summary => "";

    /// <summary>The keys that may stand beside its kind.</summary>
    public virtual IReadOnlyList<Option> Options => [];

    /// <summary>Whether it works only under a protocol whose <see cref="Protocol.PlayersActOnBeliefs"/>.</summary>
    public virtual bool NeedsBeliefs => false;

    /// <summary>Whether it changes only claims, and so nothing under a protocol without any.</summary>
    internal virtual bool NeedsClaims => false;

    /// <summary>Whether it holds up the player's learning only for a while, whatever its window.</summary>
    internal virtual bool StallsTemporarily => false;

    /// <summary>
    /// The deviating player, usually a <see cref="Deviant"/>. It knows what the honest one knows, and its options.
    /// </summary>
    public abstract PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window);
}
