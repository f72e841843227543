using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols.Baselines.CaUcb;

namespace DecentralizedMarket.Protocols.Baselines.CaTs;

/// <summary>
/// Conflict-avoiding Thompson sampling (Kong, Yin and Li 2022). It is CA-UCB with a fresh posterior draw as the index
/// of every arm in every round: from Beta(1 + successes, 1 + failures) for Bernoulli rewards, and otherwise from
/// Normal(m, variance / n).
/// </summary>
internal sealed class CaTsProtocol : Protocol
{
    private static readonly Option Variance =
        Option.Number("variance", 1, 0, 1e30, "v in the draw from Normal(m, v / n)") with { ScalesWithVariance = true };

    private static readonly Option Posterior = Option.Word(
        "posterior", ["by-rewards", "normal"],
        "draw from a Beta under Bernoulli rewards and else from a Normal, or always from a Normal");

    public override string Name => "ca-ts";

    public override Feedback Feedback => Feedback.Public;

    public override Target Target => Target.AnyStable;

    public override string Summary =>
        "Propose to the highest posterior draw among the arms that would have taken you last round";

    public override string Source => "Kong, Yin and Li 2022";

    public override Basis Basis => Basis.AuthorsCode;

    public override string Assumptions => "players know the arms' choices; the bound is for one-to-one markets";

    public override string RegretBound => "player-pessimal, O(ln^2 T / gap^2) times a factor exponential in N^4";

    public override IReadOnlyList<Option> Options => [Variance, Posterior, ConflictAvoidingPlayer.Lambda];

    // It has no radius, and learns about as fast as bounds with this constant.
    public override double? ConfidenceIn(OptionValues options, double noiseScale) => 2 * noiseScale * noiseScale;

    public override Knowledge Knows(OptionValues options) => Knowledge.ArmChoices;

    public override string? Warning(Preferences market) =>
        Preconditions.OneToOne(market) is { } need ? $"has no proved bound here: that {need}" : null;

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : ConflictAvoidingPlayer(briefing)
    {
        private readonly double deviation = Math.Sqrt(briefing.Rules.Options.Number(Variance.Name));
        private readonly bool drawsBeta =
            briefing.Rules.RewardsAreBernoulli && briefing.Rules.Options.Word(Posterior.Name) != "normal";

        protected override void WriteIndices(int round, Span<double> indices)
        {
            foreach (int arm in Beliefs.Arms)
            {
                indices[arm] = drawsBeta ? DrawBeta(arm) : DrawNormal(arm);
            }
        }

        // A flat prior has nothing to draw from before the first sample, so an unsampled arm comes first.
        private double DrawNormal(int arm) => Beliefs.Count(arm) == 0
            ? double.PositiveInfinity
            : Beliefs.Mean(arm) + (deviation * Beliefs.Spread(arm) * Briefing.Dice.NextNormal());

        private double DrawBeta(int arm)
        {
            // A corrupted payment can put the mean outside what coin flips allow.
            double share = Math.Clamp(Beliefs.Mean(arm), 0, 1);
            return Briefing.Dice.NextBeta(1 + (share * Beliefs.Count(arm)), 1 + ((1 - share) * Beliefs.Count(arm)));
        }
    }
}
