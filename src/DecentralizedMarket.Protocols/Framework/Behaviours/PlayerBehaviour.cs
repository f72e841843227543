using System.Numerics;
using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// A player as a plain state machine. In each round it is asked to <see cref="Propose"/> and then to
/// <see cref="Observe"/>. In a pass it is asked for a <see cref="Claim"/> and to <see cref="Send"/>, is told each
/// notice and then each custom message, and is asked to <see cref="EndPass"/>. A player that crashed or joined late
/// misses rounds, so trust the round given and not a count of calls. One that is <see cref="IDisposable"/> is disposed
/// when the run ends.
/// </summary>
public abstract class PlayerBehaviour
{
    /// <summary>
    /// The arm, or <see cref="Matching.Arms.None"/>, that the player has settled on; or null to go on. It is read after
    /// each pass, and needs a protocol that <see cref="Protocol.Stops"/>. The run stops once every player has one.
    /// </summary>
    public virtual int? Recommendation => null;

    /// <summary>The learner inside, through any deviations wrapped round it.</summary>
    internal virtual LearningPlayer? Learner => null;

    /// <summary>How many deviations are wrapped round the honest player.</summary>
    internal virtual int Depth => 0;

    /// <summary>
    /// The last round so far of a deviation that lasts some phases, whose end no scenario states; or 0.
    /// </summary>
    internal virtual int LastRoundOfCountedPhases => 0;

    /// <summary>Whether it only passes calls on, so that what it overrides says nothing about the protocol.</summary>
    internal virtual bool IsProxy => false;

    /// <summary>The move for this round, counted from 1.</summary>
    public abstract Proposal Propose(int round);

    /// <summary>What rides on the proposal just made to the arm, or null for nothing.</summary>
    public virtual Message? Attach(int round, int arm) => null;

    /// <summary>
    /// The round's outcome. The answer's reply is <see cref="Reply.None"/> if there was none in time.
    /// </summary>
    public abstract void Observe(in Answer answer, Board board);

    /// <summary>An answer out of turn: one that was delayed, or the repeat of the one delivered just before.</summary>
    public virtual void ObserveStray(in Answer answer)
    {
    }

    /// <summary>An arm's observation out of turn: one of an earlier round, or the repeat of one just seen.</summary>
    public virtual void ObserveStray(int round, int arm, ReadOnlySpan<int> holders)
    {
    }

    /// <summary>
    /// What the player says in a pass after the given round (0 before the first), or null for nothing.
    /// </summary>
    public virtual Claim? Claim(int round) => null;

    /// <summary>A notice of the current pass. Under faults it may be an old one, or a repeat.</summary>
    public virtual void Hear(Notice notice)
    {
    }

    /// <summary>Sends the player's custom messages in a pass after the given round (0 before the first).</summary>
    public virtual void Send(int round, Outbox outbox)
    {
    }

    /// <summary>
    /// A custom message: of the current pass, or from the answer that is about to be observed. Under faults it may be
    /// an old one, or a repeat.
    /// </summary>
    public virtual void Receive(Envelope envelope)
    {
    }

    /// <summary>
    /// Arms that learn have announced other rankings, and these choices replace <see cref="Briefing.Choices"/>. It
    /// comes before <see cref="Observe"/>, and only under a protocol that has <see cref="Knowledge.ArmChoices"/>.
    /// </summary>
    public virtual void Revise(ImmutableArray<ChoiceFunction> choices) => throw Unrevised();

    /// <summary>Whether this pass changed the player's mind, so that another is needed.</summary>
    public virtual bool EndPass() => false;

    /// <summary>
    /// The phase or epoch, from 1, to which a round and the passes after it belong.
    /// By default they last 2, 4, 8, ... rounds.
    /// The leap engine may ask about any round that the player's <see cref="Cycle"/> covers.
    /// </summary>
    public virtual int PhaseOf(int round) => Math.Max(1, BitOperations.Log2((uint)round + 1));

    /// <summary>
    /// The arm, or none, that it is the player's turn to explore in a round, whether or not it still needs to; or null
    /// under a protocol without turns. Only the deviation <c>visit</c> asks.
    /// </summary>
    public virtual int? TurnOf(int round) => null;

    /// <summary>
    /// How its moves repeat from the round that it is about to play, or null if they may depend on what it is paid.
    /// Only the leap engine asks, and asking must change nothing.
    /// </summary>
    public virtual Cycle? CycleFrom(int round) => null;

    /// <summary>Whole periods of its <see cref="Cycle"/> were skipped, and this is what it was paid in them.</summary>
    public virtual void Leap(ReadOnlySpan<PaymentTotal> payments)
    {
    }

    /// <summary>The player's local state, for people to read.</summary>
    public virtual IEnumerable<Fact> Describe() => [];

    /// <summary>Going on with the rankings of arms that knew nothing yet would give results without meaning.</summary>
    internal static NotSupportedException Unrevised(string remedy = $"override {nameof(Revise)}") =>
        new($"it goes by the arms' choices, which change as arms learn, so it must {remedy}");

    /// <summary>
    /// It is about to be asked for its move. Under <see cref="Protocol.Batching"/>, every player that is present has
    /// observed the last round and heard this before any is asked.
    /// </summary>
    internal virtual void Prepare(int round)
    {
    }

    /// <summary>The run is over: carry out any call that was put off.</summary>
    internal virtual void Finish()
    {
    }
}
