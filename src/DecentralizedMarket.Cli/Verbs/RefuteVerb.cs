using System.CommandLine;
using DecentralizedMarket.Cli.Options;
using DecentralizedMarket.Cli.Views;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Hocon;
using DecentralizedMarket.Hocon.Files;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Reports;

namespace DecentralizedMarket.Cli.Verbs;

internal sealed class RefuteVerb : Verb
{
    private const string Heading = "# Found by dmarket refute.";

    private readonly ScenarioOptions input;
    private readonly ClaimOptions claim;
    private readonly Option<string?> output;
    private readonly Option<bool> json;
    private readonly RunnerOptions runner;

    public RefuteVerb()
        : base(
            "refute",
            "Search markets for a small one that breaks a claim about a protocol",
            "dmarket refute limits.conf --protocol oda --claim within-bound --out find.conf",
            "dmarket refute limits.conf --protocol central-ucb --claim regret-flattens --target player-optimal")
    {
        input = new ScenarioOptions(this, "A scenario whose market.generate gives upper limits, or one market to test");
        claim = new ClaimOptions(this, input.Catalog);
        output = this.AddText("--out", "FILE", "Write a find as a scenario, and a figure beside it as SVG");
        json = this.AddJson();
        runner = new RunnerOptions(this, Workload.Search, input.Catalog);
    }

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        (Scenario Scenario, MarketGenerator?, bool) read = Read(parsed);
        Scenario scenario = read.Scenario;
        string? path = parsed.GetValue(output);
        if (path is not null)
        {
            OutputFile.Check(path, Path.GetFullPath(path) == Path.GetFullPath(input.File(parsed)) ? null : Heading);
            OutputFile.Check(FigureOf(path), "<svg");
        }

        Refutation plan = claim.Create(parsed, read, machines: null, _ => { });
        if (plan.FaultKinds.Count > 0 && !scenario.Faults.IsEmpty)
        {
            Logging.Warn("--faults starts from no faults, so the scenario's own are left out");
        }

        using IRunner machines = runner.Create(parsed, byDefault: plan.MayLeap ? null : "direct");
        RefutationResult result = Terminal.WithProgress(
            "refute", report => claim.Create(parsed, read, machines, report).Search(cancellation));
        var view = new RefutationView(plan, result);
        view.Print(parsed.GetValue(json));
        string[] commands = [];
        try
        {
            if (result.Breach is { } breach && path is not null)
            {
                commands = Write(parsed, scenario, breach, path, machines, cancellation);
            }
            else if (result.Failure is { } failed && path is not null)
            {
                OutputFile.Write(path, $"{Heading} A participant throws.\n{ScenarioFile.Write(failed.Scenario)}");
                commands = [input.Command(parsed, "run", path, EngineFlag(machines))];
            }
        }
        finally
        {
            if (parsed.GetValue(json))
            {
                Terminal.Json(view.Json(commands));
            }
            else if (commands.Length > 0)
            {
                Terminal.Line(commands.Length == 1
                    ? $"Wrote {path}. To see it:"
                    : $"Wrote {path} and {FigureOf(path!)}. To confirm it, to see it and to watch it:");
                Terminal.Commands(commands);
            }
            else if (result.Breach is not null && path is null)
            {
                Terminal.Line("--out FILE writes it as a scenario, with a figure and the command to watch it.");
            }
        }

        return SearchView.End(result, cancellation);
    }

    private static string[] EngineFlag(IRunner machines) => ["--engine", machines.Leaps ? "leap" : "direct"];

    private static string FigureOf(string path) =>
        Path.GetExtension(path).Equals(".svg", StringComparison.OrdinalIgnoreCase)
            ? $"{path}.svg"
            : Path.ChangeExtension(path, ".svg");

    // The market at the limits is only one of those searched, so neither a misfit nor a warning about it counts.
    private (Scenario, MarketGenerator?, bool NamesRewards) Read(ParseResult parsed)
    {
        HoconObject document = input.Document(parsed);
        MarketSource source = input.ReadAndReportMarket(parsed, document);
        List<string> warnings = [];
        Scenario scenario =
            new ScenarioReader(input.Catalog.Load(parsed), warnings.Add)
                .Read(document, source, mustFit: source.Recipe is null);
        string? ofMarket = source.Recipe is null ? null : ScenarioCheck.Warning(scenario);
        warnings.FindAll(warning => warning != ofMarket).ForEach(Logging.Warn);
        Section? rewards = new Section(document, "").Find("rewards")?.AsSection();
        return (scenario, source.Recipe, (rewards?.Find("kind") ?? rewards?.Find("sigma")) is not null);
    }

    private string[] Write(
        ParseResult parsed,
        Scenario given,
        Breach breach,
        string path,
        IRunner machines,
        CancellationToken cancellation)
    {
        string[] flags = claim.Arguments(parsed);
        string[] comments =
        [
            $"{Heading} It breaks {flags[1]}{(machines.Leaps ? ", on the leap engine" : "")}.",
            .. breach.Account.Select(line => $"# {line}"),
        ];
        OutputFile.Write(
            path,
            string.Concat(comments.Select(line => UserText.Escape(line) + "\n"))
                + ScenarioFile.Write(breach.Scenario with { Description = $"A counterexample to {flags[1]}" }));
        if (cancellation.IsCancellationRequested)
        {
            Terminal.Remark($"Wrote {path}.");
            return [];
        }

        OutputFile.Write(FigureOf(path), BreachFigure.Draw(breach, machines, cancellation));
        string[] engine = EngineFlag(machines);
        return
        [
            input.Command(parsed, "refute", path, [.. flags, .. machines.Leaps ? [] : engine]),
            input.Command(parsed, "run", path, engine),
            input.Command(
                parsed, "watch", path,
                ScenarioOptions.WatchFlags(breach.Scenario, given, breach.Who, machines, cancellation)),
        ];
    }
}
