using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// A protocol: what it declares about itself, and how to make its participants. One instance serves all runs.
/// </summary>
public abstract class Protocol
{
    /// <summary>Its <c>protocol.name</c>.</summary>
    public abstract string Name { get; }

    /// <summary>What its players are told. The engines give them no more.</summary>
    public abstract Feedback Feedback { get; }

    /// <summary>The matching that it should reach.</summary>
    public abstract Target Target { get; }

    /// <summary>Other names for it.</summary>
    public virtual IReadOnlyList<string> Aliases => [];

    /// <summary>What it does, in one line.</summary>
    public virtual string Summary => "";

    /// <summary>Who published it.</summary>
    public virtual string Source => "";

    /// <summary>The markets that it runs on and those on which its guarantee holds, in one line.</summary>
    public virtual string Assumptions => "";

    /// <summary>The published order of its regret.</summary>
    public virtual string RegretBound => "";

    /// <summary>What its code was written from.</summary>
    public virtual Basis Basis => Basis.Unstated;

    /// <summary>Whether its formulas could not be checked against its paper, or against anybody's code.</summary>
    public virtual bool IsReconstruction => false;

    /// <summary>The keys that may stand beside its name.</summary>
    public virtual IReadOnlyList<Option> Options => [];

    /// <summary>What monitors should hold it to.</summary>
    public virtual Promises Promises => Promises.None;

    /// <summary>
    /// The probability δ with which a run may miss its target, or its bounds a true mean. A search calls it broken
    /// only if that happens more often.
    /// </summary>
    public virtual double Delta => 0.05;

    /// <summary>The rewards that it is for. Under others it runs with a warning, and searches draw none.</summary>
    public virtual RewardKinds Rewards => RewardKinds.All;

    /// <summary>The checks that it claims to pass.</summary>
    public virtual Checks Claims => Checks.Repeatable | Checks.Local | Checks.Learning | Checks.Bound;

    /// <summary>Its custom messages, and who may send each to whom.</summary>
    public virtual IReadOnlyList<MessageType> Messages => [];

    /// <summary>
    /// Whether it means to stop a run and recommend a matching, by <see cref="ActingPlatform.Recommendation"/> or
    /// <see cref="PlayerBehaviour.Recommendation"/>. It is then judged by that matching.
    /// </summary>
    public virtual bool Stops => false;

    /// <summary>Whether its players are <see cref="LearningPlayer"/>s, which stalling and misreporting need.</summary>
    public virtual bool PlayersActOnBeliefs => true;

    /// <summary>Whether its guarantee holds in a market with ties. If not, it runs there with a warning.</summary>
    public virtual bool AllowsTies => false;

    /// <summary>Whether it is meant for arms that learn. If not, it runs against them with a warning.</summary>
    public virtual bool AllowsLearningArms => false;

    /// <summary>Whether its players have a <see cref="Cycle"/>, so that the leap engine is worth suggesting.</summary>
    public virtual bool Leaps => false;

    /// <summary>
    /// Whether its arms act. By default they do if it overrides <see cref="CreateArm(ArmBriefing)"/>. A protocol that
    /// wraps another overrides that in any case, and so forwards this too.
    /// </summary>
    public virtual bool HasActingArms => Overrides.Has(this, nameof(CreateArm), typeof(ArmBriefing));

    /// <summary>
    /// Whether it has a platform that acts. By default it has if it overrides
    /// <see cref="CreatePlatform(PlatformBriefing)"/>. A protocol that wraps another forwards this too.
    /// </summary>
    public virtual bool HasActingPlatform => Overrides.Has(this, nameof(CreatePlatform), typeof(PlatformBriefing));

    /// <summary>Whether it has a platform of either kind.</summary>
    internal bool HasPlatform => Feedback == Feedback.Central || HasActingPlatform;

    /// <summary>False if <see cref="LearningTime"/> need not be asked, which takes solving the market.</summary>
    internal virtual bool MayDeclareLearningTime =>
        Overrides.Has(this, nameof(LearningTime), typeof(TrueMarket), typeof(Rules));

    /// <summary>How many of its players' moves are worked out at once.</summary>
    internal virtual Batching Batching => Batching.None;

    /// <summary>What its participants know beyond the <see cref="Rules"/> that all protocols get.</summary>
    public virtual Knowledge Knows(OptionValues options) => Knowledge.None;

    /// <summary>What it needs and the market lacks, as in "needs responsive arms", or null if it can run.</summary>
    public virtual string? Refusal(Preferences market) => null;

