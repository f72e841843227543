using System.Globalization;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation;

/// <summary>What makes a scenario impossible to run. Each method gives the problem in words, or null.</summary>
internal static class ScenarioCheck
{
    public const string NoRejoining =
        "nobody joins after leaving for good; for a time away, use kind = crash with from-round and to-round";

    private const string NeedsNoTies =
        "has its guarantee for strict preferences only, and may explore tied arms for ever (ae-ags does not mind ties)";

    private const string NeedsKnownRankings =
        "has its guarantee for arms that know their rankings, and may trust a choice that an arm later regrets "
        + "(two-sided-etgs waits for the arms)";

    public static readonly string TooManyDeviations =
        $"a player may have at most {Scenario.MostDeviationsPerPlayer} deviations";

    public static string? Problem(Scenario scenario, MarketTimeline timeline) =>
        (scenario is { Changes.IsEmpty: false, ChangeGenerator: not null }
            ? "changes are listed or drawn, and not both"
            : null)
        ?? Problem(timeline, scenario.Rewards)
        ?? WindowProblem(scenario)
        ?? (scenario.ArmLearning.Confidence is null or (>= 0 and <= ArmLearning.GreatestConfidence)
            ? null
            : "the confidence of arms that learn must be 0 or more")
        ?? Problem(scenario, timeline.In(1));

    /// <summary>Why a scenario that a search or an edit has put together could not be saved and run, or null.</summary>
    public static string? ProblemAsFile(Scenario scenario) => Problem(scenario, scenario.UncheckedTimelineOf(0))
        ?? (JoinAfterLeaving(scenario.Faults) is null ? null : NoRejoining);

    public static string? Problem(MarketTimeline timeline, Rewards rewards) =>
        timeline.Problem?.Text ?? First(timeline.Markets, market => Problem(rewards, market) ?? market.TieProblem);

    public static string? WindowProblem(Scenario scenario) =>
        scenario.Protocol.Options.Contains(Option.SampleWindow)
        && scenario.ResolvedOptions.CountIfGiven(Option.SampleWindow.Name) is { } window
        && window < scenario.Horizon
        && (long)window * scenario.Market.PlayerCount > SlidingWindow.MostSamples
            ? $"players times window is past the limit of {SlidingWindow.MostSamples:N0}"
            : null;

    private static string? Problem(Scenario scenario, Market market) =>
        (scenario.Horizon is < 1 or > Scenario.LongestHorizon
            ? $"the horizon must be from 1 to {Scenario.LongestHorizon}"
            : null)
        ?? Declarations.ProblemOf(scenario.Protocol)
        ?? Problem(scenario.Protocol, market)
        ?? scenario.Graph?.Problem(market)
        ?? (ExcessDeviation(scenario.Deviations) is null ? null : TooManyDeviations)
        ?? First(scenario.Deviations, deviation => Problem(deviation, scenario.Protocol, market))
        ?? First(scenario.ArmMisreports, misreport => Problem(misreport, market))
        ?? (scenario.ArmDeviations.CountBy(each => each.Arm).Any(arm => arm.Value > Scenario.MostDeviationsPerPlayer)
            ? $"an arm may have at most {Scenario.MostDeviationsPerPlayer} deviations"
            : null)
        ?? First(scenario.ArmDeviations, deviation => Problem(deviation, market))
        ?? First(scenario.Faults, fault => Problem(fault, scenario.Protocol, market));

    /// <summary>
    /// Why the protocol's guarantee is lost, in a sentence that names it. Fresh markets are judged by a sample.
    /// Without <paramref name="ofModel"/>, ties and arms that learn are no reason.
    /// </summary>
    public static string? Warning(Scenario scenario, bool ofModel = true)
    {
        const int MostMarkets = 100;
        const int MostPairsInAll = 20_000;
        Protocol protocol = scenario.Protocol;
        int affordable =
            Math.Clamp(MostPairsInAll / (scenario.Market.PlayerCount * scenario.Market.ArmCount), 1, MostMarkets);
        int sampled = scenario.MarketForRun is null ? 1 : Math.Min(scenario.Runs, affordable);
        string? WarningOf(MarketTimeline timeline)
        {
            Preferences first = timeline.In(1).Preferences;
            if (protocol.Refusal(first) is not null)
            {
                return null;
            }

            if (ofModel && !protocol.AllowsTies && timeline.HasTies)
            {
                return NeedsNoTies;
            }

            if (ofModel && !protocol.AllowsLearningArms && first.HasLearningArms)
            {
                return NeedsKnownRankings;
            }

            return WarningOfRewards(protocol, scenario.Rewards.Kind) ?? protocol.Warning(first);
        }

        string[] warnings =
            [.. Enumerable.Range(0, sampled).Select(scenario.UncheckedTimelineOf).Select(WarningOf).OfType<string>()];
        string share = sampled > 1 ? $" (in {warnings.Length} of the first {sampled} runs' markets)" : "";
        return warnings.Length == 0 ? null : $"{protocol.Name} {warnings[0]}{share}";
    }

    public static string? WarningOfRewards(Protocol protocol, RewardKind kind) =>
        protocol.Rewards.HasFlag(Enum.Parse<RewardKinds>(kind.ToString()))
            ? null
            : $"is not meant for rewards.kind = {kind.ToString().ToLowerInvariant()}";

