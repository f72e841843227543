using System.CommandLine;
using DecentralizedMarket.Cli.Options;
using DecentralizedMarket.Cli.Views;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Cli.Verbs;

internal sealed class AuditVerb : Verb
{
    private const string NoBetterArm = Refutation.NoBetterArm;
    private const string NoGain = "no-gain";
    private const string NoLastingGain = Refutation.NoLastingGain;

    private static readonly string[] Searches = [MixedCandidates.Combination, MixedCandidates.Switching, ArmAudit.Kind];

    private readonly ScenarioOptions input;
    private readonly Option<string[]> players;
    private readonly Option<string[]> coalition;
    private readonly Option<string[]> kinds;
    private readonly Option<int?> tries;
    private readonly Option<string[]> expect;
    private readonly Option<string?> folder;
    private readonly Option<bool> json;
    private readonly Option<bool> compact;
    private readonly RunnerOptions runner;

    public AuditVerb()
        : base(
            "audit",
            "Look for a deviation that pays, in the final arm or in cumulative reward",
            "dmarket audit market.conf --player ann",
            "dmarket audit market.conf --kinds misreport --expect no-better-arm")
    {
        input = new ScenarioOptions(this);
        players = this.AddTexts("--player", "NAME", "Audit only this player; may be repeated");
        coalition = this.AddTexts("--coalition", "ann,bob", "Audit these players deviating together");
        kinds = this.AddTexts("--kinds", "a,b", $"Try only these kinds of deviation, or {string.Join(", ", Searches)}");
        tries = this.AddCount(
            "--tries",
            1,
            100_000,
            $"The most deviations of one kind to try per player [default: {Audit.DefaultMostPerKind}]");
        expect = this.AddWords(
            "--expect", [NoBetterArm, NoGain, NoLastingGain], "Exit with status 1 if a find contradicts this");
        folder =
            this.AddText("--out", "DIR", "Write report.html, audit.json and a scenario for each find to this folder");
        json = this.AddJson();
        compact = this.AddSwitch(
            "--compact", "Leave othersGain and scenario, which grow with the market, out of the JSON");
        runner = new RunnerOptions(this, Workload.Bulk, input.Catalog);
    }

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        bool isCompact = parsed.GetValue(compact);
        bool writesJson = parsed.GetValue(json) || parsed.GetValue(folder) is not null;
        if (isCompact && !writesJson)
        {
            throw new InputException("--compact needs --json or --out DIR");
        }

        Scenario scenario = input.Read(parsed);
        ImmutableArray<int>[] groups = Groups(parsed, scenario.Market);
        string[] asked = Flags.SplitAtCommas(parsed.GetValue(kinds));
        DeviationKind[] tried = input.Catalog.Deviations(parsed, asked, Searches);
        bool isOfAll = (parsed.GetValue(players) ?? []).Length + (parsed.GetValue(coalition) ?? []).Length == 0;
        AuditFolder? output = parsed.GetValue(folder) is { } path ? new AuditFolder(path) : null;
        using IRunner machines = runner.Create(parsed);
        runner.SuggestLeaping(parsed, [scenario], times: 10 * groups.Length * tried.Length);
        AuditResult audit = Terminal.WithProgress("audit", report => new Audit(scenario, machines)
        {
            Groups = asked is [ArmAudit.Kind] ? [] : groups,
            Kinds = tried,
            TriesCombinations = asked is [] || asked.Contains(MixedCandidates.Combination),
            TriesSwitching = asked is [] || asked.Contains(MixedCandidates.Switching),
            TriesArms = (asked is [] && isOfAll) || asked.Contains(ArmAudit.Kind),
            MostPerKind = parsed.GetValue(tries) ?? Audit.DefaultMostPerKind,
            KeepsEveryGain = writesJson && !isCompact,
            Progress = report,
        }.Search(cancellation));

        var summary = new AuditSummary(audit);
        if (summary.Caveat is { } caveat)
        {
            Logging.Warn(caveat);
        }

        if (parsed.GetValue(json))
        {
            SearchView.Show([summary.Heading, .. summary.Conclusions], isJson: true, audit.IsInterrupted);
            Terminal.Json(AuditJson.Of(audit, isCompact));
        }
        else
        {
            Print(summary, audit, parsed,
                find => ScenarioOptions.WatchFlags(find, scenario, null, machines, cancellation));
        }