    /// <summary>Why its guarantee does not hold on a market that it can run on, or null.</summary>
    public virtual string? Warning(Preferences market) => null;

    /// <summary>
    /// A bound on each player's expected regret, which <c>dmarket refute</c> tries to break; or null if it claims none
    /// for this market. The regret is the pessimal one unless its target is <see cref="Target.PlayerOptimal"/>.
    /// </summary>
    public virtual IReadOnlyList<double>? RegretBounds(TrueMarket market, Rules rules) => null;

    /// <summary>
    /// Ample rounds for it to learn the market, or null to have them worked out from <see cref="ConfidenceIn"/>. A
    /// search takes a run that is still off its target after that many for a failure.
    /// </summary>
    public virtual double? LearningTime(TrueMarket market, Rules rules) => null;

    /// <summary>
    /// A c such that it has told two arms apart once bounds of radius sqrt(c ln T / n) would have, or null if it does
    /// not say. By default it is its option <c>confidence</c>.
    /// </summary>
    /// <param name="options">Its options, defaults included.</param>
    /// <param name="noiseScale">As <see cref="Rules.NoiseScale"/>.</param>
    public virtual double? ConfidenceIn(OptionValues options, double noiseScale)
    {
        if (options.All.FirstOrDefault(each => each.Key == Option.ConfidenceName).Value is not double given)
        {
            return null;
        }

        return Options.Any(option => option.TimeInRadius is not null) ? given : AmpleFor(given, noiseScale);
    }

    /// <summary>
    /// The rounds in which a schedule that explores ever more rarely samples each arm so often, or 0 if it has no such
    /// schedule. <c>dmarket refute</c> waits that long before it calls regret linear.
    /// </summary>
    public virtual double RoundsToSample(double samples, OptionValues options) => 0;

    /// <summary>What an arm with this choice announces for <see cref="Rules.Capacities"/>.</summary>
    public virtual int AnnouncedCapacity(ChoiceFunction choice) => choice.Capacity;

    /// <summary>
    /// Tells the rounds that it sets aside for visits to other arms, or is null if it has none. Its final matching,
    /// and whether it settles and reaches its target, then go by the other rounds. Regret counts them all. No
    /// <see cref="Cycle"/> may cover both kinds of round.
    /// </summary>
    public virtual Func<int, bool>? VisitRounds(Rules rules) => null;

    /// <summary>A player before round 1, or after a crash that left it blank.</summary>
    public abstract PlayerBehaviour CreatePlayer(Briefing briefing);

    /// <summary>When passes take place, or null if it has none.</summary>
    public virtual PassSchedule? CreateSchedule(Rules rules) => null;

    /// <summary>An arm's part in passes, under a protocol that has passes and no platform.</summary>
    public virtual ArmBehaviour CreateArm(Rules rules, int arm) => Messages.Count > 0 || Stops
        ? new PassiveArm(create: null)
        : throw new NotSupportedException($"{Name} has passes, so it must override {nameof(CreateArm)}.");

    /// <summary>An arm that acts, before round 1 or after a crash that left it blank.</summary>
    public virtual ActingArm CreateArm(ArmBriefing briefing) =>
        new PassiveArm(() => CreateArm(briefing.Rules, briefing.Arm));

    /// <summary>
    /// The platform, under a protocol with <see cref="Feedback.Central"/>. It knows the arms' announced choices.
    /// </summary>
    public virtual PlatformBehaviour CreatePlatform(Rules rules, ImmutableArray<ChoiceFunction> choices) =>
        throw new NotSupportedException($"{Name} is central, so it must override {nameof(CreatePlatform)}.");

    /// <summary>
    /// A platform that acts, before round 1 or after a crash that left it blank. Overriding this gives a protocol a
    /// platform under any feedback, but claims go to it only under <see cref="Feedback.Central"/>.
    /// </summary>
    public virtual ActingPlatform CreatePlatform(PlatformBriefing briefing) =>
        throw new NotSupportedException($"{Name} has no platform that acts.");

    /// <summary>
    /// The constant to assume for an option that is only named <c>confidence</c>. It may or may not be scaled by the
    /// noise, and one below 1 may well be a probability, for which the paper's 6 is ample.
    /// </summary>
    internal static double AmpleFor(double confidence, double noiseScale) =>
        (confidence < 1 ? 6 : confidence) * Math.Max(1, noiseScale * noiseScale);

    /// <summary>Its runs went otherwise together than alone, so it must give up <see cref="Batching.Runs"/>.</summary>
    internal virtual void StopBatchingRuns()
    {
    }
}
