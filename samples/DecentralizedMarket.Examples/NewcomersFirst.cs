using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Examples;

/// <summary>On a proposal: the player still needs samples of this arm.</summary>
public sealed record Exploring : Message;

/// <summary>On a rejection: the arm was busy with explorers, so this says nothing about the player's chances.</summary>
public sealed record TryAgain : Message;

/// <summary>Arms let exploring players go first, so that everybody gets its samples without any schedule.</summary>
public sealed class NewcomersFirst : Protocol
{
    private const int SamplesNeeded = 100;

    public override string Name => "newcomers-first";

    public override Feedback Feedback => Feedback.Own;

    public override Target Target => Target.PlayerOptimal;

    public override IReadOnlyList<MessageType> Messages =>
        [MessageType.OnProposal<Exploring>("exploring"), MessageType.OnAnswer<TryAgain>("try-again")];

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    public override ActingArm CreateArm(ArmBriefing briefing) => new Arm(briefing);

    private sealed class Arm(ArmBriefing briefing) : ActingArm
    {
        private readonly HashSet<int> explorers = [];
        private bool isBusy;

        public override void Receive(Envelope envelope) => explorers.Add(envelope.From.Number);

        public override IEnumerable<int> Consider(int round, IReadOnlyList<int> proposers)
        {
            int[] first =
                [.. proposers.Where(each => explorers.Contains(each) && briefing.Choice.WouldAccept([], each))];
            explorers.Clear();
            isBusy = first.Length > 0;
            return isBusy ? first : proposers;
        }

        public override Message? Attach(int round, int player, bool isAccepted) =>
            isBusy && !isAccepted ? new TryAgain() : null;
    }

    private sealed class Player(Briefing briefing) : LearningPlayer(briefing)
    {
        private readonly HashSet<int> refusers = [];
        private bool mayTryAgain;

        public override Proposal Propose(int round)
        {
            mayTryAgain = false;
            int best = Beliefs.Arms.Except(refusers)
                .OrderByDescending(arm => NeedsSamples(arm) ? double.PositiveInfinity : Beliefs.Mean(arm))
                .FirstOrDefault(Arms.None);
            return new(best, IsSilent: best != Arms.None && !NeedsSamples(best));
        }

        public override Message? Attach(int round, int arm) => NeedsSamples(arm) ? new Exploring() : null;

        public override void Receive(Envelope envelope) => mayTryAgain = true;

        protected override void Learn(in Answer answer, Board board)
        {
            if (answer.IsRejected && !mayTryAgain)
            {
                refusers.Add(answer.Arm);
            }
        }

        private bool NeedsSamples(int arm) => Samples.Count(arm) < SamplesNeeded;
    }
}
