using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace Gossip;

/// <summary>The arm has turned the player away.</summary>
public sealed record Rumour(int Arm, int Player) : Message
{
    public override IEnumerable<Fact> Describe() =>
        [Fact.OfArms("", Arm), new Fact("turned away", []) { Players = [Player] }];
}

/// <summary>
/// Players sample every arm, and then go down their rankings until an arm accepts them. They tell their neighbours
/// which arms turned them away, and nobody tries an arm that has turned away a player whom it ranks higher.
/// </summary>
public sealed class GossipProtocol : Protocol
{
    public override string Name => "gossip";

    public override string Summary => "Explore, then propose down the ranking, and skip arms on hearsay";

    public override Feedback Feedback => Feedback.Own;

    public override Target Target => Target.PlayerOptimal;

    public override Promises Promises => Promises.Commits | Promises.KeepsOptimalArm;

    public override IReadOnlyList<Option> Options =>
    [
        Option.Count("samples", 100, "how often each player tries each arm"),
        Option.Count("hops", 3, "how far a rumour may travel between two rounds"),
    ];

    public override IReadOnlyList<MessageType> Messages =>
        [MessageType.AlongGraph<Rumour>("rumour", from: Side.Player, to: Side.Player)];

    public override Knowledge Knows(OptionValues options) => Knowledge.ArmChoices;

    public override string? Refusal(Preferences market) => Preconditions.ResponsiveArms(market);

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new GossipPlayer(briefing);

    public override PassSchedule CreateSchedule(Rules rules) =>
        PassSchedule.Every(1, firstAfter: LastExploringRound(rules), mostPasses: rules.Options.Count("hops"));

    /// <summary>Exploring goes round the arms, with idle places added so that no two players meet.</summary>
    internal static int Places(Rules rules) => Math.Max(rules.PlayerCount, rules.ArmCount);

    internal static int LastExploringRound(Rules rules) =>
        (int)Math.Min((long)rules.Options.Count("samples") * Places(rules), rules.Horizon);
}
