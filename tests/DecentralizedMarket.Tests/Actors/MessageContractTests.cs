using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using DecentralizedMarket.Actors;
using DecentralizedMarket.Actors.Clock;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Rounds;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Actors;

/// <summary>
/// One real actor among probes. It runs on the calling thread, as they do, so whatever it sends is there when Tell
/// returns and silence can be asserted without waiting.
/// </summary>
public sealed class MessageContractTests : TestKit
{
    private static readonly Market Market = new(
        ["p", "q"],
        ["a", "b"],
        [[1, 0.5], [0.75, 0.25]],
        [new ResponsiveChoice(1, [1, 0]), new ResponsiveChoice(1, [0, 1])]);

    private readonly Scripted scripted = new((_, round) => round == 3 ? Proposal.None : new(0));
    private readonly Dictionary<Party, TestProbe> probes = [];
    private readonly TestProbe clock;

    public MessageContractTests() => clock = CreateTestProbe();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_player_acts_only_with_both_its_answer_and_the_board(bool answerFirst)
    {
        IActorRef player = Start(scripted, Party.Player(0));
        player.Tell(new Tick(StepKind.Propose, 1));
        probes[Party.Arm(0)].ExpectMsg(new ProposalMessage(0));
        clock.ExpectMsg(new ProposalReport(0, new Proposal(0), null));

        object[] messages =
        [
            new AcceptanceMessage(Reply.Accepted, 0.5),
            new Tick(StepKind.Propose, 2, Board: BoardSnapshot.Of([0], [1])),
        ];
        player.Tell(messages[answerFirst ? 0 : 1]);
        Assert.False(clock.HasMessages);
        Assert.Empty(scripted.Heard);

        player.Tell(messages[answerFirst ? 1 : 0]);
        clock.ExpectMsg<ProposalReport>();
        Assert.Equal(["round 1: Accepted, 2 on the board"], scripted.Heard);
    }

