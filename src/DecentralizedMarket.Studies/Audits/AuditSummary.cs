using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>An audit in words, the same for the terminal and for the report.</summary>
internal sealed class AuditSummary(AuditResult audit)
{
    private readonly Market market = audit.Scenario.Market;
    private readonly ScenarioWriter writer = new(audit.Scenario);

    public string Heading =>
        $"Audit of {audit.Scenario.Protocol.Name}: " +
        $"{Words.Count(audit.Tried + audit.ArmsTried, "deviation")} tried, each on " +
        $"{audit.Scenario.Runs:N0} paired runs of {Words.Count(audit.Scenario.Horizon, "round")}. " +
        (audit.Findings.IsEmpty ? "" : "The best of each kind, measured again on fresh seeds:");

    /// <summary>A leading &gt; marks a column of numbers.</summary>
    public static string[] Columns =>
        ["player", "deviation", "final arm", ">reward gain", ">95% interval", $">at {Audit.HorizonFactor} T",
            $">at {Audit.HorizonFactor * Audit.HorizonFactor} T", "growth", ">others' gain"];

    /// <summary>The finds first, then the rest, each by falling gain.</summary>
    public IEnumerable<Finding> Ordered =>
        audit.Findings.OrderByDescending(finding => finding.IsFind).ThenByDescending(finding => finding.Gain.Mean);

    public IEnumerable<string[]> Rows => Ordered.Select(finding => new[]
    {
        Who(finding),
        What(finding),
        FinalArm(finding),
        Words.Amount(finding.Gain.Mean),
        finding.Gain.HasNoSpread
            ? $"same in all {finding.Fresh.Runs} runs"
            : $"{Words.Amount(finding.Gain.Low)} to {Words.Amount(finding.Gain.High)}",
        finding.Longer is { } longer ? Words.Amount(longer.Gain(finding.Group).Mean) : "",
        finding.ByHorizon is [.., var longest] ? Words.Amount(longest.Gain(finding.Group).Mean) : "",
        finding.Growth is { } growth ? Words.Of(growth) : "",
        Words.Amount(finding.Fresh.OthersGain),
    });

    public IEnumerable<string> Conclusions
    {
        get
        {
            List<string> lines = [];
            if (!audit.Findings.IsEmpty)
            {
                lines.AddRange(OfPlayers());
            }

            lines.AddRange(OfUnfinished());
            if (audit.ArmsTried > 0)
            {
                lines.AddRange(OfArms());
            }

            lines.AddRange(audit.Untried.GroupBy(each => each.Reason, each => each.Kind)
                .Select(alike => $"Not tried: {string.Join(", ", alike)}. Each {alike.Key}."));
            if (audit.Scenario.Protocol.Stops)
            {
                lines.Add(StoppedRuns.Caveat);
            }

            return lines;
        }
    }

    public string? Caveat => audit.Unsettled.IsEmpty
        ? null
        : "under honest play "
            + $"{UserText.Clip(string.Join(", ", audit.Unsettled.Select(player => market.PlayerNames[player])))} did "
            + "not settle, so no better final arm could be found there; `dmarket run` says why";

    public string Who(Finding finding) =>
        string.Join(" + ", finding.Group.Select(player => market.PlayerNames[player]));

    public string What(Finding finding)
    {
        bool isMixed = finding.Candidate.Kind is MixedCandidates.Combination or MixedCandidates.Switching;
        IEnumerable<string> parts = finding.Candidate.Deviations.Select(deviation => string.Join(' ', new[]
        {
            finding.Group.Length > 1 ? $"{market.PlayerNames[deviation.Player]}:" : "",
            isMixed ? deviation.Kind.Name : "",
            string.Join(", ", writer.Options(
                [.. deviation.Kind.Options.Where(option => deviation.Options.Has(option.Name))], deviation.Options)),
            deviation.Window.From > 1 ? $"from round {deviation.Window.From:N0}" : "",
            deviation.Window.To < int.MaxValue ? $"to round {deviation.Window.To:N0}" : "",
        }.Where(part => part.Length > 0)).TrimEnd(':'));
        return isMixed
            ? UserText.Clip(string.Join(" + ", parts), 100)
            : UserText.Clip($"{finding.Candidate.Kind} {string.Join("; ", parts)}".TrimEnd(), 70);
    }