        if (output is not null)
        {
            Terminal.Remark($"Wrote {output.Write(audit, isCompact)}.");
        }

        string[] expected = parsed.GetValue(expect) ?? [];
        SearchVerdict VerdictOn(string claim) => claim switch
        {
            NoBetterArm => audit.NoBetterArm,
            NoGain => audit.NoGain,
            _ => audit.NoLastingGain,
        };

        bool isContradicted = expected.Any(claim => VerdictOn(claim) == SearchVerdict.Broken);
        int status = SearchView.End(isContradicted, audit.Failures, cancellation);
        string? open = expected.FirstOrDefault(claim => VerdictOn(claim) != SearchVerdict.NoneFound);
        return status == ExitStatus.Done && open is not null ? throw new InputException(WhyOpen(audit, open)) : status;
    }

    private static string WhyOpen(AuditResult audit, string claim)
    {
        if (audit.Findings.IsEmpty)
        {
            return "--expect speaks of players, and no player's deviation was tried";
        }

        if (audit.IsPartlyTried)
        {
            return $"{claim} is undecided, since a player never read the means of its false `beliefs`";
        }

        if (claim == NoLastingGain)
        {
            return $"{claim} is undecided, since a gain may or may not last; raise the horizon or the runs";
        }

        if (audit.NoBetterArm == SearchVerdict.NotTested)
        {
            return $"{claim} was not tested, since honest play gave no final arm to compare with";
        }

        return audit.Unsettled.IsEmpty
            ? $"{claim} is undecided, since a deviator holds a better arm in runs that may still change"
            : $"{claim} is undecided, since honest play gave some players no final arm to compare with";
    }

    private ImmutableArray<int>[] Groups(ParseResult parsed, Market market)
    {
        var names = new PartyNames(market);
        int[] Named(Option<string[]> flag) => [.. (parsed.GetValue(flag) ?? [])
            .SelectMany(
                text => market.PlayerNames.Contains(text) ? [text] : text.Split(',', StringSplitOptions.TrimEntries))
            .Select(name => names
                .Find(name, problem => new InputException($"{flag.Name}: {problem}"), Role.Player)[0].Number)
            .Distinct()];

        return (Named(players), Named(coalition)) switch
        {
            ([], []) => [.. Enumerable.Range(0, market.PlayerCount).Select(player => ImmutableArray.Create(player))],
            (var some, []) => [.. some.Select(player => ImmutableArray.Create(player))],
            ([], var members) => [[.. members]],
            _ => throw new InputException("--player and --coalition do not go together"),
        };
    }

    private void Print(AuditSummary summary, AuditResult audit, ParseResult parsed, Func<Scenario, string[]> watchFlags)
    {
        Terminal.Line(summary.Heading.TrimEnd());
        if (!audit.Findings.IsEmpty)
        {
            Terminal.Table(AuditSummary.Columns, summary.Rows);
        }

        foreach (string conclusion in summary.Conclusions)
        {
            Terminal.Line(conclusion);
        }

        Scenario[] finds =
        [
            .. summary.Ordered.Where(each => each.IsFind).Take(Terminal.MostRows).Select(each => each.Reproduction),
            .. audit.ArmFindings.Take(Terminal.MostRows).Select(each => each.Reproduction),
        ];
        if (finds.Length > 0)
        {
            Terminal.Line();
            Terminal.Line("To reproduce each find (without the deviation, the same command gives honest play):");
            Terminal.Commands([.. finds.Select(find => Command(parsed, "run", find, runner.Arguments(parsed)))]);
        }

        if (finds.Length > 0 && !audit.IsInterrupted)
        {
            Terminal.Line("To watch each, from the first round that the deviation changes:");
            Terminal.Commands([.. finds.Select(find => Command(parsed, "watch", find, watchFlags(find)))]);
        }
    }

    private string Command(ParseResult parsed, string verb, Scenario again, string[] flags)
    {
        string deviations = string.Join(", ", new ScenarioWriter(again).AllDeviations());
        string[] rewardSeed = again.Rewards.Seed is { } seed ? [$"rewards.seed={seed}"] : [];
        return input.Command(
            parsed,
            verb,
            [$"runs={again.Runs}", $"seed={again.Seed}", .. rewardSeed, $"deviations=[{deviations}]"],
            flags);
    }
}