    /// <summary>The place of a join that comes after the same participant has gone for good.</summary>
    public static int? JoinAfterLeaving(ImmutableArray<Fault> faults)
    {
        static int Start(Fault fault) => Math.Max(fault.Window.From, fault.Rounds.Min);

        ILookup<Party, int> departures = faults.OfType<Outage>()
            .Where(fault => fault.Effects.HasFlag(OutageEffects.Ends)).ToLookup(fault => fault.Who, Start);
        return faults.Index().Where(each => each.Item is Outage { Effects: OutageEffects.Arrives } join
                && departures[join.Who].Any(round => round <= Start(join)))
            .Select(each => (int?)each.Index).FirstOrDefault();
    }

    /// <summary>The place of the first deviation that takes its player past the limit.</summary>
    public static int? ExcessDeviation(ImmutableArray<Deviation> deviations) => deviations.Index()
        .GroupBy(each => each.Item.Player, each => (int?)each.Index)
        .Min(own => own.ElementAtOrDefault(Scenario.MostDeviationsPerPlayer));

    public static string? Problem(Rewards rewards, Market market)
    {
        if (rewards.Sigma is not (>= 0 and <= Rewards.GreatestSigma))
        {
            return $"sigma must be from 0 to {Rewards.GreatestSigma:0e0}";
        }

        IEnumerable<(string Owner, double Mean, string Other)> greatest = rewards.Kind != RewardKind.Bernoulli ? [] :
        [
            .. from player in Enumerable.Range(0, market.PlayerCount)
               from arm in market.Preferences.Rankings[player].Order.Take(1)
               select (market.PlayerNames[player], market.Mean(player, arm), market.ArmNames[arm]),
            .. from arm in market.LearningArms
               from player in market.RankingOf(Party.Arm(arm))!.Order.Take(1)
               select (market.ArmNames[arm], market.ArmMean(arm, player), market.PlayerNames[player]),
        ];
        return First(greatest, each => each.Mean <= 1 ? null : string.Create(
            CultureInfo.InvariantCulture,
            $"a Bernoulli mean is at most 1, but {each.Owner} has {each.Mean} for {each.Other}"));
    }

    public static string? Problem(Protocol protocol, Market market)
    {
        if (protocol.Refusal(market.Preferences) is not { } need)
        {
            return null;
        }

        Protocol[] fitting = [.. BuiltInProtocols.All.Where(other => other.Refusal(market.Preferences) is null)];
        string[] own = [.. fitting.Where(other => other.Basis == Basis.Own).Select(other => other.Name)];
        return $"{protocol.Name} {need}. This market fits {fitting[0].Name}"
            + (market.Preferences.IsResponsive ? "" : $", and our own {string.Join(" and ", own)}");
    }

    public static string? Problem(Deviation deviation, Protocol protocol, Market market)
    {
        if ((uint)deviation.Player >= market.PlayerCount)
        {
            return $"there is no player {deviation.Player} to deviate";
        }

        if (deviation.Kind.NeedsBeliefs && !protocol.PlayersActOnBeliefs)
        {
            return $"{deviation.Kind.Name} changes what a player believes, which the players of {protocol.Name} do not "
                + "allow";
        }

        OptionValues values = deviation.Options.Resolve(deviation.Kind.Options);
        IEnumerable<int> named = deviation.Kind.Options.Where(option => values.Has(option.Name))
            .SelectMany(option => option.Kind switch
        {
            OptionKind.Arm => [values.Arm(option.Name)],
            OptionKind.Arms => values.Arms(option.Name),
            _ => [],
        });
        Ranking takes = market.Preferences.Rankings[deviation.Player];
        return First(named, arm => takes.Lists(arm)
            ? null
            : $"{market.PlayerNames[deviation.Player]} would not take " +
              $"{market.ArmNames.ElementAtOrDefault(arm) ?? $"arm {arm}"}, and never proposes to such an arm");
    }

    public static string? Problem(ArmMisreport misreport, Market market) => misreport switch
    {
        _ when (uint)misreport.Arm >= market.ArmCount => $"there is no arm {misreport.Arm} to misreport",
        { Ranking: null, Capacity: null } => "an arm's misreport needs a ranking, a capacity or both",
        _ when misreport.Capacity > market.StatedChoices[misreport.Arm].Capacity =>
            $"{market.ArmNames[misreport.Arm]} can only understate its capacity of " +
                $"{market.StatedChoices[misreport.Arm].Capacity}",
        _ when misreport.ChoiceIn(market) is null =>
            $"{market.ArmNames[misreport.Arm]} has no plain ranking, so its misreport must give one",
        _ => null,
    };

    public static string? Problem(ArmDeviation deviation, Market market) => (uint)deviation.Arm >= market.ArmCount
        ? $"there is no arm {deviation.Arm} to deviate"
        : null;

    // A misspelt name would strike nothing, and the protocol would seem to survive it.
    public static string? Problem(Fault fault, Protocol protocol, Market market) => fault.Filter switch
    {
        { Name: { } name } when MessageTable.Of(protocol).Find(name) is null =>
            $"a {fault.Kind} fault names the message '{name}', which {protocol.Name} does not declare",
        { Name: not null, Kind: not (null or MessageKind.Custom) } =>
            $"a {fault.Kind} fault names both a built-in kind of message and a custom one",
        _ => fault.Problem(market),
    };

    private static string? First<T>(IEnumerable<T> items, Func<T, string?> problem) =>
        items.Select(problem).FirstOrDefault(found => found is not null);
}