    private IEnumerable<string> OfPlayers()
    {
        yield return $"A better final arm: {List(finding => finding.ImprovesArm, audit.NoBetterArm)}";
        if (audit.Findings.Any(finding => finding.ImprovesArmSoFar))
        {
            yield return $"A better arm so far, in runs that may still change: {List(each => each.ImprovesArmSoFar)}";
            Finding first = Ordered.First(finding => finding.ImprovesArmSoFar);
            if ((first.Settled ?? first.Longer ?? first.Fresh).Open is { } open)
            {
                yield return $"At the longest horizon tried, {new Judge(first.Reproduction).WhyOpen(open)}.";
            }
        }

        yield return $"A gain in cumulative reward: {List(finding => finding.Gains, audit.NoGain)}";
        if (audit.Findings.Any(finding => finding.Gains))
        {
            yield return $"A lasting gain: {List(each => each.Growth == GainGrowth.Lasting, audit.NoLastingGain)}";
        }

        if (audit.Findings.Any(finding => finding.Growth == GainGrowth.Undecided))
        {
            yield return $"A gain that may or may not last: {List(finding => finding.Growth == GainGrowth.Undecided)}";
        }

        if (audit.MixedTried > 0)
        {
            yield return $"Of those tried, {audit.MixedTried:N0} combined the best kinds or switched in time. They are "
                + "listed only where they beat every single kind.";
        }
    }

    private IEnumerable<string> OfUnfinished()
    {
        if (audit.Failed > 0)
        {
            yield return $"A participant threw under {Words.Count(audit.Failed, "more deviation")}.";
        }

        if (!audit.Leads.IsEmpty)
        {
            IEnumerable<string> leads = audit.Leads.Select(lead =>
                string.Join(", ", lead.Candidate.Deviations.Select(writer.Write)));
            yield return $"Promising, but not yet measured again: {UserText.Clip(string.Join("; ", leads), 600)}.";
        }

        if (audit.ArmsUndecided > 0)
        {
            yield return $"Undecided: {Words.Count(audit.ArmsUndecided, "arm")} did better by a misreport, in runs "
                + "that may still change.";
        }
    }

    private IEnumerable<string> OfArms()
    {
        string Names(ImmutableArray<int> players) =>
            UserText.Clip($"[{string.Join(", ", players.Select(player => market.PlayerNames[player]))}]");

        return audit.ArmFindings
            .Select(find => $"Better final players for an arm: {Names(find.Honest)} to {Names(find.Deviating)} by "
                + $"{UserText.Clip(writer.Write(find.Misreport), 200)}.")
            .DefaultIfEmpty(
                $"Better final players for an arm: none found among {audit.ArmsTried:N0} misreports tried.");
    }

    private string List(Func<Finding, bool> applies, SearchVerdict verdict = SearchVerdict.Broken)
    {
        IEnumerable<string> found = Ordered.Where(applies).GroupBy(Who)
            .Select(each => $"{each.Key} by {string.Join(", ", each.Select(one => one.Candidate.Kind).Distinct())}");
        return verdict switch
        {
            SearchVerdict.Broken => $"{UserText.Clip(string.Join("; ", found), 400)}.",
            SearchVerdict.NoneFound => $"none found among {audit.Tried:N0} tried.",
            SearchVerdict.Undecided => $"undecided among {audit.Tried:N0} tried.",
            _ => "not tested.",
        };
    }

    private string FinalArm(Finding finding)
    {
        ArmOutcome outcome = finding.OutcomeOf(finding.Group);
        int runs = finding.Fresh.Outcomes(finding.Group)
            .Count(each => each == outcome || (each >= ArmOutcome.BetterSoFar && outcome >= ArmOutcome.BetterSoFar));
        string share = runs == finding.Fresh.Runs ? "" : $" ({runs} of {finding.Fresh.Runs})";
        string move = finding.Group is [int player] && finding.Fresh.FinalArms(player) is (int was, int now)
            ? $": {market.ArmName(was) ?? "none"} to {market.ArmName(now) ?? "none"}"
            : "";
        return share.Insert(0, outcome switch
        {
            _ when finding.ImprovesArmSoFar => "undecided: better so far",
            ArmOutcome.Better or ArmOutcome.BetterSoFar when !finding.ImprovesArm => "better, but not for good",
            ArmOutcome.Better or ArmOutcome.Worse => Words.Of(outcome) + move,
            ArmOutcome.NeverSettles => "never settles",
            ArmOutcome.HonestUnsettled => "none to compare with",
            _ => "same",
        });
    }
}
