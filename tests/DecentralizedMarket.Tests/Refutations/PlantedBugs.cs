using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Protocols.Paper.Aetda;
using DecentralizedMarket.Protocols.Paper.Etda;

namespace DecentralizedMarket.Tests.Refutations;

/// <summary>AETDA whose arms rank their favourite last when more claim them than their several seats hold.</summary>
internal sealed class ForgetfulAetda : AetdaProtocol
{
    public override ArmBehaviour CreateArm(Rules rules, int arm) => new Arm(base.CreateArm(rules, arm));

    private sealed class Arm(ArmBehaviour inner) : ArmBehaviour
    {
        public override void Decide(ReadOnlySpan<int> claimants, ChoiceFunction choice)
        {
            ImmutableArray<int> order = ((ResponsiveChoice)choice).Ranking.Order;
            inner.Decide(
                claimants,
                choice.Capacity > 1 && claimants.Length > choice.Capacity
                    ? new ResponsiveChoice(choice.Capacity, [.. order.Skip(1), .. order.Take(1)])
                    : choice);
        }

        public override Notice? NoticeFor(int player) => inner.NoticeFor(player);
    }
}

/// <summary>ETDA whose players heed only their first rejection in deferred acceptance.</summary>
internal sealed class StubbornEtda : EtdaProtocol
{
    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(base.CreatePlayer(briefing));

    private sealed class Player(PlayerBehaviour inner) : Deviant(inner, Window.Always)
    {
        private int rejections;

        protected override bool KeepsCycle => true;

        public override void Observe(in Answer answer, Board board)
        {
            rejections += answer is { IsRejected: true, IsSilent: false } ? 1 : 0;
            base.Observe(rejections > 1 && answer.IsRejected ? answer with { Reply = Reply.None } : answer, board);
        }
    }
}

/// <summary>Central explore-then-commit whose platform lets arms propose, which is still stable.</summary>
internal sealed class ArmProposingEtc : Protocol
{
    private static readonly Protocol Inner = BuiltInProtocols.Named("central-etc");

    public override string Name => "arm-proposing-etc";

    public override Feedback Feedback => Inner.Feedback;

    public override Target Target => Inner.Target;

    public override IReadOnlyList<Option> Options => Inner.Options;

    public override Promises Promises => Inner.Promises;

    public override Knowledge Knows(OptionValues options) => Inner.Knows(options);

    public override string? Refusal(Preferences market) => Inner.Refusal(market);

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => Inner.CreatePlayer(briefing);

    public override PassSchedule? CreateSchedule(Rules rules) => Inner.CreateSchedule(rules);

    public override PlatformBehaviour CreatePlatform(Rules rules, ImmutableArray<ChoiceFunction> choices) =>
        new Platform(choices);

    private sealed class Platform(ImmutableArray<ChoiceFunction> choices) : PlatformBehaviour
    {
        private ImmutableArray<int> matching;

        public override void Decide(int round, ReadOnlySpan<Claim?> claims) =>
            matching = DeferredAcceptance.PlayerPessimal(
                new(claims.ToArray().Select(claim => new Ranking((claim as RankingClaim)?.Arms ?? [])), choices));

        public override Notice NoticeFor(int player) => new Assignment(matching[player]);
    }
}
