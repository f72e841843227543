using System.Numerics;
using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// A player that has an honest one inside. The honest one hears everything and keeps its state, so it can take over
/// when the window closes. Within the window a deviant may replace its proposals, claims and custom messages.
/// </summary>
/// <param name="honest">The player as the protocol has it.</param>
/// <param name="window">When to deviate.</param>
public abstract class Deviant(PlayerBehaviour honest, Window window) : PlayerBehaviour, IDisposable
{
    private readonly PlayerBehaviour honest = honest;

    // Kept, because asking down a chain of many deviations from each of its links would take their number squared.
    private readonly PlayerBehaviour innermost = (honest as Deviant)?.innermost ?? honest;
    private int honestArm;
    private int? firstPhase;
    private int lastCountedRound;

    /// <inheritdoc/>
    public override int? Recommendation => honest.Recommendation;

    internal sealed override LearningPlayer? Learner { get; } = honest.Learner;

    internal sealed override int Depth { get; } = honest.Depth + 1;

    internal sealed override bool IsProxy => true;

    internal sealed override int LastRoundOfCountedPhases =>
        Math.Max(lastCountedRound, honest.LastRoundOfCountedPhases);

    /// <summary>
    /// A further limit: the deviation ends with this many phases, counting the one in which the window opens.
    /// </summary>
    internal int Phases { get; init; } = int.MaxValue;

    /// <summary>The rounds after which its own moves repeat, if it <see cref="KeepsCycle"/>.</summary>
    internal int Period { get; init; } = 1;

    /// <summary>Makes what the honest player is to act on within the window, from its samples.</summary>
    internal Func<Estimates, Estimates>? FalseBeliefs { get; init; }

    /// <summary>Whether the present round lies within the window.</summary>
    protected bool IsDeviating { get; private set; }

    /// <summary>
    /// Whether its own moves and claims repeat whenever the honest player's do, and it needs to see no round. Without
    /// this, the leap engine plays every round of a run that has it.
    /// </summary>
    protected virtual bool KeepsCycle => false;

    /// <inheritdoc/>
    public sealed override Proposal Propose(int round)
    {
        Update(round);
        Proposal proposal = honest.Propose(round);
        honestArm = proposal.Arm;
        return IsDeviating ? ProposeInstead(round, proposal) : proposal;
    }

    /// <inheritdoc/>
    public override Message? Attach(int round, int arm)
    {
        Message? message = arm == honestArm ? honest.Attach(round, arm) : null;
        return IsDeviating && message is not null ? SendInstead(round, Peer.Arm(arm), message) : message;
    }

    /// <inheritdoc/>
    public override void Observe(in Answer answer, Board board)
    {
        if (answer.Arm == honestArm)
        {
            honest.Observe(answer, board);
            return;
        }

        // The honest player did not make this proposal: it may keep the sample, but its own move went unanswered.
        if (answer.Reply != Reply.None)
        {
            honest.ObserveStray(answer);
        }

        honest.Observe(new Answer(answer.Round, honestArm, Reply.None), board);
    }

    /// <inheritdoc/>
    public override void ObserveStray(in Answer answer) => honest.ObserveStray(answer);

    /// <inheritdoc/>
    public override void ObserveStray(int round, int arm, ReadOnlySpan<int> holders) =>
        honest.ObserveStray(round, arm, holders);

    /// <inheritdoc/>
    public sealed override Claim? Claim(int round)
    {
        Update(Math.Max(round, 1));
        Claim? claim = honest.Claim(round);
        return IsDeviating ? ClaimInstead(round, claim) : claim;
    }

    /// <inheritdoc/>
    public override void Hear(Notice notice) => honest.Hear(notice);

    /// <inheritdoc/>
    public override void Revise(ImmutableArray<ChoiceFunction> choices) => honest.Revise(choices);

    /// <inheritdoc/>
    public override void Send(int round, Outbox outbox) =>
        honest.Send(round, IsDeviating ? outbox.Rewriting((to, message) => SendInstead(round, to, message)) : outbox);

    /// <inheritdoc/>
    public override void Receive(Envelope envelope) => honest.Receive(envelope);

    /// <inheritdoc/>
    public override bool EndPass() => honest.EndPass();

    /// <inheritdoc/>
    public sealed override int PhaseOf(int round) => innermost.PhaseOf(round);

    /// <inheritdoc/>
    public sealed override int? TurnOf(int round) => innermost.TurnOf(round);

    /// <inheritdoc/>
    public sealed override Cycle? CycleFrom(int round)
    {
        if (!KeepsCycle || AppliesIn(round) != IsDeviating || honest.CycleFrom(round) is not { } cycle)
        {
            return null;
        }

        if (IsDeviating && Period > 1 && cycle.Period > 0)
        {
            long both = (long)cycle.Period * Period / (int)BigInteger.GreatestCommonDivisor(cycle.Period, Period);
            cycle = cycle with { Period = (int)Math.Min(both, int.MaxValue) };
        }

        return EndingWithPhases(cycle.EndingBy(window.LastRoundLike(round)), round);
    }

    /// <inheritdoc/>
    public sealed override void Leap(ReadOnlySpan<PaymentTotal> payments) => honest.Leap(payments);

    /// <inheritdoc/>
    public override IEnumerable<Fact> Describe() =>
        [Fact.Of("deviating", IsDeviating ? "yes" : "no"), .. honest.Describe()];

    /// <summary>Disposes the honest player, if that needs it.</summary>
    public virtual void Dispose()
    {
        (honest as IDisposable)?.Dispose();
        GC.SuppressFinalize(this);
    }

    internal sealed override void Prepare(int round)
    {
        Update(round);
        honest.Prepare(round);
    }

    internal override void Finish() => honest.Finish();

    /// <summary>The move within the window, given the honest one.</summary>
    protected virtual Proposal ProposeInstead(int round, Proposal honestProposal) => honestProposal;

    /// <summary>The claim within the window, given the honest one.</summary>
    protected virtual Claim? ClaimInstead(int round, Claim? honestClaim) => honestClaim;

    /// <summary>What is sent in place of each custom message within the window, or null to hold it back.</summary>
    protected virtual Message? SendInstead(int round, Peer to, Message honestMessage) => honestMessage;

    private bool AppliesIn(int round) =>
        window.Contains(round) && (Phases == int.MaxValue || PhaseOf(round) - (firstPhase ?? PhaseOf(round)) < Phases);

    // Phases are told only by round, so the last round of a counted one is found by bisection.
    private Cycle EndingWithPhases(Cycle cycle, int round)
    {
        int last = cycle.LastRound;
        while (IsDeviating && Phases != int.MaxValue && round < last)
        {
            int middle = last - ((last - round) / 2);
            (round, last) = AppliesIn(middle) ? (middle, last) : (round, middle - 1);
        }

        return cycle.EndingBy(last);
    }

    private void Update(int round)
    {
        bool wasDeviating = IsDeviating;
        IsDeviating = AppliesIn(round);
        firstPhase ??= IsDeviating && Phases != int.MaxValue ? PhaseOf(round) : null;
        lastCountedRound = IsDeviating && Phases != int.MaxValue ? round : lastCountedRound;
        if (IsDeviating != wasDeviating && FalseBeliefs is not null && Learner is { } learner)
        {
            learner.Impose(Depth, IsDeviating ? FalseBeliefs(learner.Samples) : null);
        }
    }
}
