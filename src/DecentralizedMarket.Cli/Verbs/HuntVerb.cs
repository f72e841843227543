using System.CommandLine;
using System.Text.Json.Nodes;
using DecentralizedMarket.Cli.Options;
using DecentralizedMarket.Cli.Views;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Hocon.Files;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Results;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Cli.Verbs;

internal sealed class HuntVerb : Verb
{
    private const string Heading = "# Found by dmarket hunt.";

    private readonly ScenarioOptions input;
    private readonly Option<int?> budget;
    private readonly Option<string[]> kinds;
    private readonly Option<string[]> monitors;
    private readonly Option<double?> delta;
    private readonly Option<string?> output;
    private readonly Option<bool> json;
    private readonly RunnerOptions runner;

    public HuntVerb()
        : base("hunt", "Search for faults that violate a monitor, and shrink them to the cause",
            "dmarket hunt market.conf --protocol oda --out found.conf")
    {
        input = new ScenarioOptions(this);
        budget = this.AddCount(
            "--budget",
            1,
            Scenario.MostRuns,
            $"How many schedules to try; shrinking is extra [default: {Hunt.DefaultBudget}]");
        string onRequest = string.Join(", ", FaultKind.Names.Except(Hunt.DefaultKinds));
        kinds = this.AddWords("--kinds", FaultKind.Names, $"The faults to use, by default all but {onRequest}");
        monitors = this.AddTexts(
            "--monitor", "NAME", $"Hunt only this monitor, or {Refutation.RegretFlattens}; may be repeated");
        delta = this.AddDelta();
        output = this.AddText("--out", "FILE", "Write what is found as a scenario");
        json = this.AddJson();
        runner = new RunnerOptions(this, Workload.Bulk, input.Catalog);
    }

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        Scenario scenario = input.Read(parsed);
        string? path = parsed.GetValue(output);
        if (path is not null)
        {
            OutputFile.Check(path, Path.GetFullPath(path) == Path.GetFullPath(input.File(parsed)) ? null : Heading);
        }

        if (!scenario.Faults.IsEmpty)
        {
            Logging.Warn("a hunt starts from no faults, so the scenario's own are left out");
        }

        bool isOfRegret = parsed.GetValue(monitors)?.Contains(Refutation.RegretFlattens) == true;
        if (!scenario.Commits() && !scenario.Protocol.Stops && !isOfRegret)
        {
            Logging.Warn(
                $"{scenario.Protocol.Name} never commits, so it can miss its target without violating reaches-target, "
                + $"and a hunt says little; --monitor {Refutation.RegretFlattens} judges it by its regret, and "
                + "`dmarket tolerance` counts the runs that do not recover");
        }

        using IRunner machines = runner.Create(parsed);
        runner.SuggestLeaping(
            parsed, [scenario with { Runs = 1, Faults = [] }], parsed.GetValue(budget) ?? Hunt.DefaultBudget);
        HuntResult result = Terminal.WithProgress("hunt", report => new Hunt(scenario, machines)
        {
            Budget = parsed.GetValue(budget) ?? Hunt.DefaultBudget,
            Kinds = parsed.GetValue(kinds) is { Length: > 0 } some ? some : Hunt.DefaultKinds,
            Monitors = parsed.GetValue(monitors) ?? [],
            Delta = parsed.GetValue(delta),
            Progress = report,
        }.Search(cancellation));

        Scenario? find = result.Counterexample?.Scenario ?? result.Search.Failure?.Scenario;
        string[] faults = find is null ? [] : [.. find.Faults.Select(new ScenarioWriter(find).Write)];
        SearchView.Show(Lines(result, faults), parsed.GetValue(json), result.Search.IsInterrupted);
        List<(string Verb, string[] Flags)> uses = [];
        if (find is not null)
        {
            uses.Add(HowToConfirm(parsed, result, machines));
            if (!result.Search.IsInterrupted && !find.Faults.IsEmpty)
            {
                uses.Add(("watch", ScenarioOptions.WatchFlags(find, scenario, who: null, machines, cancellation)));
            }
        }

