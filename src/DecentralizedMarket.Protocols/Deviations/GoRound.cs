namespace DecentralizedMarket.Protocols.Deviations;

internal sealed class GoRound : DeviationKind
{
    public static readonly Option Arms =
        new("arms", OptionKind.Arms, "the arms to propose to in turn, the first in round 1") { IsRequired = true };

    public override string Name => "cycle";

    public override string Summary => "go round some arms, one in each round, and never claim any";

    public override IReadOnlyList<Option> Options => [Arms];

    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        new Squatter(honest, window, options.Arms(Arms.Name));
}
