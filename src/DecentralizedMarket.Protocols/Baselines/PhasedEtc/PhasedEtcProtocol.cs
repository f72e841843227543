using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.PhasedEtc;

/// <summary>
/// Phased explore-then-commit (Basu, Sankararaman and Sankararaman 2021). After the index step, round t is in phase
/// p = floor(log2 t). The first K · floor(p^epsilon) rounds of a phase explore in turn. In the others, which are
/// silent, players play deferred acceptance afresh on their rankings by mean.
/// </summary>
internal sealed class PhasedEtcProtocol : Protocol
{
    private static readonly Option Epsilon =
        Option.Number("epsilon", 0.2, 0, 10, "phase p samples each arm floor(p^epsilon) times");

    public override string Name => "phased-etc";

    public override Feedback Feedback => Feedback.Own;

    public override Target Target => Target.PlayerOptimal;

    public override string Summary =>
        "Explore a little at the start of each doubling phase, then play deferred acceptance on the means";

    public override string Source => "Basu, Sankararaman and Sankararaman 2021";

    public override Basis Basis => Basis.Description;

    public override string Assumptions => "one-to-one, complete lists, N <= K";

    public override string RegretBound => "O(K ln^(1+epsilon) T) plus a constant exponential in gap^(-2/epsilon)";

    public override IReadOnlyList<Option> Options => [Epsilon];

    // It has no radius, and learns about as fast as bounds with this constant.
    public override double? ConfidenceIn(OptionValues options, double noiseScale) => 2 * noiseScale * noiseScale;

    public override bool AllowsTies => true;

    public override bool Leaps => true;

    public override string? Refusal(Preferences market) => Preconditions.OneToOne(market);

    public override double RoundsToSample(double samples, OptionValues options)
    {
        double rounds = 2;
        for (int phase = 1; samples > 0 && double.IsFinite(rounds); phase++)
        {
            samples -= Math.Floor(Math.Pow(phase, options.Number(Epsilon.Name)));
            rounds *= 2;
        }

        return rounds;
    }

    public override PlayerBehaviour CreatePlayer(Briefing briefing) =>
        new PhasedEtcPlayer(briefing, briefing.Rules.Options.Number(Epsilon.Name));
}