    [Fact]
    public void A_player_that_sits_out_tells_only_the_clock_and_waits_for_no_answer()
    {
        IActorRef player = Start(scripted, Party.Player(0));
        player.Tell(new Tick(StepKind.Propose, 3));
        clock.ExpectMsg(new ProposalReport(0, Proposal.None, null));
        Assert.False(probes[Party.Arm(0)].HasMessages);

        player.Tell(new Tick(StepKind.Propose, 4, Board: BoardSnapshot.Of([], [])));
        clock.ExpectMsg(new ProposalReport(0, new Proposal(0), null));
    }

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(2, 1, 0)]
    [InlineData(1, 2, 0)]
    public void An_arm_chooses_once_it_has_the_count_and_all_proposals(int first, int second, int third)
    {
        IActorRef arm = Start(scripted, Party.Arm(0));
        object[] messages = [new ProposalMessage(0), new ProposalMessage(1), new Tick(StepKind.Choose, 1, Count: 2)];
        arm.Tell(messages[first]);
        arm.Tell(messages[second]);
        Assert.False(clock.HasMessages);

        arm.Tell(messages[third]);
        probes[Party.Player(0)].ExpectMsg(AcceptanceMessage.Rejection);
        probes[Party.Player(1)].ExpectMsg(new AcceptanceMessage(Reply.Accepted, 0.75));
        Assert.Equal([1], clock.ExpectMsg<ObservationMessage>().Holders!);
    }

    [Fact]
    public void In_a_pass_an_arm_tells_every_player_whether_it_is_welcome()
    {
        IActorRef arm = Start(BuiltInProtocols.Named("aetda"), Party.Arm(0));
        arm.Tell(new Tick(StepKind.Decide, 2, 1, Count: 1));
        arm.Tell(new ClaimMessage(1, new FocusClaim(0)));
        probes[Party.Player(0)].ExpectMsg(new NoticeMessage(Party.Arm(0), new SeatNotice(0, 1, IsWelcome: false)));
        probes[Party.Player(1)].ExpectMsg(new NoticeMessage(Party.Arm(0), new SeatNotice(0, 1, IsWelcome: true)));
    }

    [Fact]
    public void A_player_ends_a_pass_after_every_arms_notice_and_then_claims_the_arm_left()
    {
        IActorRef player = Start(BuiltInProtocols.Named("aetda"), Party.Player(0));
        player.Tell(new Tick(StepKind.Claim, 2, 1));
        Assert.Empty(clock.ExpectMsg<StepReport>().Receivers);
        player.Tell(new NoticeMessage(Party.Arm(1), new SeatNotice(1, 1, IsWelcome: true)));
        Assert.False(clock.HasMessages);
        player.Tell(new NoticeMessage(Party.Arm(0), new SeatNotice(0, 1, IsWelcome: false)));
        Assert.True(clock.ExpectMsg<StepReport>().AsksForPass);

        player.Tell(new Tick(StepKind.Claim, 2, 2));
        probes[Party.Arm(1)].ExpectMsg(new ClaimMessage(0, new FocusClaim(1)));
        Assert.Equal([new Receiver(Party.Arm(1), EventSteps.Claim)], clock.ExpectMsg<StepReport>().Receivers);
    }

    [Fact]
    public void The_platform_answers_every_player_once_it_has_all_claims()
    {
        IActorRef platform = Start(BuiltInProtocols.Named("central-ucb"), Party.Platform);
        platform.Tell(new ClaimMessage(1, new RankingClaim([0, 1])));
        platform.Tell(new Tick(StepKind.Decide, 0, 1, Count: 2));
        Assert.False(probes[Party.Player(1)].HasMessages);

        platform.Tell(new ClaimMessage(0, new RankingClaim([0, 1])));
        probes[Party.Player(0)].ExpectMsg(new NoticeMessage(Party.Platform, new Assignment(1)));
        probes[Party.Player(1)].ExpectMsg(new NoticeMessage(Party.Platform, new Assignment(0)));
    }

    [Fact]
    public void The_clock_counts_proposals_for_the_arms_and_hands_their_observations_on_as_one_board()
    {
        (RunPlan plan, ActorDirectory directory) = SpawnAll(scripted);
        IActorRef real = Sys.ActorOf(
            ParticipantSpawner.PropsOf(() => new ClockActor(plan, new Run(plan, _ => { }), directory))
            .WithDispatcher(CallingThreadDispatcher.Id));
        real.Tell(new Start());
        probes[Party.Player(1)].ExpectMsg(new Tick(StepKind.Propose, 1));
        real.Tell(new ProposalReport(1, new Proposal(0), null));
        Assert.False(probes[Party.Arm(0)].HasMessages);
        real.Tell(new ProposalReport(0, new Proposal(0), null));
        probes[Party.Arm(0)].ExpectMsg(new Tick(StepKind.Choose, 1, Count: 2));
        probes[Party.Arm(1)].ExpectMsg(new Tick(StepKind.Choose, 1, Count: 0));

        real.Tell(new ObservationMessage(1, [], [], [], null));
        Assert.False(probes[Party.Player(1)].HasMessages);
        real.Tell(new ObservationMessage(0, [1], [0.75], [], null));
        Tick next = probes[Party.Player(1)].ExpectMsg<Tick>();
        Assert.Equal((2, 1, 1), (next.Round, next.Board![0][0], next.Board.MatchedCount));
    }

    private (RunPlan, ActorDirectory) SpawnAll(Protocol protocol)
    {
        var plan = new RunPlan(new RunRequest(new Scenario(Market, protocol) { Rewards = new(RewardKind.Constant) }));
        var directory = new ActorDirectory(plan) { Clock = clock };
        foreach (Party party in directory.Parties)
        {
            probes[party] = CreateTestProbe();
            directory[party] = probes[party];
        }

        return (plan, directory);
    }

    private IActorRef Start(Protocol protocol, Party party)
    {
        (RunPlan plan, ActorDirectory directory) = SpawnAll(protocol);
        new ParticipantSpawner(plan, directory, CallingThreadDispatcher.Id).Spawn(Sys, party);
        return directory[party];
    }
}
