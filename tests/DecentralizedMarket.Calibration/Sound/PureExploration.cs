using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Calibration.Sound;

public readonly record struct Tally(int Arm, int Count, double Mean);

/// <summary>All of a player's samples so far, so that any report makes up for those that were lost.</summary>
public sealed record Report(ImmutableArray<Tally> Tallies) : Message;

/// <summary>
/// Players sample all arms in turn and report to a platform. It stops the run and recommends the player-optimal
/// matching, and is wrong with probability at most delta.
/// </summary>
public class PureExploration : Protocol
{
    public override string Name => "cal-pure-exploration";

    public override Feedback Feedback => Feedback.Central;

    public override Target Target => Target.PlayerOptimal;

    public override bool Stops => true;

    public override IReadOnlyList<Option> Options =>
        [Option.Number("delta", 0.05, 1e-9, 0.5, "the greatest probability of a wrong recommendation")];

    public override IReadOnlyList<MessageType> Messages =>
        [MessageType.InPass<Report>("tallies", from: Side.Player, to: Side.Platform)];

    public override string? Refusal(Preferences market) => Preconditions.ResponsiveArms(market);

    public override PassSchedule CreateSchedule(Rules rules) =>
        PassSchedule.Every(5 * Places(rules), firstAfter: 5 * Places(rules));

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Sampler(briefing);

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new Recommender(briefing);

    // Idle places are added to the arms, so that no two players meet.
    private static int Places(Rules rules) => Math.Max(rules.PlayerCount, rules.ArmCount);

    private sealed class Sampler(Briefing briefing) : LearningPlayer(briefing)
    {
        public override Proposal Propose(int round)
        {
            int place = (Briefing.Player + round) % Places(Briefing.Rules);
            return Briefing.Arms.Contains(place) ? new(place) : Proposal.None;
        }

        public override void Send(int round, Outbox outbox) => outbox.Send(
            Peer.Platform,
            new Report([.. Beliefs.Arms.Select(arm => new Tally(arm, Beliefs.Count(arm), Beliefs.Mean(arm)))]));
    }
}

internal class Recommender(PlatformBriefing briefing) : ActingPlatform
{
    private int[]? recommendation;

    public override IReadOnlyList<int>? Recommendation => recommendation;

    protected Rules Rules { get; } = briefing.Rules;

    protected ImmutableArray<ChoiceFunction> Choices { get; } = briefing.Choices;

    protected Dictionary<int, Envelope> Latest { get; } = [];

    protected IEnumerable<int> Players => Enumerable.Range(0, Rules.PlayerCount);

    public override void Receive(Envelope envelope)
    {
        if (!Latest.TryGetValue(envelope.From.Number, out Envelope known) || known.SentRound < envelope.SentRound)
        {
            Latest[envelope.From.Number] = envelope;
        }
    }

    public override void Send(int round, Outbox outbox)
    {
        if (Latest.Count < Rules.PlayerCount)
        {
            return;
        }

        Tally[][] lists = [.. Players.Select(ListOf)];
        var market = new Preferences(lists.Select(list => new Ranking(list.Select(tally => tally.Arm))), Choices);
        int[] matching = Match(market);
        if (IsSettled(lists, matching))
        {
            recommendation = matching;
        }
    }

    protected virtual Tally[] ListOf(int player) =>
    [
        .. ((Report)Latest[player].Message).Tallies
            .Where(tally => Choices[tally.Arm].WouldAccept([], player))
            .OrderByDescending(tally => tally.Mean),
    ];

    protected virtual int[] Match(Preferences market) => [.. DeferredAcceptance.PlayerOptimal(market)];

    protected virtual bool IsSettled(Tally[][] lists, int[] matching) =>
        Players.All(player => IsClearDownTo(lists[player], matching[player]));

    // A union bound over players, arms and counts, so that it holds whenever the platform looks.
    protected virtual double Radius(int count)
    {
        double events = 4.0 * Rules.PlayerCount * Rules.ArmCount * count * count;
        return Rules.NoiseScale * Math.Sqrt(2 * Math.Log(events / Rules.Options.Number("delta")) / count);
    }

    // Deferred acceptance reads a list only down to the player's own arm.
    protected virtual bool IsClearDownTo(Tally[] list, int ownArm)
    {
        for (int place = 0; place < list.Length; place++)
        {
            Tally better = list[place];
            if (!list.Skip(place + 1).All(worse => AreApart(better, worse)))
            {
                return false;
            }

            if (better.Arm == ownArm)
            {
                break;
            }
        }

        return true;
    }

    private bool AreApart(Tally better, Tally worse) =>
        better.Count > 0 && worse.Count > 0 && better.Mean - Radius(better.Count) > worse.Mean + Radius(worse.Count);
}
