using System.Text.Json.Serialization;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation;

/// <summary>
/// Something that happened at one participant. Listeners get events in the order of round, step and participant.
/// </summary>
/// <param name="Round">The round, or the one that the pass follows.</param>
/// <param name="Step">The place within the round: moves, proposals, answers, observations, then each pass's claims and
/// notices.</param>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "event")]
[JsonDerivedType(typeof(Note), "note")]
[JsonDerivedType(typeof(Delivery), "delivery")]
[JsonDerivedType(typeof(State), "state")]
public abstract record RunEvent(int Round, int Step)
{
    internal abstract Party Place { get; }
}

/// <summary>
/// A line from a participant's <see cref="Journal"/>, or one of the topics here from the simulation itself.
/// </summary>
public sealed record Note(int Round, int Step, Party Who, string Topic, long Value) : RunEvent(Round, Step)
{
    /// <summary>The participant has crashed, or has not joined yet.</summary>
    public const string Away = "away";

    /// <summary>The participant has joined or restarted; the value is 1 if it restarted blank.</summary>
    public const string Back = "back";

    /// <summary>The participant has left or crashed for good.</summary>
    public const string Gone = "gone";

    /// <summary>The player's bounds for the given arm leave out its true mean, for the first time in the run.</summary>
    public const string BoundsMissed = "bounds-missed";

    /// <summary>The arm has paid the given player wrongly. It is noted only within a <see cref="Watch"/>.</summary>
    public const string PaidWrongly = "paid-wrongly";

    /// <summary>Whom it concerns: who noted it, and the player that was paid wrongly.</summary>
    internal Party[] Concerns => Topic == PaidWrongly ? [Who, Party.Player((int)Value)] : [Who];

    /// <summary>Whether a behaviour wrote it in its journal, as opposed to its host.</summary>
    internal bool IsFromJournal => Topic is not (Away or Back or Gone or BoundsMissed or PaidWrongly);

    /// <summary>Whether it records a change of mind, and not only that time has passed.</summary>
    internal bool IsDecision => IsFromJournal && Topic != Protocols.Journal.PhaseEnded;

    internal override Party Place => Who;
}

/// <summary>A player's local state just after it chose its move.</summary>
public sealed record State(int Round, Party Who, ImmutableArray<Fact> Facts) : RunEvent(Round, EventSteps.Move)
{
    /// <summary>The samples of one that learns, under <see cref="Watch.Picks"/>.</summary>
    internal Learned? Learned { get; init; }

    internal override Party Place => Who;
}

/// <summary>
/// A copy of some <see cref="Estimates"/>, with the width of their bounds if the rule has such bounds.
/// </summary>
internal sealed record Learned((int[] Counts, double[] Means) Samples, double? Width);

/// <summary>The values of <see cref="RunEvent.Step"/>. Each further pass repeats the steps of the first.</summary>
internal static class EventSteps
{
    public const int Move = 0;
    public const int Proposal = 1;
    public const int Answer = 2;
    public const int Observation = 3;
    public const int Claim = 4;
    public const int Notice = 5;

    /// <summary>How many there are in a round and its first pass.</summary>
    public const int Count = Notice + 1;

    private const int PerPass = Notice - Claim + 1;

    public static int Of(MessageKind kind, int pass) => InPass(kind.Route().Step, pass);

    public static int InPass(int step, int pass) => step + (PerPass * Math.Max(0, pass - 1));

    /// <summary>The same step of the first pass, or the step itself if it is one of the round.</summary>
    public static int InFirstPass(int step) => step < Claim ? step : Claim + ((step - Claim) % PerPass);
}