        // The command names the file only once that is written. Until then it carries the find itself.
        List<string> overrides = ["runs=1", $"faults=[{string.Join(", ", faults)}]"];
        if (find is not null && (find.Seed, find.Horizon) != (scenario.Seed, scenario.Horizon))
        {
            overrides.AddRange([$"seed={find.Seed}", $"horizon={find.Horizon}"]);
            if (find.Rewards.Seed is { } seed)
            {
                overrides.Add($"rewards.seed={seed}");
            }
        }

        string[] commands = [.. uses.Select(use => input.Command(parsed, use.Verb, [.. overrides], use.Flags))];
        try
        {
            if (find is not null && path is not null)
            {
                string comment = $"{Heading} `dmarket {uses[0].Verb} FILE {string.Join(' ', uses[0].Flags)}` shows it.";
                OutputFile.Write(path, $"{UserText.Escape(comment)}\n{ScenarioFile.Write(find)}");
                commands = [.. uses.Select(use => input.Command(parsed, use.Verb, path, use.Flags))];
            }
        }
        finally
        {
            if (parsed.GetValue(json))
            {
                Terminal.Json(Json(result, find, faults, commands));
            }
            else if (commands is not [])
            {
                Terminal.Line(commands.Length > 1 ? "To see it, and to watch it:" : "To see it:");
                Terminal.Commands(commands);
            }
        }

        return SearchView.End(result.Search, cancellation);
    }

    private static JsonObject Json(HuntResult result, Scenario? find, string[] faults, string[] commands) =>
        new JsonObject
        {
            ["verdict"] = Words.Of(result.Verdict),
            ["summary"] = Lines(result, faults).First(),
            ["hunted"] = ResultJson.List(result.Hunted.Select(name => (JsonNode)name)),
            ["searched"] = result.Searched,
            ["undecided"] = result.Undecided,
            ["violation"] = result.Counterexample is { } found
                ? ResultJson.Of(found.Violation, found.Scenario.Market)
                : null,
            ["account"] = ResultJson.List((result.Counterexample?.Account ?? []).Select(line => (JsonNode)line)),
            ["faults"] = ResultJson.List(faults.Select(fault => (JsonNode)fault)),
            ["scenario"] = find is null ? null : ScenarioFile.Write(find),
            ["command"] = commands.FirstOrDefault(),
            ["watchCommand"] = commands.ElementAtOrDefault(1),
        }.WithCounts(result.Search);

    private static List<string> Lines(HuntResult result, string[] faults)
    {
        string schedules = Words.Count(result.Searched, "schedule");
        if (result.Counterexample is not { Violation: var violation } found)
        {
            string against = $"{schedules} tried against {string.Join(", ", result.Hunted)}";
            return result.Verdict switch
            {
                SearchVerdict.Broken => ["Broken: a participant throws."],
                SearchVerdict.NoneFound => [$"None found among {against}.", .. SearchView.Caveats(result.Search)],
                SearchVerdict.Undecided => [$"Undecided after {against}.", .. SearchView.Caveats(result.Search)],
                _ => ["Not tested: no schedule was tried."],
            };
        }

        List<string> lines = [$"Violated: {violation.Name}, round {violation.Round:N0}: {violation.What}."];
        lines.AddRange(found.Account.Skip(1).Select(line => $"  {line}"));
        lines.Add($"It took {schedules}, and {found.ShrinkingRuns:N0} more shrank it to "
            + $"{Words.Count(faults.Length, "fault")}:");
        lines.AddRange(faults.Select(fault => $"  {fault}"));
        if (found.Scenario.Faults.Any(fault => fault is Outage outage && outage.Effects.HasFlag(OutageEffects.Ends)))
        {
            lines.Add("Somebody is gone for good. Such outages are tried last, and only with the kind `leave`.");
        }

        return lines;
    }

    // One run cannot confirm what took further runs to show.
    private (string Verb, string[] Flags) HowToConfirm(ParseResult parsed, HuntResult result, IRunner machines) =>
        result.Search.Breach is { TookFurtherRuns: true, Violation.Name: var claim }
            ? ("refute",
                ["--claim", claim, "--engine", machines.Leaps ? "leap" : "direct", .. Flags.Given(parsed, delta)])
            : ("run", ["--check", .. runner.Arguments(parsed)]);
}
