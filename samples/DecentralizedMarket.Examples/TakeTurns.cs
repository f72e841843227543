using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Examples;

/// <summary>Try each arm in turn for a while, then go down the ranking by mean until one accepts.</summary>
public sealed class TakeTurns : Protocol
{
    public override string Name => "take-turns";

    public override Feedback Feedback => Feedback.Own;

    public override Target Target => Target.PlayerOptimal;

    public override IReadOnlyList<Option> Options => [Option.Count("turns", 500, "how often each arm is tried")];

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : LearningPlayer(briefing)
    {
        private readonly long exploringRounds = (long)briefing.Rules.Options.Count("turns") * briefing.Rules.ArmCount;
        private readonly HashSet<int> refusers = [];

        public override Proposal Propose(int round)
        {
            int turn = (Briefing.Player + round) % Briefing.Rules.ArmCount;
            return round <= exploringRounds
                ? new(Beliefs.Takes(turn) ? turn : Arms.None)
                : new(BestLeft(), IsSilent: true);
        }

        // Optional: it lets the leap engine skip rounds.
        public override Cycle? CycleFrom(int round) => round <= exploringRounds
            ? new Cycle(Period: Briefing.Rules.ArmCount).EndingBy(exploringRounds)
            : Cycle.Steady;

        protected override void Learn(in Answer answer, Board board)
        {
            if (answer.IsRejected && answer.Round > exploringRounds)
            {
                refusers.Add(answer.Arm);
            }
        }

        private int BestLeft() =>
            Beliefs.Arms.Except(refusers).OrderByDescending(Beliefs.Mean).FirstOrDefault(Arms.None);
    }
}
