using System.CommandLine;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using DecentralizedMarket.Cli.Options;
using DecentralizedMarket.Cli.Views;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Hocon.Files;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Reports.Charts;
using DecentralizedMarket.Studies.Results;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Cli.Verbs;

internal sealed class ToleranceVerb : Verb
{
    private readonly ScenarioOptions input;
    private readonly Option<bool> json;
    private readonly Option<string[]> only;
    private readonly Option<string?> figure;
    private readonly RunnerOptions runner;

    public ToleranceVerb()
        : base("tolerance", "Try every protocol that fits a market under every kind of fault, as a Markdown table",
            "dmarket tolerance market.conf --runs 10")
    {
        input = new ScenarioOptions(this);
        json = this.AddJson();
        only = this.AddTexts("--protocols", "a,b", "Try only these protocols");
        figure = this.AddText("--svg", "FILE", "Also draw the table as a figure");
        runner = new RunnerOptions(this, Workload.Bulk, input.Catalog);
    }

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        Scenario scenario = input.Read(parsed);
        string? path = parsed.GetValue(figure);
        if (path is not null)
        {
            OutputFile.Check(path, ownStart: "<svg");
        }

        Protocol[] protocols = [.. input.Catalog.Load(parsed).Protocols.Where(protocol =>
            (!Catalog.StartsProgram(protocol.Name) || scenario.Protocol.Name == protocol.Name)
                && protocol.Refusal(scenario.Market.Preferences) is null)];
        string[] asked = Flags.SplitAtCommas(parsed.GetValue(only));
        string[] fitting = [.. protocols.Select(protocol => protocol.Name)];
        protocols = asked.Except(fitting).FirstOrDefault() is { } unknown
            ? throw new InputException(
                $"--protocols: no protocol {UserText.Show(unknown)} fits this market; "
                + Spelling.Hint(unknown, fitting))
            : [.. protocols.Where(protocol => asked is [] || asked.Contains(protocol.Name))];
        using IRunner machines = runner.Create(parsed);
        ToleranceCell[] cells = Terminal.WithProgress("tolerance", report =>
            UntilInterrupted(Tolerance.Measure(scenario, protocols, machines, report, cancellation), cancellation));
        if (parsed.GetValue(json))
        {
            Terminal.Json(new JsonObject
            {
                ["cells"] = ResultJson.List(cells.Select(Json)),
                ["interrupted"] = cancellation.IsCancellationRequested,
            });
        }
        else
        {
            Print(cells, scenario.Runs);
        }

        if (path is not null && !cancellation.IsCancellationRequested)
        {
            XElement svg = new ToleranceChart(cells).ToSvg("tolerance");
            OutputFile.Write(path, svg.ToString(SaveOptions.DisableFormatting) + "\n");
        }

        FailedRun[] failures =
            [.. cells.Select(cell => cell.Failure).OfType<FailedRun>().DistinctBy(each => each.Scenario.Protocol)];
        return SearchView.End(isBroken: false, failures, cancellation);
    }

    private static ToleranceCell[] UntilInterrupted(IEnumerable<ToleranceCell> cells, CancellationToken cancellation)
    {
        List<ToleranceCell> finished = [];
        try
        {
            foreach (ToleranceCell cell in cells)
            {
                finished.Add(cell);
            }
        }
        catch (Exception) when (cancellation.IsCancellationRequested && finished.Count > 0)
        {
            // The cells so far are still worth showing.
        }

        return [.. finished];
    }

    private static void Print(ToleranceCell[] cells, int runs)
    {
        string[] faults = [.. cells.Select(cell => cell.Fault).Distinct()];
        Terminal.Line($"| Protocol | {string.Join(" | ", faults)} |");
        Terminal.Line($"| --- |{string.Concat(faults.Select(_ => " --- |"))}");
        foreach (IGrouping<string, ToleranceCell> row in cells.GroupBy(cell => cell.Protocol.Name))
        {
            Terminal.Line($"| `{row.Key}` | {string.Join(" | ", row.Select(Spell))} |");
        }

        Terminal.Line();
        Terminal.Line(
            $"Of {Words.Count(runs, "run")}: R recovers, W settles on a wrong matching for good, N has not settled, "
            + "X throws; - the fault never fires.");
    }

    private static JsonObject Json(ToleranceCell cell) => new(
    [
        new("protocol", cell.Protocol.Name),
        new("fault", cell.Fault),
        .. Enum.GetValues<Recovery>()
            .Select(each => KeyValuePair.Create(Words.Of(each), (JsonNode?)cell.Runs.GetValueOrDefault(each))),
    ]);

    private static string Spell(ToleranceCell cell) => cell.Runs.IsEmpty
        ? "-"
        : string.Join(
            ' ', cell.Runs.Select(each => $"{(cell.Runs.Count > 1 ? each.Value : "")}{"RWNX"[(int)each.Key]}"));
}
