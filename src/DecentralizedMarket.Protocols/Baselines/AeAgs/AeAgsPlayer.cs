using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.AeAgs;

internal sealed class AeAgsPlayer(Briefing briefing) : LearningPlayer(briefing)
{
    private const int ShortestPhase = 2;

    private readonly int players = briefing.Rules.PlayerCount;
    private readonly int arms = briefing.Rules.ArmCount;
    private readonly List<int>[] lists = [.. briefing.Rules.Capacities.Select(_ => new List<int>())];
    private readonly ArmGuidedMatching matching = new(briefing.Rules.PlayerCount, briefing.Rules.ArmCount);
    private long phaseLength = 2 * ShortestPhase;
    private long phaseEnd = ((long)briefing.Rules.PlayerCount * briefing.Rules.ArmCount) + (2 * ShortestPhase);
    private int phase = 1;
    private Communication? communication;

    private long LastRankingRound => (long)players * arms;

    public override Proposal Propose(int round)
    {
        // Each arm in turn has N rounds, in which those that it has yet to accept propose to it.
        if (round <= LastRankingRound)
        {
            int arm = (round - 1) / players;
            return lists[arm].Contains(Briefing.Player) ? Proposal.None : new(arm, IsSilent: true);
        }

        if (round <= phaseEnd)
        {
            return new(matching.Match(lists)[Briefing.Player]);
        }

        // A player's index is its place in the last arm's list.
        communication ??= new(
            lists[^1], Briefing.Player, matching.OfPlayer[Briefing.Player].NewMarks(Beliefs, HorizonWidth));
        return communication.Arm == Arms.None ? Proposal.None : new(communication.Arm, IsSilent: true);
    }

    public override IEnumerable<Fact> Describe() =>
    [
        Fact.Of("phase ends in round", phaseEnd),
        .. matching.OfPlayer[Briefing.Player].Marks.Select(
            mark => Fact.OfArms("better, worse", mark.Better, mark.Worse)),
        .. base.Describe(),
    ];

    protected override void Learn(in Answer answer, Board board)
    {
        if (answer.Round <= LastRankingRound)
        {
            int arm = (answer.Round - 1) / players;
            lists[arm].AddRange([.. board[arm].ToArray().Except(lists[arm])]);
        }
        else if (communication is null)
        {
            for (int arm = 0; arm < arms; arm++)
            {
                foreach (int holder in board[arm])
                {
                    matching.OfPlayer[holder].CountOnce(arm);
                }
            }
        }
        else if (!communication.Watch(board, arms, (player, mark) => matching.OfPlayer[player].Add(mark)))
        {
            phaseLength = communication.HadNews ? ShortestPhase : Math.Min(2 * phaseLength, int.MaxValue);
            phaseEnd = answer.Round + phaseLength;
            communication = null;
            Briefing.Journal.Note(Journal.PhaseEnded, phase++);
        }
    }
}
