using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Deviations;

internal sealed class Stall : DeviationKind
{
    public override string Name => "stall";

    public override string Summary => "follow the protocol, but never find one arm better than another";

    public override bool NeedsBeliefs => true;

    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        new FalseBeliefPlayer(honest, window) { FalseBeliefs = samples => samples.Undecided() };
}

internal sealed class TemporaryStall : DeviationKind
{
    public static readonly Option Phases = Option.Count("phases", 1, "how many phases or epochs it lasts");

    public override string Name => "delay";

    public override string Summary => "stall for some phases or epochs, then be honest";

    public override IReadOnlyList<Option> Options => [Phases];

    public override bool NeedsBeliefs => true;

    internal override bool StallsTemporarily => true;

    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        new FalseBeliefPlayer(honest, window)
        {
            FalseBeliefs = samples => samples.Undecided(),
            Phases = options.Count(Phases.Name),
        };
}

internal sealed class Misreport : DeviationKind
{
    public static readonly Option FalseRanking =
        new("ranking", OptionKind.Arms, "the arms to act on, best first; any left out are refused")
        {
            IsRequired = true,
        };

    public override string Name => "misreport";

    public override string Summary => "follow the protocol as one who is sure of a given ranking";

    public override IReadOnlyList<Option> Options => [FalseRanking];

    public override bool NeedsBeliefs => true;

    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        new FalseBeliefPlayer(honest, window)
        {
            FalseBeliefs = samples => samples.SureOf(new Ranking(options.Arms(FalseRanking.Name))),
        };
}

/// <summary>Makes every move that the protocol would make on its false beliefs.</summary>
internal sealed class FalseBeliefPlayer : Deviant
{
    public FalseBeliefPlayer(PlayerBehaviour honest, Window window)
        : base(honest, window)
    {
        if (honest.Learner is null)
        {
            throw new NotSupportedException(
                $"This deviation needs a {nameof(LearningPlayer)}, and {honest.GetType().Name} is not one.");
        }
    }

    protected override bool KeepsCycle => true;
}
