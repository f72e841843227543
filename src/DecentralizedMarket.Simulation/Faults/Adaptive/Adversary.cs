using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;

namespace DecentralizedMarket.Simulation;

/// <summary>
/// Strikes one run as it unfolds, within a budget. It knows the true market, hears each finished round, and sees the
/// next one's proposals before the arms do. Events reach it just before the next round's
/// <see cref="RunListener.OnRound"/>, so it acts on those of a round's answers and passes one round later.
/// </summary>
public abstract class Adversary : RunListener
{
    private AdversaryHost? host;

    /// <summary>Its <c>kind</c> among a scenario's faults: lower-case letters, digits and hyphens.</summary>
    public abstract string Name { get; }

    /// <summary>The keys that may stand beside its kind and its budget.</summary>
    public virtual IReadOnlyList<Option> Options => [];

    /// <inheritdoc/>
    public sealed override bool NeedsEveryRound => true;

    /// <summary>The market of the round at hand.</summary>
    protected Market Market => Host.Market;

    /// <summary>The values of its options, defaults included.</summary>
    protected OptionValues Values => Host.Options;

    /// <summary>Its own random number generator.</summary>
    protected Dice Dice => Host.Dice;

    /// <summary>What it can still spend.</summary>
    protected double BudgetLeft => Host.BudgetLeft;

    private AdversaryHost Host => host ?? throw new InvalidOperationException("The run has not begun.");

    /// <summary>Decides what to strike in a round and the passes after it, given each player's move.</summary>
    public abstract void Act(int round, ReadOnlySpan<Proposal> proposals);

    internal void Begin(AdversaryHost owner) => host = owner;

    /// <summary>
    /// Adds to what the player is paid in this round. It costs the size of the shift, if the player is accepted.
    /// </summary>
    /// <returns>False, with nothing done, if the budget does not cover it.</returns>
    protected bool ShiftPayment(int player, double by) => Host.ShiftPayment(player, by);

    /// <summary>
    /// Loses the messages of one name that go one way in this round and its passes. It costs 1, however many there are.
    /// </summary>
    /// <param name="message">A custom message's name, or a built-in kind as a scenario spells it.</param>
    /// <param name="from">The sender.</param>
    /// <param name="to">The receiver.</param>
    /// <returns>False, with nothing done, if the budget does not cover it.</returns>
    protected bool Drop(string message, Party from, Party to) => Host.Strike(message, from, to, Fate.Dropped);

    /// <summary>Like <see cref="Drop"/>, but they arrive some rounds late.</summary>
    protected bool Delay(string message, Party from, Party to, int by)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(by);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(by, Simulation.Delay.Longest);
        return Host.Strike(message, from, to, Fate.Delayed, by);
    }

    /// <summary>Like <see cref="Drop"/>, but they arrive twice.</summary>
    protected bool Duplicate(string message, Party from, Party to) => Host.Strike(message, from, to, Fate.Duplicated);
}
