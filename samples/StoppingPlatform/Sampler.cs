using DecentralizedMarket.Protocols;

namespace StoppingPlatform;

/// <summary>A player. It goes round the arms, and samples those that the platform still has doubts about.</summary>
internal sealed class Sampler(Briefing briefing) : LearningPlayer(briefing)
{
    private HashSet<int> wanted = [.. briefing.Arms];

    public override Proposal Propose(int round)
    {
        // With idle places added up to the number of players, no two of them meet.
        int place = (Briefing.Player + round) % Math.Max(Briefing.Rules.PlayerCount, Briefing.Rules.ArmCount);
        return wanted.Contains(place) ? new(place) : Proposal.None;
    }

    public override void Send(int round, Outbox outbox) =>
        outbox.Send(Peer.Platform, new Bounds([.. Beliefs.Arms.Select(BoundsOf)]));

    public override void Receive(Envelope envelope) => wanted = [.. ((Doubts)envelope.Message).Arms];

    private ArmBounds BoundsOf(int arm) =>
        new(arm, Samples.Count(arm), Beliefs.Lower(arm, HorizonWidth), Beliefs.Upper(arm, HorizonWidth));
}
