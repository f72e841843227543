namespace DecentralizedMarket.Simulation;

/// <summary>
/// Hears what happens in one run, on one thread at a time. Only an <see cref="Adversary"/> can alter the run.
/// </summary>
public abstract class RunListener
{
    /// <summary>
    /// Whether it hears every message to a participant that is present as a <see cref="Delivery"/>, which slows a run
    /// down. It is read once, before the run.
    /// </summary>
    public virtual bool HearsMessages => false;

    /// <summary>
    /// An event. Those of a round's answers, observations and passes come after <see cref="OnRound"/> for that round.
    /// </summary>
    public virtual void OnEvent(RunEvent happened)
    {
    }

    /// <summary>A round as it really went, whatever each player made of it.</summary>
    public virtual void OnRound(RoundView round)
    {
    }
}
