using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace Gossip;

/// <summary>
/// The player spreads the lie that an arm has turned away its first choice, so that rivals skip the arm.
/// </summary>
public sealed class Slander : DeviationKind
{
    public override string Name => "slander";

    public override IReadOnlyList<Option> Options =>
        [new("arm", OptionKind.Arm, "the arm to keep for oneself") { IsRequired = true }];

    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        briefing.Choices.ElementAtOrDefault(options.Arm("arm")) is ResponsiveChoice { Ranking.Order: [int first, ..] }
            ? new Slanderer(honest, window, new Rumour(options.Arm("arm"), first))
            : honest;

    private sealed class Slanderer(PlayerBehaviour honest, Window window, Rumour lie) : Deviant(honest, window)
    {
        private bool hasLied;

        public override void Send(int round, Outbox outbox)
        {
            base.Send(round, outbox);
            if (IsDeviating && !hasLied)
            {
                outbox.Broadcast(lie);
                hasLied = true;
            }
        }

        // Its own lie comes back to it, and must not be believed.
        public override void Receive(Envelope envelope)
        {
            if (envelope.Message != lie)
            {
                base.Receive(envelope);
            }
        }

        // Whatever it really hears of that arm, it passes on as the lie.
        protected override Message? SendInstead(int round, Peer to, Message honestMessage) =>
            honestMessage is Rumour rumour && rumour.Arm == lie.Arm ? lie : honestMessage;
    }
}
