namespace DecentralizedMarket.Protocols;

/// <summary>A way for an arm to depart from any protocol. One instance serves all runs.</summary>
public abstract class ArmDeviationKind
{
    /// <summary>Its <c>kind</c> in a scenario.</summary>
    public abstract string Name { get; }

    /// <summary>The keys that may stand beside its kind.</summary>
    public virtual IReadOnlyList<Option> Options => [];

    /// <summary>The deviating arm, usually an <see cref="ArmDeviant"/>.</summary>
    public abstract ActingArm Wrap(ActingArm honest, ArmBriefing briefing, OptionValues options, Window window);
}
