using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Results;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>What <c>dmarket audit --json</c> prints: one entry for each finding and member.</summary>
internal static class AuditJson
{
    /// <summary>The document to serialize. Its findings are made one by one as they are written.</summary>
    /// <param name="audit">One that kept every gain, unless the form is compact.</param>
    /// <param name="isCompact">Leaves out the two fields that grow with the market: othersGain and scenario.</param>
    public static object Of(AuditResult audit, bool isCompact) => new
    {
        protocol = audit.Scenario.Protocol.Name,
        horizon = audit.Scenario.Horizon,
        runs = audit.Scenario.Runs,
        tried = audit.Tried,
        verdicts = new Dictionary<string, string>
        {
            ["no-better-arm"] = Words.Of(audit.NoBetterArm),
            ["no-gain"] = Words.Of(audit.NoGain),
            ["no-lasting-gain"] = Words.Of(audit.NoLastingGain),
        },
        undecided = audit.Findings.Count(each => each.ImprovesArmSoFar || each.Growth == GainGrowth.Undecided),
        interrupted = audit.IsInterrupted,
        failed = audit.Failed,
        failures = audit.Failures.Select(each => each.Account),
        leaps = audit.Leaps,
        untried = audit.Untried.Select(each => new { kind = each.Kind, reason = each.Reason }),
        armsTried = audit.ArmsTried,
        armsUndecided = audit.ArmsUndecided,
        armFindings = audit.ArmFindings.Select(find => Of(find, isCompact)),
        confidenceLevel = Interval.Level,
        unsettledWhenHonest = Names(audit.Scenario.Market, audit.Unsettled),
        findings = audit.Findings.SelectMany(
            finding => finding.Group.Select(player => Of(finding, player, audit.Tried, isCompact))),
    };

    private static JsonObject Of(Finding finding, int player, int tried, bool isCompact)
    {
        Market market = finding.Reproduction.Market;
        var writer = new ScenarioWriter(finding.Reproduction);
        (int? honestArm, int? arm) = finding.Fresh.FinalArms(player);
        ArmOutcome[] outcomes = [.. finding.Fresh.Outcomes([player])];
        var entry = new JsonObject
        {
            ["player"] = market.PlayerNames[player],
            ["kind"] = finding.Candidate.Kind,
            ["deviations"] = ResultJson.List(
                finding.Candidate.Deviations.Select(deviation => (JsonNode)writer.Write(deviation))),
            ["rewardGain"] = finding.GainOf([player]).Mean,
            ["rewardGainInterval"] = Of(finding.GainOf([player])),
            ["gains"] = finding.GainOf([player]).IsAboveZero,
            ["finalArmImproved"] = finding.ImprovesArmOf([player]),
            ["finalArmUndecided"] = finding.ImprovesArmSoFar,
            ["finalArm"] = new JsonObject
            {
                ["outcome"] = Words.Of(finding.OutcomeOf([player])),
                ["honest"] = honestArm is { } was ? market.ArmName(was) : null,
                ["deviating"] = arm is { } now ? market.ArmName(now) : null,
                ["runs"] = new JsonObject(Enum.GetValues<ArmOutcome>().Select(outcome =>
                    KeyValuePair.Create(Words.Of(outcome), (JsonNode?)outcomes.Count(each => each == outcome)))),
            },
            ["search"] = new JsonObject
            {
                ["rewardGain"] = finding.Search.Gain([player]).Mean,
                ["rewardGainInterval"] = Of(Interval.Of(finding.Search.Gain([player]), tried)),
            },
            ["longer"] = finding.Longer is { } longer
                ? new JsonObject
                {
                    ["horizon"] = longer.Horizon,
                    ["rewardGain"] = longer.Gain([player]).Mean,
                    ["grows"] = finding.Grows,
                }
                : null,
            ["runs"] = finding.Fresh.Runs,
            ["growth"] = finding.Growth is { } growth ? Words.Of(growth) : null,
            ["horizons"] = ResultJson.List((finding.ByHorizon ?? []).Select(each => new JsonObject
            {
                ["horizon"] = each.Horizon,
                ["runs"] = each.Runs,
                ["rewardGain"] = each.Gain([player]).Mean,
            })),
            ["othersGain"] = isCompact ? null : new JsonObject(finding.Others.Select(other =>
                KeyValuePair.Create(market.PlayerNames[other], (JsonNode?)finding.Fresh.EveryGain[other]))),
            ["coalition"] = finding.Group.Length == 1 ? null : new JsonObject
            {
                ["players"] = Names(market, finding.Group),
                ["rewardGain"] = finding.Gain.Mean,
                ["rewardGainInterval"] = Of(finding.Gain),
                ["finalArmImproved"] = finding.ImprovesArm,
            },
            ["scenario"] = finding.IsFind && !isCompact ? writer.Write() : null,
        };
        if (isCompact)
        {
            entry.Remove("othersGain");
            entry.Remove("scenario");
        }

        return entry;
    }

    private static JsonObject Of(ArmFinding find, bool isCompact)
    {
        Market market = find.Reproduction.Market;
        var writer = new ScenarioWriter(find.Reproduction);
        return new()
        {
            ["arm"] = market.ArmNames[find.Misreport.Arm],
            ["deviation"] = writer.Write(find.Misreport),
            ["honest"] = Names(market, find.Honest),
            ["deviating"] = Names(market, find.Deviating),
            ["scenario"] = isCompact ? null : writer.Write(),
        };
    }

    private static JsonArray Of(Interval interval) => [interval.Low, interval.High];

    private static JsonArray Names(Market market, IEnumerable<int> players) =>
        ResultJson.List(players.Select(player => (JsonNode)market.PlayerNames[player]));
}
