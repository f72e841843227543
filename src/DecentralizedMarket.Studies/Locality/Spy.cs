using System.Text.Json;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Studies.Traces;

namespace DecentralizedMarket.Studies.Locality;

/// <summary>One thing that a player was told, or did.</summary>
internal readonly record struct Entry(int Round, bool IsOutput, int Hash);

/// <summary>What one player was told and did in one run.</summary>
internal sealed class PlayerLog
{
    public List<Entry> Entries { get; } = [];

    public Dictionary<int, Proposal> Moves { get; } = [];

    public bool WasPaid { get; set; }

    /// <summary>The round of the first entry that differs, and whether the player did it; or null.</summary>
    public (int Round, bool IsOutput)? FirstDifference(PlayerLog other) => FirstDifference(Entries, other.Entries);

    /// <summary>The first round in which it did anything else, whatever it was told; or null.</summary>
    public int? FirstOtherOutput(PlayerLog other) =>
        FirstDifference(Entries.Where(entry => entry.IsOutput), other.Entries.Where(entry => entry.IsOutput))?.Round;

    private static (int Round, bool IsOutput)? FirstDifference(IEnumerable<Entry> some, IEnumerable<Entry> others)
    {
        foreach ((Entry one, Entry other) in some.Zip(others))
        {
            if (one != other)
            {
                return (Math.Min(one.Round, other.Round), one.IsOutput || other.IsOutput);
            }
        }

        return null;
    }
}

/// <summary>Logs what passes in and out of a player.</summary>
/// <param name="log">Takes the entries.</param>
/// <param name="told">What the player is told that it was paid, given its answer.</param>
/// <param name="pinned">If given, the player is held to these moves, so that nobody else can see a difference.</param>
internal sealed class Spy(PlayerLog log, Func<Answer, double> told, PlayerLog? pinned) : DeviationKind
{
    public override string Name => "spy";

    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        new Watched(honest, log, told, pinned);

    private sealed class Watched(PlayerBehaviour honest, PlayerLog log, Func<Answer, double> told, PlayerLog? pinned)
        : Deviant(honest, Window.Always)
    {
        private int round;
        private Proposal meant;

        public override int? Recommendation
        {
            get
            {
                // That no further message came is something heard too.
                Input(2);
                int? arm = base.Recommendation;
                Output(arm ?? int.MinValue);
                return arm;
            }
        }

        public override void Observe(in Answer answer, Board board)
        {
            log.WasPaid |= answer.IsAccepted;
            Input(HashCode.Combine(answer, board.Fingerprint));
            base.Observe(Told(answer.Arm == meant.Arm ? answer : AsIfMeant(answer)), board);
        }

        public override void ObserveStray(in Answer answer)
        {
            Input(answer.GetHashCode());
            base.ObserveStray(Told(answer));
        }

        public override void ObserveStray(int round, int arm, ReadOnlySpan<int> holders)
        {
            Input(HashCode.Combine(round, arm, HashOf(holders.ToArray())));
            base.ObserveStray(round, arm, holders);
        }

        public override void Hear(Notice notice)
        {
            Input(HashOf(notice));
            base.Hear(notice);
        }

        public override void Revise(ImmutableArray<ChoiceFunction> choices)
        {
            Input(HashOf(choices.Select(choice => (choice as ResponsiveChoice)?.Ranking.Order)));
            base.Revise(choices);
        }

        public override void Receive(Envelope envelope)
        {
            Input(HashCode.Combine(envelope.From, envelope.SentRound, HashOf(MessageJson.Of(envelope.Message))));
            base.Receive(envelope);
        }

        // Whether another pass follows is public, so a pass counts as something heard.
        protected override Claim? ClaimInstead(int round, Claim? honestClaim)
        {
            this.round = round;
            Input(0);
            Output(HashOf(honestClaim));
            return honestClaim;
        }

        protected override Proposal ProposeInstead(int round, Proposal honestProposal)
        {
            this.round = round;
            Input(1);
            meant = honestProposal;
            Proposal move = pinned?.Moves.GetValueOrDefault(round, honestProposal) ?? honestProposal;
            Output(move.GetHashCode());
            log.Moves[round] = move;
            return move;
        }

        protected override Message? SendInstead(int round, Peer to, Message honestMessage)
        {
            Output(HashCode.Combine(to, HashOf(MessageJson.Of(honestMessage))));
            return honestMessage;
        }

        private static int HashOf<T>(T value) =>
            JsonSerializer.Serialize(value).GetHashCode(StringComparison.Ordinal);

        // Without faults, a protocol may count on an answer to each proposal.
        private Answer AsIfMeant(Answer answer) => meant.Arm == Arms.None
            ? new(answer.Round, Arms.None, Reply.None)
            : new(answer.Round, meant.Arm, answer.IsAccepted ? Reply.Accepted : Reply.Rejected,
                answer.Payment, meant.IsSilent);

        private Answer Told(Answer answer) => answer.IsAccepted ? answer with { Payment = told(answer) } : answer;

        private void Input(int hash) => log.Entries.Add(new(round, IsOutput: false, hash));

        private void Output(int hash) => log.Entries.Add(new(round, IsOutput: true, hash));
    }
}
