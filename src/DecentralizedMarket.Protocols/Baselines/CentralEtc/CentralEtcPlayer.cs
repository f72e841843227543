using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols.Baselines.Steps;
using DecentralizedMarket.Protocols.Paper.Aetda;

namespace DecentralizedMarket.Protocols.Baselines.CentralEtc;

internal sealed class CentralEtcPlayer(Briefing briefing, int exploringRounds) : LearningPlayer(briefing)
{
    private readonly SeatRing ring = briefing.Rules.Shared(rules => new SeatRing(rules));
    private int assigned = Arms.None;
    private bool hasClaimed;
    private int lastRound;

    public override Doubt? Doubt =>
        Explores(lastRound) && !hasClaimed
            ? new(Briefing.Arms, Briefing.Arms.Length) { UntilRound = exploringRounds }
            : null;

    public override Proposal Propose(int round)
    {
        lastRound = round;
        if (!Explores(round))
        {
            return new(assigned);
        }

        int arm = ring.PlaceOf(Briefing.Player, round).Arm;
        return arm != Arms.None && Beliefs.Takes(arm) ? new(arm) : Proposal.None;
    }

    public override Claim? Claim(int round)
    {
        hasClaimed = !Beliefs.IsUndecided;
        Briefing.Journal.Note(Journal.PhaseEnded, 1);
        return hasClaimed ? new RankingClaim(Beliefs.ByMean()) : null;
    }

    public override void Hear(Notice notice)
    {
        if (notice is Assignment { Arm: not Arms.None } assignment && assignment.Arm != assigned)
        {
            assigned = assignment.Arm;
            Briefing.Journal.Note(Journal.Focused, assigned);
        }
    }

    public override Cycle? CycleFrom(int round) =>
        round <= exploringRounds ? new(ring.Length, exploringRounds) : new(Explores(round) ? ring.Length : 1);

    public override int PhaseOf(int round) => round <= exploringRounds ? 1 : 2;

    public override IEnumerable<Fact> Describe() =>
        [Fact.Of("explores until round", exploringRounds), Fact.OfArms("assigned", assigned), .. base.Describe()];

    private bool Explores(int round) => round <= exploringRounds || (Beliefs.IsUndecided && !hasClaimed);
}
