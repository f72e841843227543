using DecentralizedMarket.Protocols;

namespace StoppingPlatform;

/// <summary>What a player knows of one arm.</summary>
public readonly record struct ArmBounds(int Arm, int Samples, double Lower, double Upper);

/// <summary>From a player to the platform: its counts and bounds for every arm that it would take.</summary>
public sealed record Bounds(ImmutableArray<ArmBounds> Arms) : Message
{
    public override IEnumerable<Fact> Describe() =>
        Arms.Select(each => new Fact("", [each.Arm], $"{each.Lower:0.00} to {each.Upper:0.00}"));
}

/// <summary>From the platform to a player: the arms that it should go on sampling.</summary>
public sealed record Doubts(ImmutableArray<int> Arms) : Message
{
    public override IEnumerable<Fact> Describe() => [Fact.OfArms("", Arms)];
}

/// <summary>
/// Players sample arms and send their confidence bounds to a platform. It stops the run once the bounds settle the
/// player-optimal stable matching, and recommends that.
/// </summary>
public sealed class StoppingProtocol : Protocol
{
    public override string Name => "stopping-platform";

    public override string Summary => "Sample until a platform is sure of the matching, and stop";

    public override Feedback Feedback => Feedback.Central;

    public override Target Target => Target.PlayerOptimal;

    public override bool Stops => true;

    public override IReadOnlyList<Option> Options =>
    [
        Option.Confidence(2, "T"),
        Option.Count("period", 50, "the rounds between two passes"),
        Option.Count("patience", 1, "after how many silent passes a player is taken to have left"),
    ];

    public override IReadOnlyList<MessageType> Messages =>
    [
        MessageType.InPass<Bounds>("bounds", from: Side.Player, to: Side.Platform),
        MessageType.InPass<Doubts>("doubts", from: Side.Platform, to: Side.Player),
    ];

    public override PassSchedule CreateSchedule(Rules rules) =>
        PassSchedule.Every(rules.Options.Count("period"), firstAfter: rules.Options.Count("period"));

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Sampler(briefing);

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Platform(briefing);
}
