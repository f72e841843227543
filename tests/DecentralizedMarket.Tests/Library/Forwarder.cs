using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Tests.Library;

/// <summary>A protocol that only passes every member on, as a user's wrapper would.</summary>
internal class Forwarder(Protocol inner) : Protocol
{
    public override string Name => inner.Name;

    public override Feedback Feedback => inner.Feedback;

    public override Target Target => inner.Target;

    public override IReadOnlyList<string> Aliases => inner.Aliases;

    public override string Summary => inner.Summary;

    public override string Source => inner.Source;

    public override string Assumptions => inner.Assumptions;

    public override string RegretBound => inner.RegretBound;

    public override Basis Basis => inner.Basis;

    public override bool IsReconstruction => inner.IsReconstruction;

    public override IReadOnlyList<Option> Options => inner.Options;

    public override Promises Promises => inner.Promises;

    public override IReadOnlyList<MessageType> Messages => inner.Messages;

    public override double Delta => inner.Delta;

    public override RewardKinds Rewards => inner.Rewards;

    public override Checks Claims => inner.Claims;

    public override double? LearningTime(TrueMarket market, Rules rules) => inner.LearningTime(market, rules);

    public override double? ConfidenceIn(OptionValues options, double noiseScale) =>
        inner.ConfidenceIn(options, noiseScale);

    public override bool Stops => inner.Stops;

    public override bool PlayersActOnBeliefs => inner.PlayersActOnBeliefs;

    public override bool AllowsTies => inner.AllowsTies;

    public override bool AllowsLearningArms => inner.AllowsLearningArms;

    public override bool Leaps => inner.Leaps;

    public override bool HasActingArms => inner.HasActingArms;

    public override bool HasActingPlatform => inner.HasActingPlatform;

    public override Knowledge Knows(OptionValues options) => inner.Knows(options);

    public override string? Refusal(Preferences market) => inner.Refusal(market);

    public override string? Warning(Preferences market) => inner.Warning(market);

    public override IReadOnlyList<double>? RegretBounds(TrueMarket market, Rules rules) =>
        inner.RegretBounds(market, rules);

    public override double RoundsToSample(double samples, OptionValues options) =>
        inner.RoundsToSample(samples, options);

    public override int AnnouncedCapacity(ChoiceFunction choice) => inner.AnnouncedCapacity(choice);

    public override Func<int, bool>? VisitRounds(Rules rules) => inner.VisitRounds(rules);

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => inner.CreatePlayer(briefing);

    public override PassSchedule? CreateSchedule(Rules rules) => inner.CreateSchedule(rules);

    public override ArmBehaviour CreateArm(Rules rules, int arm) => inner.CreateArm(rules, arm);

    public override ActingArm CreateArm(ArmBriefing briefing) => inner.CreateArm(briefing);

    public override PlatformBehaviour CreatePlatform(Rules rules, ImmutableArray<ChoiceFunction> choices) =>
        inner.CreatePlatform(rules, choices);

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => inner.CreatePlatform(briefing);
}
