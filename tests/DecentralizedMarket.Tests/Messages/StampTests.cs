using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Messages;

public class StampTests
{
    [Fact]
    public void A_stamp_adds_four_bytes_to_each_claim_and_to_each_notice_of_a_platform()
    {
        RunResult plain = Play(new Central(stamps: false));
        RunResult stamped = Play(new Central(stamps: true));
        Assert.Equal((12, 12), (stamped.Messages.Claims, stamped.Messages.Notices));
        Assert.Equal(4 * 24, stamped.BytesSent - plain.BytesSent);
    }

    [Theory]
    [InlineData(false, 9)]
    [InlineData(true, 0)]
    public void A_platform_hears_late_claims_only_if_they_have_no_stamp(bool stamps, int heard)
    {
        var protocol = new Central(stamps);
        Assert.Equal(12, Play(protocol, new Delay { Message = MessageKind.Claim }).FaultFirings[0]);
        Assert.Equal(heard, protocol.ClaimsHeard);
    }

    private static RunResult Play(Protocol protocol, params ImmutableArray<Fault> faults) =>
        new Scenario(Lab.Market, protocol) { Horizon = 5, Faults = faults }.Play();

    private sealed class Central(bool stamps) : Protocol
    {
        public int ClaimsHeard { get; set; }

        public override string Name => "central";

        public override Feedback Feedback => Feedback.Central;

        public override Target Target => Target.AnyStable;

        public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player();

        public override PassSchedule CreateSchedule(Rules rules) => new Schedule(stamps);

        public override PlatformBehaviour CreatePlatform(Rules rules, ImmutableArray<ChoiceFunction> choices) =>
            new Platform(this);
    }

    private sealed class Schedule(bool stamps) : PassSchedule
    {
        public override bool StampsMessages => stamps;

        public override bool IsDueAfter(int round) => round > 0;
    }

    private sealed class Player : PlayerBehaviour
    {
        public override Proposal Propose(int round) => Proposal.None;

        public override Claim Claim(int round) => new FocusClaim(0);

        public override void Observe(in Answer answer, Board board)
        {
        }
    }

    private sealed class Platform(Central protocol) : PlatformBehaviour
    {
        public override void Decide(int round, ReadOnlySpan<Claim?> claims) =>
            protocol.ClaimsHeard += claims.ToArray().Count(claim => claim is not null);

        public override Notice NoticeFor(int player) => new Assignment(0);
    }
}
