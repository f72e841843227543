using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Tests.Verdicts;

/// <summary>A protocol for one player and two arms, which tries both in turn until a rule picks one.</summary>
/// <param name="pick">Given the player's beliefs, its briefing and the round, its final arm, or null to go on.</param>
internal sealed class Picker(Func<Estimates, Briefing, int, int?> pick) : Protocol
{
    public const string Market =
        "market { players = [{ name = p, means { a = 0.4, b = 0.8 } }], arms { a = [p], b = [p] } }";

    public bool HasDoubt { get; init; }

    public bool HasRadius { get; init; }

    public double? Time { get; init; }

    /// <summary>For how many rounds it stays with an arm while it explores.</summary>
    public int Block { get; init; } = 1;

    public override string Name => "picker";

    public override Feedback Feedback => Feedback.Own;

    public override Target Target => Target.PlayerOptimal;

    public override Promises Promises => Promises.Commits | (HasRadius ? Promises.BoundsHold : Promises.None);

    public override IReadOnlyList<Option> Options => HasRadius ? [Option.Confidence(6, "T")] : [];

    /// <summary>One that picks the wrong arm, by its own dice, in a share of its runs.</summary>
    public static Picker Erring(double share) => new((beliefs, briefing, round) =>
    {
        int better = beliefs.Mean(1) > beliefs.Mean(0) ? 1 : 0;
        return round < 3 ? null : better ^ (briefing.Dice.NextDouble() < share ? 1 : 0);
    })
    {
        HasDoubt = true,
    };

    public override string? Refusal(Preferences market) =>
        market.Rankings is [{ Order.Length: 2 or 3 }] ? null : "needs one player that would take two or three arms";

    public override double? LearningTime(TrueMarket market, Rules rules) => Time;

    public override PlayerBehaviour CreatePlayer(Briefing briefing) =>
        HasDoubt ? new Doubter(briefing, pick, Block) : new Player(briefing, pick, Block);

    private class Player(Briefing briefing, Func<Estimates, Briefing, int, int?> pick, int block)
        : LearningPlayer(briefing)
    {
        protected int? Picked { get; private set; }

        public override Proposal Propose(int round)
        {
            Picked ??= pick(Beliefs, Briefing, round);
            return new(Picked ?? (round - 1) / block % 2);
        }
    }

    private sealed class Doubter(Briefing briefing, Func<Estimates, Briefing, int, int?> pick, int block)
        : Player(briefing, pick, block)
    {
        public override Doubt? Doubt => Picked is null ? new([0, 1]) : null;
    }
}
