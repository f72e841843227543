using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Interop.External;

/// <summary>
/// A protocol in another process. What a built-in one declares in code, the scenario declares for it.
/// </summary>
internal abstract class ScenarioDeclaredProtocol(OptionValues? given) : Protocol
{
    private static readonly OrderedDictionary<string, Func<Preferences, string?>> Preconditions = new()
    {
        ["responsive"] = Protocols.Preconditions.ResponsiveArms,
        ["complete-lists"] = market =>
            Protocols.Preconditions.ResponsiveArms(market) ?? Protocols.Preconditions.CompleteLists(market),
        ["unit-capacities"] = Protocols.Preconditions.UnitCapacities,
        ["n-at-most-k"] = Protocols.Preconditions.AtMostAsManyPlayersAsArms,
        ["enough-seats"] = Protocols.Preconditions.EnoughSeats,
        ["one-to-one"] = Protocols.Preconditions.OneToOne,
    };

    private static readonly Option Aim = Option.Word(
        "target", ["any-stable", "player-optimal", "player-pessimal"], "the matching that it should reach");

    private static readonly Option Exploring =
        Option.Word("exploring", ["endless", "ends"], "whether players stop exploring for good");

    private static readonly Option Sees = Option.Word("feedback", ["public", "own"], "whether players get the board");

    private static readonly Option Choices = Option.Word(
        "choices", ["unknown", "known"], "whether players get the arms' rankings");

    private static readonly Option Markets =
        new("markets", OptionKind.Texts, "what it needs of a market") { Words = [.. Preconditions.Keys] };

    private static readonly Option Payments = new("rewards", OptionKind.Texts, "the kinds of reward that it is for")
    {
        Words = ["gaussian", "bernoulli", "constant"],
    };

    private static readonly Option Claimed = new("claims", OptionKind.Texts, "the checks that it claims to pass")
    {
        Words = [.. Words.All<Checks>().Skip(1)],
    };

    private static readonly Option Chance =
        new("delta", OptionKind.Number, "the probability with which a run may miss its target") { Most = 0.999 };

    public static ImmutableArray<Option> Declarations { get; } =
        [Sees, Choices, Aim, Exploring, Markets, Payments, Chance, Claimed];

    public override Feedback Feedback => Words.Parse<Feedback>(Declared(Sees));

    public override Target Target => Words.Parse<Target>(Declared(Aim));

    public override Promises Promises => Declared(Exploring) == "ends" ? Promises.Commits : Promises.None;

    public override double Delta => given?.Has(Chance.Name) == true ? given.Number(Chance.Name) : base.Delta;

    public override RewardKinds Rewards => Listed(Payments) is { IsEmpty: false } kinds
        ? kinds.Select(Words.Parse<RewardKinds>).Aggregate((all, kind) => all | kind)
        : base.Rewards;

    public override Checks Claims => Listed(Claimed) is { } checks
        ? checks.Select(Words.Parse<Checks>).Aggregate(Checks.None, (all, check) => all | check)
        : base.Claims;

    public override string Assumptions => "needs --allow-external";

    public override Knowledge Knows(OptionValues options) =>
        options.Word(Choices.Name) == "known" ? Knowledge.ArmChoices : Knowledge.None;

    public override string? Refusal(Preferences market) => (Listed(Markets) ?? [])
        .Select(word => Preconditions[word](market))
        .FirstOrDefault(need => need is not null);

    private string Declared(Option option) =>
        given?.Has(option.Name) == true ? given.Word(option.Name) : option.Words[0];

    private ImmutableArray<string>? Listed(Option option) =>
        given?.Has(option.Name) == true ? given.Texts(option.Name) : null;
}
