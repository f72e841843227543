using System.Text.Json;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Interop.Python.Behaviours;

/// <summary>
/// Passes calls on to a dmarket.Player. One round's observations and the next one's moves, of all players, take one
/// exchange.
/// </summary>
internal sealed class PythonPlayer : PlayerBehaviour, IDisposable
{
    private readonly PythonObject python;
    private readonly Action<long> takeMove;
    private readonly Journal journal;
    private readonly int armCount;
    private int preparedRound;
    private long? move;

    public PythonPlayer(PythonClass type, Briefing briefing)
    {
        python = type.Create(briefing);
        journal = briefing.Journal;
        armCount = briefing.Rules.ArmCount;
        takeMove = code => move = code;
        Learner = type.IsLearningPlayer ? new Believer(briefing, python) : null;
    }

    public override int? Recommendation => python.Ask<int?>(
        "recommendation", "an arm's number, -1 or None", result => result.IsNone() ? null : result.GetInt32(), null);

    internal override LearningPlayer? Learner { get; }

    internal override bool IsProxy => true;

    public override Proposal Propose(int round)
    {
        Prepare(round);
        lock (python.Session.Gate)
        {
            if (move is null)
            {
                python.Session.Flush(round);
            }

            PassOnNotes();
            return PythonValues.Move(move!.Value);
        }
    }

    public override Message? Attach(int round, int arm) => python.AskMessage("attach", null, round, arm);

    public override void Observe(in Answer answer, Board board) => python.Observe(answer, board, armCount);

    public override void ObserveStray(in Answer answer) => python.Tell("observe_stray", PythonValues.Of(answer));

    public override void ObserveStray(int round, int arm, ReadOnlySpan<int> holders) =>
        python.Tell("observe_stray_holders", round, arm, holders.ToArray());

    public override void Send(int round, Outbox outbox) => python.Send(round, outbox);

    public override void Receive(Envelope envelope) => python.Receive(envelope);

    public override void Revise(ImmutableArray<ChoiceFunction> choices) => python.Revise(choices);

    public override bool EndPass() => python.EndPass();

    public override Cycle? CycleFrom(int round) => python.At(round).Ask<Cycle?>(
        "cycle_from",
        "a dmarket.Cycle of whole numbers, or None",
        result => result.IsNone() ? null : new Cycle(result[0].GetInt32()).EndingBy(result[1].GetInt64()),
        null,
        round);

    public override void Leap(ReadOnlySpan<PaymentTotal> payments) => python.Tell("leap", new
    {
        totals = payments.ToArray().Select(each => new object[] { each.Arm, each.Count, each.Mean, each.IsSilent }),
    });

    public override IEnumerable<Fact> Describe() => python.Ask<Fact[]>(
        "describe",
        "a dict",
        result => [.. result.EnumerateObject().Select(each => Fact.Of(each.Name, each.Value))],
        []);

    public void Dispose() => python.Dispose();

    internal override void Prepare(int round)
    {
        if (preparedRound != round)
        {
            lock (python.Session.Gate)
            {
                preparedRound = round;
                python.Round = round;
                move = null;
                python.Session.AskMove(python.Id, round, takeMove);
            }
        }
    }

    internal override void Finish()
    {
        lock (python.Session.Gate)
        {
            python.Finish();
            PassOnNotes();
        }
    }

    // Calls are queued, so notes wait for the player's next move. They then come in the same round on every engine.
    private void PassOnNotes() => python.Session.TakeNotes(python.Id)?.ForEach(Note);

    private void Note((string Topic, long Value) note) => journal.Note(note.Topic, note.Value);

    /// <summary>Takes the false beliefs of a deviation, and hands them to the dmarket.LearningPlayer.</summary>
    private sealed class Believer(Briefing briefing, PythonObject python) : LearningPlayer(briefing)
    {
        private bool wasMisled;

        public override Doubt? Doubt =>
            python.Ask("doubt", "None, a list of arms or a dmarket.Doubt", ReadDoubt, byDefault: null);

        internal override bool IsProxy => true;

        internal override bool DeclaresDoubts =>
            python.Ask("doubt", "anything", result => result.IsNone() || IsDoubt(result), byDefault: false);

        // This side reads them whenever they are imposed, so only Python knows.
        internal override bool IgnoresFalseBeliefs =>
            wasMisled && !Ask("_has_read_false_beliefs").GetBoolean();

        public override Proposal Propose(int round) => throw new NotSupportedException("Only Python proposes.");

        internal override (int[] Counts, double[] Means) CopySamples()
        {
            JsonElement both = Ask("_copy_samples");
            return (both[0].Deserialize<int[]>()!, both[1].Deserialize<double[]>()!);
        }

        protected override void Reconsider()
        {
            wasMisled = true;
            int[]? ranking = Beliefs == Samples || Beliefs.IsUndecided
                ? null
                : [.. Beliefs.Arms.OrderByDescending(Beliefs.Mean)];
            lock (python.Session.Gate)
            {
                python.Session.Tell(python.Id, python.Round, ["_impose", false, Beliefs.IsUndecided, ranking]);
            }
        }

        // A method of that name that gives something else is the class's own.
        private static bool IsDoubt(JsonElement result) => result.ValueKind == JsonValueKind.Array;

        private Doubt? ReadDoubt(JsonElement result)
        {
            if (!IsDoubt(result) || result.GetArrayLength() == 0)
            {
                return null;
            }

            Doubt doubt = result[0].ValueKind == JsonValueKind.Array
                ? new([.. result[0].AsNumbers()], result[1].GetInt32())
                {
                    UntilRound = result[2].IsNone() ? null : (int)Math.Min(result[2].GetDouble(), int.MaxValue),
                }
                : new([.. result.AsNumbers()]);
            return doubt.Places >= 0 && doubt.Arms.All(arm => (uint)arm < Briefing.Rules.ArmCount)
                ? doubt
                : throw new FormatException();
        }

        private JsonElement Ask(string method)
        {
            lock (python.Session.Gate)
            {
                return python.Session.Ask(python.Id, python.Round, [method, true]);
            }
        }
    }
}
