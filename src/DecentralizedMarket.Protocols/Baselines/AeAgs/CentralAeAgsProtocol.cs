using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.AeAgs;

/// <summary>
/// Algorithms 1 and 3 of AE-AGS. Before every round, each player tells a platform its counts and marks, and is
/// assigned an arm.
/// </summary>
internal sealed class CentralAeAgsProtocol : AeAgsProtocol
{
    public override string Name => "ae-ags-central";

    public override Feedback Feedback => Feedback.Central;

    public override string Summary => "AE-AGS with a platform that matches before every round";

    public override IReadOnlyList<MessageType> Messages { get; } =
        [MessageType.InPass<Findings>("findings", Side.Player, Side.Platform)];

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    public override PassSchedule CreateSchedule(Rules rules) => PassSchedule.Every(1, firstAfter: 0);

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);

    internal sealed record Findings(ImmutableArray<int> Counts, ImmutableArray<Mark> Marks) : Message;

    private sealed class Player(Briefing briefing) : LearningPlayer(briefing)
    {
        private Comparisons own = new(briefing.Rules.ArmCount);
        private int assigned = Arms.None;

        public override Proposal Propose(int round) => new(assigned);

        public override void Send(int round, Outbox outbox)
        {
            own.NewMarks(Beliefs, HorizonWidth).ForEach(own.Add);
            outbox.Send(Peer.Platform, new Findings([.. Briefing.Arms.Select(Samples.Count)], [.. own.Marks]));
        }

        public override void Hear(Notice notice) => assigned = (notice as Assignment)?.Arm ?? assigned;

        public override IEnumerable<Fact> Describe() =>
        [
            Fact.OfArms("assigned", assigned),
            .. own.Marks.Select(mark => Fact.OfArms("better, worse", mark.Better, mark.Worse)),
            .. base.Describe(),
        ];

        protected override void Reconsider() => own = new(Briefing.Rules.ArmCount);
    }

    private sealed class Platform(PlatformBriefing briefing) : ActingPlatform
    {
        private readonly ArmGuidedMatching matching = new(briefing.Rules.PlayerCount, briefing.Rules.ArmCount);
        private readonly int[] assigned = new int[briefing.Rules.PlayerCount];
        private IReadOnlyList<int>[] lists = ListsOf(briefing.Choices);

        public override void Revise(ImmutableArray<ChoiceFunction> choices) => lists = ListsOf(choices);

        // The last findings to arrive stand. A player that has started afresh has fewer marks than before.
        public override void Receive(Envelope envelope)
        {
            (ImmutableArray<int> counts, ImmutableArray<Mark> marks) = (Findings)envelope.Message;
            ref Comparisons known = ref matching.OfPlayer[envelope.From.Number];
            if (!known.Marks.SequenceEqual(marks))
            {
                known = new(counts.Length);
                marks.ToList().ForEach(known.Add);
            }

            for (int arm = 0; arm < counts.Length; arm++)
            {
                known.SetCount(arm, counts[arm]);
            }
        }

        public override void Decide(int round, ReadOnlySpan<Claim?> claims) => matching.Match(lists).CopyTo(assigned);

        public override Notice NoticeFor(int player) => new Assignment(assigned[player]);

        private static IReadOnlyList<int>[] ListsOf(ImmutableArray<ChoiceFunction> choices) =>
            [.. choices.Select(choice => ((ResponsiveChoice)choice).Ranking.Order)];
    }
}
