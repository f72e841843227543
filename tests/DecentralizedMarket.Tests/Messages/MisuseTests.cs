using DecentralizedMarket.Actors;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Messages;

/// <summary>What a protocol's author gets wrong, and is told.</summary>
public sealed class MisuseTests : IDisposable
{
    private static readonly Word X = new("x");
    private static readonly MessageType Talk = Lab.Words(Side.Player, Side.Player);

    private static readonly Dictionary<string, Func<Scenario>> Misdeeds = new()
    {
        ["player q sent word to arm a in round 1, but lab does not declare it from Side.Player to Side.Arm"] =
            () => ByQ(outbox => outbox.Send(Peer.Arm(0), X)),
        ["player q sent word to player q in round 1, but nobody sends to itself"] =
            () => ByQ(outbox => outbox.Send(Peer.Player(1), X)),
        ["player q sent word to player number 3 in round 1, but there is none"] =
            () => ByQ(outbox => outbox.Send(Peer.Player(3), X)),
        ["player q used the message Chat in round 1, but lab does not list it"] =
            () => ByQ(outbox => outbox.Broadcast(new Chat(1, []))),
        ["player q looked for receivers of word in round 1, but lab does not declare it from Side.Player in a pass"] =
            () => ByQ(outbox => outbox.Broadcast(X), MessageType.OnProposal<Word>("word")),
        ["player q sent word to arm b"] = () => ByQ(outbox => Record.Exception(() => outbox.Send(Peer.Arm(1), X))),
        ["player q sent more than 1,000,000 messages at once in round 1"] = () => ByQ(outbox =>
        {
            while (true)
            {
                outbox.Broadcast(X);
            }
        }),
        ["player q sent more than 100,000,000 bytes at once"] = () => ByQ(outbox =>
        {
            for (string text = new('x', 1_000_000); ;)
            {
                outbox.Broadcast(new Word(text));
            }
        }),
        ["player q sent word to player r in round 1, but the graph has no such edge"] = () =>
        {
            var along = MessageType.AlongGraph<Word>("word", Side.Player, Side.Player);
            Scenario scenario = ByQ(outbox => outbox.Send(Peer.Player(2), X), along);
            return scenario with { Graph = new([(Party.Player(0), Party.Player(1))]) };
        },
        ["arm a put word on an answer in round 1, but lab does not declare it with MessageType.OnAnswer"] =
            () => new Lab(Talk) { Attaches = (self, _) => self.Side == Side.Arm ? X : null }.For(2),
        ["arm a failed in round 1: it considers player number 7, who did not propose to it"] =
            () => new Lab { Considers = _ => [7] }.For(2),
        ["the platform failed in round 1: it recommends arms for 1 players, and there are 3"] =
            () => new Lab { PlatformRecommends = _ => [0] }.For(2),
        ["player p failed in round 1: it recommends arm number 2, and there is none"] =
            () => new Lab { PlayerRecommends = (player, _) => player == 0 ? 2 : null }.For(2),
        ["it sends messages, so forgetful must declare them in Messages"] =
            () => new Scenario(Lab.Market, new Forgetful()),
    };

    private static readonly Dictionary<string, Func<Scenario>> Misdeclarations = new()
    {
        ["Listy.Items is a collection that cannot be sent; use an ImmutableArray"] = () => Declaring<Listy>(),
        ["Mutable is not immutable: make Count readonly"] = () => Declaring<Mutable>(),
        ["Loose.Anything is of the type Object, which must be sealed"] = () => Declaring<Loose>(),
        ["or holds itself"] = () => Declaring<Chain>(),
        ["with an abstract type"] = () => Declaring<Message>(),
        ["calls a message 'Word Two', but a name is"] = () => Declaring<Word>("Word Two"),
        ["calls a message 'claim', which is the name of a built-in kind"] = () => Declaring<Word>("claim"),
        ["calls two types of message 'word'"] = () => new Lab(Talk, MessageType.OnAnswer<Rider>("word")).For(2),
        ["Word is called both 'word' and 'other'"] = () => new Lab(Talk, MessageType.OnAnswer<Word>("other")).For(2),
        ["lab needs passes"] = () => new Lab(Talk) { Passes = () => null }.For(2),
        ["must override CreateArm(ArmBriefing)"] =
            () => new Scenario(Lab.Market, new Forgetful(MessageType.OnProposal<Word>("word"))),
        ["must override CreatePlatform(PlatformBriefing)"] =
            () => new Scenario(Lab.Market, new Forgetful(Lab.Words(Side.Player, Side.Platform))),
        ["names the message 'wrod', which lab does not declare"] =
            () => new Lab(Talk).For(2, new Drop { MessageName = "wrod" }),
    };

    private readonly ActorEngine actors = new();

    public static TheoryData<string> MisdeedWords => [.. Misdeeds.Keys];

    public static TheoryData<string> MisdeclarationWords => [.. Misdeclarations.Keys];

    [Theory]
    [MemberData(nameof(MisdeedWords))]
    public void A_misdeed_ends_the_run_with_the_same_words_on_both_engines(string words)
    {
        string direct = Assert.Throws<RunFailedException>(() => Misdeeds[words]().Play()).Message;
        Assert.Contains(words, direct);
        Assert.Equal(direct, Assert.Throws<RunFailedException>(() => actors.Run(new(Misdeeds[words]()))).Message);
    }

    [Theory]
    [MemberData(nameof(MisdeclarationWords))]
    public void A_wrong_declaration_is_refused_before_the_run(string words) =>
        Assert.Contains(words, Assert.Throws<InvalidScenarioException>(() => Misdeclarations[words]().Play()).Message);

    public void Dispose() => actors.Dispose();

    private static Scenario ByQ(Action<Outbox> send, MessageType? declared = null) => new Lab(declared ?? Talk)
    {
        Sends = (self, _, outbox) => (self == Peer.Player(1) ? send : null)?.Invoke(outbox),
    }.For(2);

    private static Scenario Declaring<TMessage>(string name = "word")
        where TMessage : Message => new Lab(MessageType.OnProposal<TMessage>(name)).For(2);

    private sealed record Listy(List<int> Items) : Message;

    private sealed record Loose(object Anything) : Message;

    private sealed record Chain(int Value, Chain? Next) : Message;

    private sealed record Mutable : Message
    {
        public int Count { get; set; }
    }

    private sealed class Forgetful(params MessageType[] messages) : Protocol
    {
        public override string Name => "forgetful";

        public override Feedback Feedback => Feedback.Own;

        public override Target Target => Target.AnyStable;

        public override IReadOnlyList<MessageType> Messages => messages;

        public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

        private sealed class Player(Briefing briefing) : LearningPlayer(briefing)
        {
            public override Proposal Propose(int round) => new(Arms.None);

            public override void Send(int round, Outbox outbox) => outbox.Broadcast(X);
        }
    }
}
