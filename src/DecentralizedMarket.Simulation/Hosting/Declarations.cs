using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>What a protocol declares about one run. Each member is asked once, here.</summary>
internal sealed class Declarations(Protocol protocol, Rules rules)
{
    public Feedback Feedback { get; } = protocol.Feedback;

    public Knowledge Knowledge { get; } = protocol.Knows(rules.Options);

    public Promises Promises { get; } = protocol.Promises;

    public bool HasActingArms { get; } = protocol.HasActingArms;

    public bool HasActingPlatform { get; } = protocol.HasActingPlatform;

    public bool HasPlatform { get; } = protocol.HasPlatform;

    public bool Stops { get; } = protocol.Stops;

    public Batching Batching { get; } = protocol.Batching;

    public MessageTable Messages { get; } = MessageTable.Of(protocol);

    /// <summary>Null without passes. It has state, so only the run's clock may ask it about rounds.</summary>
    public PassSchedule? Schedule { get; } = protocol.CreateSchedule(rules);

    /// <summary>Tells the rounds of visits, or is null if there are none.</summary>
    public Func<int, bool>? IsVisit { get; } = protocol.VisitRounds(rules);

    /// <summary>What the radius of its players' bounds takes the logarithm of, if it says.</summary>
    public string? TimeInRadius { get; } =
        protocol.Options.Select(option => option.TimeInRadius).FirstOrDefault(time => time is not null);

    /// <summary>The width of bounds that are meant to hold for the whole run, if it says.</summary>
    public double? Width { get; } = protocol.ConfidenceIn(rules.Options, rules.NoiseScale) is { } confidence
        ? Estimates.Width(confidence, rules.Horizon)
        : null;

    /// <summary>Whether its players stop exploring, for good or but for visits.</summary>
    public bool Commits => Promises.HasFlag(Promises.Commits) || IsVisit is not null;

    public bool StampsMessages => Schedule is { StampsMessages: true };

    /// <summary>A market as a protocol's declarations take it.</summary>
    public static TrueMarket TruthOf(Market market) => new(
        market.Preferences,
        [.. Enumerable.Range(0, market.PlayerCount).Select(market.MeanRow)],
        market.PlayerOptimal,
        market.PlayerPessimal,
        Gaps.Least(market, (_, _) => true));

    /// <summary>The longest learning time that a protocol declares for the markets of a run, or null.</summary>
    public static double? LearningTimeOf(Protocol protocol, MarketTimeline timeline, Func<Rules> rules)
    {
        if (!protocol.MayDeclareLearningTime)
        {
            return null;
        }

        string title = $"the learning time of {protocol.Name}";
        double? time = RunFailedException.Guard(
            title, () => timeline.Markets.Max(market => protocol.LearningTime(TruthOf(market), rules())));
        return time is null or >= 0 ? time : throw new RunFailedException($"{title} must be a number from 0 up");
    }

    /// <summary>What is wrong with a protocol whatever its options, in a sentence that names it; or null.</summary>
    public static string? ProblemOf(Protocol protocol)
    {
        var table = MessageTable.Of(protocol);
        bool Involves(Side side) => table.Links.Any(link => link.From == side || link.To == side);

        if (table.Problem is not null)
        {
            return $"{protocol.Name} {table.Problem}";
        }

        if (Involves(Side.Arm) && !protocol.HasActingArms)
        {
            return $"{protocol.Name} has messages from or to arms, so it must override "
                + $"CreateArm({nameof(ArmBriefing)})";
        }

        if (Involves(Side.Platform) && !protocol.HasActingPlatform)
        {
            return $"{protocol.Name} has messages from or to a platform, so it must override "
                + $"CreatePlatform({nameof(PlatformBriefing)})";
        }

        return null;
    }

    /// <summary>Why the schedule does not fit the rest, or null.</summary>
    public string? ProblemOfSchedule()
    {
        bool needsPasses = Stops || HasActingPlatform || Messages.Links.Any(link => link.Carrier == Carrier.Pass);
        if (needsPasses && Schedule is null)
        {
            return $"{protocol.Name} needs passes, in which to send or to stop, so it must override CreateSchedule";
        }

        return Schedule?.MostPasses < 1 ? $"{protocol.Name} must allow at least one pass" : null;
    }
}
