namespace DecentralizedMarket.Protocols.Deviations;

internal sealed class RandomProposals : DeviationKind
{
    public static readonly Option Probability = Option.Number(
        "probability", 1, 0, 1, "the chance in each round of a random proposal");

    public override string Name => "random";

    public override string Summary => "now and then propose to a random arm that the player would take";

    public override IReadOnlyList<Option> Options => [Probability];

    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        new Player(honest, window, briefing, options.Number(Probability.Name));

    private sealed class Player(PlayerBehaviour honest, Window window, Briefing briefing, double probability) : Deviant(
        honest, window)
    {
        protected override bool KeepsCycle => !IsDeviating;

        protected override Proposal ProposeInstead(int round, Proposal honestProposal) =>
            !briefing.Arms.IsEmpty && briefing.Dice.NextDouble() < probability
                ? new(briefing.Arms[briefing.Dice.Next(briefing.Arms.Length)])
                : honestProposal;
    }
}
