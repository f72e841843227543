using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.CentralUcb;

/// <summary>
/// Centralized UCB (Liu, Mania and Jordan 2020; with capacities, Wang, Guo, Yin and Li 2022). Before every round each
/// player ranks all its arms by m + sqrt(confidence · ln t / n),
/// and the platform runs deferred acceptance on those lists.
/// </summary>
internal sealed class CentralUcbProtocol : Protocol
{
    public override string Name => "central-ucb";

    public override Feedback Feedback => Feedback.Central;

    public override Target Target => Target.AnyStable;

    public override string Summary =>
        "A platform runs deferred acceptance on the players' upper bounds before every round";

    public override string Source => "Liu, Mania and Jordan 2020; Wang, Guo, Yin and Li 2022";

    public override Basis Basis => Basis.AuthorsCode;

    public override string Assumptions => "any market; the bound is for responsive arms";

    public override string RegretBound =>
        "player-pessimal, O(N K ln T / gap^2) one-to-one, O(N K^3 ln T / gap^2) with capacities";

    public override IReadOnlyList<Option> Options => [Option.Confidence(1.5, "t"), Option.SampleWindow];

    public override string? Warning(Preferences market) => Preconditions.ResponsiveArmsForBound(market);

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new CentralUcbPlayer(briefing);

    public override PassSchedule CreateSchedule(Rules rules) => PassSchedule.Every(1, firstAfter: 0);

    public override PlatformBehaviour CreatePlatform(Rules rules, ImmutableArray<ChoiceFunction> choices) =>
        new MatchingPlatform(choices, rules.PlayerCount);
}
