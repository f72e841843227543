using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace MyPlugin;

/// <summary>Sample every arm in turn, and then go down the ranking by mean until an arm accepts.</summary>
public sealed class MyProtocol : Protocol
{
    public override string Name => "my-protocol";

    // A player sees only its own answers. With Feedback.Public it would also see whom each arm accepted.
    public override Feedback Feedback => Feedback.Own;

    public override Target Target => Target.PlayerOptimal;

    // Players stop exploring for good. Each says by its Doubt whether it has got there.
    public override Promises Promises => Promises.Commits;

    public override IReadOnlyList<Option> Options => [Option.Count("samples", 100, "how often each arm is tried")];

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : LearningPlayer(briefing)
    {
        private readonly HashSet<int> refusers = [];
        private int lastRound;

        // With this, a run that ends off the target is violated only once nobody is learning. Without it, such a run
        // is undecided, and a search has to play far longer ones.
        public override Doubt? Doubt => lastRound < LastExploringRound
            ? new(Beliefs.Arms) { UntilRound = (int)Math.Min(LastExploringRound, int.MaxValue) }
            : null;

        // With idle places added up to the number of players, no two of them meet.
        private int Places => Math.Max(Briefing.Rules.PlayerCount, Briefing.Rules.ArmCount);

        private long LastExploringRound => (long)Briefing.Rules.Options.Count("samples") * Places;

        public override Proposal Propose(int round)
        {
            lastRound = round;
            if (round <= LastExploringRound)
            {
                int place = (Briefing.Player + round) % Places;
                return Beliefs.Arms.Contains(place) ? new(place) : Proposal.None;
            }

            int best = Beliefs.Arms.Except(refusers).OrderByDescending(Beliefs.Mean).FirstOrDefault(Arms.None);
            return new(best, IsSilent: true);
        }

        protected override void Learn(in Answer answer, Board board)
        {
            if (answer.IsRejected && answer.Round > LastExploringRound)
            {
                refusers.Add(answer.Arm);
                Briefing.Journal.Note(Journal.Dropped, answer.Arm);
            }
        }
    }
}
