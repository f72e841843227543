using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Messaging;
using DecentralizedMarket.Simulation.Recording;
using DecentralizedMarket.Simulation.Rounds;

namespace DecentralizedMarket.Simulation;

/// <summary>Puts each message straight into its receiver's inbox. Answers are read from the round's record.</summary>
internal readonly struct DirectNetwork(Run run, ByParty<Inbox> inboxes, bool showsHolders) : INetwork
{
    private readonly RoundRecord record = run.Recorder.RoundRecord;
    private readonly Reply[] replies = run.Recorder.RoundRecord.Replies;
    private readonly double[] payments = run.Recorder.RoundRecord.Payments;
    private readonly Inbox[] armInboxes = inboxes.Arms;
    private readonly Inbox[] playerInboxes = inboxes.Players;
    private readonly Inbox? platformInbox = inboxes[Role.Platform].SingleOrDefault();
    private readonly BoardSnapshot board = run.Board;

    public BoardSnapshot? Board => board;

    public (Reply Reply, double Payment) AnswerTo(int player) => (replies[player], payments[player]);

    public void Propose(int player, Proposal proposal)
    {
        record.AddProposal(player, proposal);
        if (proposal.Arm != Arms.None)
        {
            armInboxes[proposal.Arm].AddSender(player);
        }
    }

    public void Answer(ArmHost arm)
    {
        arm.Seats.AddTo(record);
        if (showsHolders)
        {
            board.Post(arm.Party.Number, arm.Observation);
        }

        if (arm.Learns)
        {
            board.Post(arm.Party.Number, arm.Announcement);
        }
    }

    public void Claim(int player, Party to, Claim claim) =>
        (to.Role == Role.Arm ? armInboxes[to.Number] : platformInbox!).AddClaim(player, claim);

    public void Notify(Party from, int player, Notice? notice) => playerInboxes[player].AddNotice(from, notice);

    public void Send(Party to, Packet packet) => inboxes[to].AddPacket(packet);

    public void EndPass(bool asksForAnother, Recommendation? recommendation)
    {
        if (asksForAnother || recommendation is not null)
        {
            run.Take(asksForAnother, recommendation);
        }
    }

    public void Finish(FinalReport report) => run.Take(report);
}
