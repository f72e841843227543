using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace Gossip;

internal sealed class GossipPlayer(Briefing briefing) : LearningPlayer(briefing)
{
    private readonly int lastExploringRound = GossipProtocol.LastExploringRound(briefing.Rules);

    // For each arm, the best-ranked player that it is known to have turned away.
    private readonly SortedDictionary<int, Rumour> known = [];
    private readonly SortedSet<int> armsWithNews = [];
    private readonly HashSet<int> dropped = [];
    private int? favourite;
    private int lastRound;

    public override Doubt? Doubt =>
        lastRound < lastExploringRound ? new(Beliefs.Arms) { UntilRound = lastExploringRound } : null;

    public override Proposal Propose(int round)
    {
        lastRound = round;
        if (round > lastExploringRound)
        {
            favourite ??= Beliefs.Arms.Except(dropped).OrderByDescending(Beliefs.Mean).FirstOrDefault(Arms.None);
            return new(favourite.Value, IsSilent: true);
        }

        int place = (Briefing.Player + round) % GossipProtocol.Places(Briefing.Rules);
        return place < Briefing.Rules.ArmCount && Beliefs.Takes(place) ? new(place) : Proposal.None;
    }

    public override void Send(int round, Outbox outbox)
    {
        foreach (int arm in armsWithNews)
        {
            outbox.Broadcast(known[arm]);
        }

        armsWithNews.Clear();
    }

    public override void Receive(Envelope envelope) => Believe((Rumour)envelope.Message);

    // News that came in this pass is worth another, to hand it on.
    public override bool EndPass() => armsWithNews.Count > 0;

    public override IEnumerable<Fact> Describe() => [Fact.OfArms("dropped", dropped.Order()), .. base.Describe()];

    protected override void Learn(in Answer answer, Board board)
    {
        if (answer.IsRejected && answer.Round > lastExploringRound)
        {
            Believe(new Rumour(answer.Arm, Briefing.Player));
        }
    }

    protected override void Reconsider() => favourite = null;

    private void Believe(Rumour rumour)
    {
        Ranking ranking = ((ResponsiveChoice)Briefing.Choices[rumour.Arm]).Ranking;
        if (known.TryGetValue(rumour.Arm, out Rumour? old)
            && ranking.RankOf(old.Player) <= ranking.RankOf(rumour.Player))
        {
            return;
        }

        known[rumour.Arm] = rumour;
        armsWithNews.Add(rumour.Arm);

        // An arm's holders only get better, so it would turn away anybody that it ranks no higher.
        if (ranking.RankOf(Briefing.Player) >= ranking.RankOf(rumour.Player) && dropped.Add(rumour.Arm))
        {
            Briefing.Journal.Note(Journal.Dropped, rumour.Arm);
            favourite = null;
        }
    }
}
