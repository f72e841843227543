using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.Dma;

/// <summary>
/// The decentralized matching algorithms of Maheshwari, Mazumdar and Sastry (2022), reconstructed: no formula here has
/// been checked against their paper. In each round a player walks its arms by falling index, and at each an adversarial
/// learner decides whether to propose or to skip. If all are skipped, the player proposes to the first.
/// </summary>
internal abstract class DmaProtocol : Protocol
{
    public override Feedback Feedback => Feedback.Own;

    public override Target Target => Target.AnyStable;

    public override string Source => "Maheshwari, Mazumdar and Sastry 2022";

    public override Basis Basis => Basis.Description;

    public override string Assumptions => "any market; the bound needs an alpha-reducible one-to-one market";

    public override string RegretBound => "O(N K ln T / gap^2) times a factor that can be exponential in N";

    public override bool IsReconstruction => true;

    public override string? Warning(Preferences market) => Preconditions.OneToOne(market) is { } need
        ? $"has no guarantee here: that {need}"
        : AlphaReducibility.Holds(market) switch
        {
            true => null,
            false => "has no guarantee here: that needs an alpha-reducible market, " +
                "every part of which has a player and an arm that are each other's first choice",
            null =>
                "has a guarantee for alpha-reducible markets only, and the search could not settle whether this is one",
        };
}

/// <summary>
/// The index is m + sqrt(confidence · ln(1 + M ln² M) / n), where M counts the player's samples of all arms.
/// </summary>
internal sealed class UcbDmaProtocol : DmaProtocol
{
    public override string Name => "ucb-dma";

    public override string Summary => "Walk the arms by falling upper bound, and learn to skip those that reject you";

    public override IReadOnlyList<Option> Options =>
        [Option.Confidence(2, "(1 + M ln^2 M)"), RequestLearner.Eta, RequestLearner.Bias];

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : DmaPlayer(briefing)
    {
        protected override void WriteIndices(Span<double> indices)
        {
            double samples = 0;
            foreach (int arm in Beliefs.Arms)
            {
                samples += Beliefs.Count(arm);
            }

            double log = Math.Log(Math.Max(samples, 1));
            double width = Math.Sqrt(Confidence * Math.Log(1 + (samples * log * log)));
            foreach (int arm in Beliefs.Arms)
            {
                indices[arm] = Beliefs.Count(arm) == 0 ? double.PositiveInfinity : Beliefs.Upper(arm, width);
            }
        }
    }
}

/// <summary>The index is a fresh draw from Normal(m, variance / (n + 1)).</summary>
internal sealed class TsDmaProtocol : DmaProtocol
{
    private static readonly Option Variance =
        Option.Number("variance", 1, 0, 1e30, "v in the draw from Normal(m, v / (n + 1))") with
        {
            ScalesWithVariance = true,
        };

    public override string Name => "ts-dma";

    public override string Summary =>
        "Walk the arms by falling posterior draw, and learn to skip those that reject you";

    public override IReadOnlyList<Option> Options => [Variance, RequestLearner.Eta, RequestLearner.Bias];

    // It has no radius, and learns about as fast as bounds with this constant.
    public override double? ConfidenceIn(OptionValues options, double noiseScale) => 2 * noiseScale * noiseScale;

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : DmaPlayer(briefing)
    {
        private readonly double variance = briefing.Rules.Options.Number(Variance.Name);

        protected override void WriteIndices(Span<double> indices)
        {
            foreach (int arm in Beliefs.Arms)
            {
                indices[arm] =
                    Beliefs.Mean(arm) + (Math.Sqrt(variance / (Beliefs.Count(arm) + 1.0)) * Briefing.Dice.NextNormal());
            }
        }
    }
}
