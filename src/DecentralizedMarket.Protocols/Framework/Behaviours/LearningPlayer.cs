using System.Globalization;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// A player that turns its payments into <see cref="Estimates"/>. One that decides by <see cref="Beliefs"/> alone can
/// be made to stall or misreport with no code of its own.
/// </summary>
public abstract class LearningPlayer : PlayerBehaviour
{
    internal const string EstimateLabel = "estimate";

    private readonly SlidingWindow? recent;
    private readonly int window = int.MaxValue;
    private ImmutableSortedDictionary<int, Estimates> imposed = ImmutableSortedDictionary<int, Estimates>.Empty;
    private bool hasHadFalseBeliefs;
    private bool hasReadFalseBeliefs;
    private int lastAnsweredRound;

    /// <summary>A player with no samples yet.</summary>
    protected LearningPlayer(Briefing briefing)
    {
        Briefing = briefing;
        Samples = new Estimates(briefing.Rules.ArmCount, briefing.Arms);
        Beliefs = Samples;
        OptionValues options = briefing.Rules.Options;
        Confidence = options.Has(Option.ConfidenceName) ? options.Number(Option.ConfidenceName) : 0;
        HorizonWidth = Estimates.Width(Confidence, briefing.Rules.Horizon);
    }

    /// <summary>A player that forgets a sample after so many rounds, or with null never. It cannot leap.</summary>
    protected LearningPlayer(Briefing briefing, int? window)
        : this(briefing)
    {
        if (window < briefing.Rules.Horizon)
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(window.Value, nameof(window));
            this.window = window.Value;
            recent = new SlidingWindow(Samples, briefing.Rules.ArmCount, window.Value);
        }
    }

    /// <summary>What the player has really been paid.</summary>
    public Estimates Samples { get; }

    /// <summary>
    /// What the player acts on: its <see cref="Samples"/>, unless a deviation has put something in their place.
    /// </summary>
    public Estimates Beliefs { get; private set; }

    /// <summary>
    /// What the player must still find out before it commits, or null. Unless this is overridden, a run that ends off
    /// its target is undecided, since the player may still be learning.
    /// </summary>
    public virtual Doubt? Doubt => null;

    /// <summary>The width of bounds that are meant to hold for a whole run, sqrt(confidence · ln T).</summary>
    public double HorizonWidth { get; }

    internal sealed override LearningPlayer Learner => this;

    internal bool Forgets => recent is not null;

    /// <summary>Whether a null <see cref="Doubt"/> means that it has none, and not that it does not say.</summary>
    internal virtual bool DeclaresDoubts => Overrides.Has<LearningPlayer>(this, $"get_{nameof(Doubt)}");

    /// <summary>Whether a deviation gave it false beliefs, and it never read their means.</summary>
    internal virtual bool IgnoresFalseBeliefs => hasHadFalseBeliefs && !HasReadFalseBeliefs;

    internal bool IsStalling => Beliefs.IsUndecided;

    /// <summary>What the player knew before round 1.</summary>
    protected Briefing Briefing { get; }

    /// <summary>The protocol's <c>confidence</c> option, or 0 if it has none.</summary>
    protected double Confidence { get; }

    private bool HasReadFalseBeliefs => hasReadFalseBeliefs || (Beliefs != Samples && Beliefs.AreMeansRead);

    /// <inheritdoc/>
    public sealed override void Observe(in Answer answer, Board board)
    {
        if (answer.Reply != Reply.None)
        {
            TakeSample(answer);
        }

        while (recent?.ForgetNext(answer.Round) is { } arm)
        {
            Forgot(arm);
        }

        Learn(answer, board);
    }

    /// <inheritdoc/>
    public sealed override void ObserveStray(in Answer answer)
    {
        // A repeat comes straight after its original, and a repeated payment is not a second sample.
        if (answer.Round != lastAnsweredRound)
        {
            TakeSample(answer);
            LearnLate(answer);
        }
    }

    /// <inheritdoc/>
    public sealed override void Leap(ReadOnlySpan<PaymentTotal> payments)
    {
        foreach (PaymentTotal total in payments)
        {
            if (!total.IsSilent)
            {
                Samples.Add(total.Arm, total.Count, total.Mean);
            }
        }
    }

    /// <inheritdoc/>
    public override IEnumerable<Fact> Describe() =>
        Briefing.Arms.Select(arm => new Fact(EstimateLabel, [arm], DescribeSamples(arm)));

    /// <summary>
    /// Sets or, with null, lifts the false beliefs of the deviation at a depth. The outermost that has any prevails.
    /// </summary>
    internal void Impose(int depth, Estimates? lie)
    {
        imposed = lie is null ? imposed.Remove(depth) : imposed.SetItem(depth, lie);
        Estimates prevailing = imposed.Values.LastOrDefault() ?? Samples;
        if (prevailing != Beliefs)
        {
            hasReadFalseBeliefs = HasReadFalseBeliefs;
            (Beliefs, hasHadFalseBeliefs) = (prevailing, true);
            Reconsider();
        }
    }

    internal virtual (int[] Counts, double[] Means) CopySamples() => Samples.Copy();

    /// <summary>The width of its bounds in a round, or null unless their radius goes by "T" or "t".</summary>
    internal double? WidthBy(string? time, int round) => time switch
    {
        "T" => HorizonWidth,
        "t" => WidthIn(round),
        _ => null,
    };

    /// <summary>The width sqrt(confidence · ln t) in round t, where t is at most the player's window.</summary>
    protected double WidthIn(int round) => Estimates.Width(Confidence, Math.Min(round, window));

    /// <summary>A sample of the arm has left the player's window, and with it <see cref="Samples"/>.</summary>
    protected virtual void Forgot(int arm)
    {
    }

    /// <summary>The round's outcome, after any payment has been added to <see cref="Samples"/>.</summary>
    protected virtual void Learn(in Answer answer, Board board)
    {
    }

    /// <summary>A delayed answer, after any payment has been added to <see cref="Samples"/>.</summary>
    protected virtual void LearnLate(in Answer answer)
    {
    }

    /// <summary><see cref="Beliefs"/> have been replaced: let go of what was concluded from the old ones.</summary>
    protected virtual void Reconsider()
    {
    }

    private void TakeSample(in Answer answer)
    {
        lastAnsweredRound = answer.Round;
        if (!answer.IsAccepted || answer.IsSilent)
        {
            return;
        }

        if (recent is null)
        {
            Samples.Add(answer.Arm, answer.Payment);
        }
        else
        {
            recent.Add(answer.Round, answer.Arm, answer.Payment);
        }
    }

    private string DescribeSamples(int arm) => Samples.Count(arm) == 0
        ? "no samples"
        : string.Create(CultureInfo.InvariantCulture, $"mean {Samples.Mean(arm):G4} of {Samples.Count(arm)} samples");
}

/// <summary>
/// What is still unresolved in a player's learning: it has to tell the best <paramref name="Places"/> of these arms
/// from each other and from the rest.
/// </summary>
public sealed record Doubt(ImmutableArray<int> Arms, int Places = 1)
{
    /// <summary>The last round of exploring, for a player that goes by a schedule and not by its bounds.</summary>
    public int? UntilRound { get; init; }
}
