using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols.Baselines.CentralUcb;
using DecentralizedMarket.Protocols.Paper.Aetda;

namespace DecentralizedMarket.Protocols.Baselines.CentralEtc;

/// <summary>
/// Centralized explore-then-commit (Liu, Mania and Jordan 2020; with capacities, Wang, Guo, Yin and Li 2022). Players
/// go round the ring of seats until each has h samples of every arm. Each then ranks the arms by their means, the
/// platform runs deferred acceptance once, and that matching is kept.
/// </summary>
internal sealed class CentralEtcProtocol : Protocol
{
    private static readonly Option Samples = Option.Count(
        "samples", null,
        "h, the samples of each arm; by default ceil(x ln(1 + T N / x)) with x = 4 c / gap^2, for the smallest gap");

    private static readonly Option Confidence =
        Option.Number("confidence", 1, 0, 1e30, "c in the default of samples") with { ScalesWithVariance = true };

    public override string Name => "central-etc";

    public override Feedback Feedback => Feedback.Central;

    public override Target Target => Target.PlayerOptimal;

    public override string Summary =>
        "Explore in turn for a set time, then keep a platform's deferred acceptance on the means";

    public override string Source => "Liu, Mania and Jordan 2020; Wang, Guo, Yin and Li 2022";

    public override Basis Basis => Basis.AuthorsCode;

    public override string Assumptions => "responsive arms; the smallest gap is known, unless samples is given";

    public override string RegretBound => "O(K ln T / gap^2)";

    public override IReadOnlyList<Option> Options => [Samples, Confidence];

    public override Promises Promises => Promises.Commits;

    public override double? ConfidenceIn(OptionValues options, double noiseScale) => options.Number(Confidence.Name);

    public override bool AllowsTies => true;

    public override bool Leaps => true;

    public override Knowledge Knows(OptionValues options) =>
        options.Has(Samples.Name) ? Knowledge.None : Knowledge.SmallestGap;

    public override string? Refusal(Preferences market) => Preconditions.ResponsiveArms(market);

    public override PlayerBehaviour CreatePlayer(Briefing briefing) =>
        new CentralEtcPlayer(briefing, briefing.Rules.Shared(Exploration.Of).Rounds);

    public override PassSchedule CreateSchedule(Rules rules) =>
        PassSchedule.Every(int.MaxValue, Exploration.Of(rules).Rounds);

    public override PlatformBehaviour CreatePlatform(Rules rules, ImmutableArray<ChoiceFunction> choices) =>
        new MatchingPlatform(choices, rules.PlayerCount);

    private sealed record Exploration(int Rounds)
    {
        // A lap of the ring gives a player one sample per seat, so the smallest arm decides how many laps it takes.
        public static Exploration Of(Rules rules)
        {
            int[] seats = [.. Enumerable.Range(0, rules.ArmCount).Select(arm => SeatRing.SeatsOf(rules, arm))];
            double laps =
                Math.Ceiling(SamplesOfEachArm(rules) / seats.Where(count => count > 0).DefaultIfEmpty(1).Min());
            return new((int)Math.Min(laps * Math.Max(seats.Sum(), rules.PlayerCount), rules.Horizon));
        }

        private static double SamplesOfEachArm(Rules rules)
        {
            if (rules.Options.Has(Samples.Name))
            {
                return rules.Options.Count(Samples.Name);
            }

            double scale = rules.SmallestGap is { } gap ? 4 * rules.Options.Number(Confidence.Name) / gap / gap : 0;

            // The formula is not finite at 0 or infinity. Below these limits h is 1, and above them it is about T N.
            scale = Math.Clamp(scale, 1e-6, 1e12);
            return Math.Max(1, Math.Ceiling(scale * Math.Log(1 + ((double)rules.Horizon * rules.PlayerCount / scale))));
        }
    }
}
