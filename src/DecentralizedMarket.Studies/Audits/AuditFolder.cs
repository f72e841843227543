using System.Text.Json;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Hocon.Files;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Reports;
using DecentralizedMarket.Studies.Reports.Charts;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>
/// The folder of <c>audit --out</c>: audit.json, report.html with its figures, and a scenario for each find.
/// </summary>
internal sealed class AuditFolder
{
    public const string ResultFile = "audit.json";

    private const string GainsFigure = "gains";
    private const string GrowthFigure = "growth";
    private const int MostInFigure = 25;
    private const int MostCurves = 6;

    private static readonly JsonSerializerOptions JsonStyle = new() { WriteIndented = true, NewLine = "\n" };

    private readonly string folder;

    /// <summary>Refuses, before any run is made, a folder that has anything in it.</summary>
    public AuditFolder(string folder)
    {
        if (folder.Length == 0 || File.Exists(folder)
            || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new InputException(
                $"--out {UserText.Show(folder)}: an audit needs a new or empty folder, and leaves this one alone");
        }

        Directory.CreateDirectory(folder);
        this.folder = folder;
    }

    /// <summary>Returns the report's path. A failure leaves the folder empty for the next try.</summary>
    public string Write(AuditResult audit, bool isCompact)
    {
        var summary = new AuditSummary(audit);
        Finding[] finds = [.. summary.Ordered.Where(finding => finding.IsFind)];
        Scenario[] reproductions =
            [.. finds.Select(find => find.Reproduction), .. audit.ArmFindings.Select(find => find.Reproduction),
                .. audit.Failures.Select(failed => failed.Scenario)];
        try
        {
            WriteJson(AuditJson.Of(audit, isCompact));
            foreach ((int place, Scenario find) in reproductions.Index())
            {
                AtomicFile.Write(Path.Combine(folder, FileOf(place)), Comment(audit) + ScenarioFile.Write(find));
            }

            return Page(audit, summary, finds).Write(folder);
        }
        catch (Exception failure) when (OutputFile.IsWriteFailure(failure))
        {
            Remove([ResultFile, .. reproductions.Select((_, place) => FileOf(place))]);
            throw;
        }
    }

    private void WriteJson(object document) => AtomicFile.Write(Path.Combine(folder, ResultFile), file =>
    {
        JsonSerializer.Serialize(file, document, JsonStyle);
        file.WriteByte((byte)'\n');
    });

    // By name, since the user may have put files here while the audit ran.
    private void Remove(string[] files)
    {
        string[] all = [.. files, ReportPage.FileOf(GainsFigure), ReportPage.FileOf(GrowthFigure)];
        foreach (string path in all.Select(file => Path.Combine(folder, file)).Where(File.Exists))
        {
            File.Delete(path);
        }

        string figures = Path.Combine(folder, ReportPage.FigureFolder);
        if (Directory.Exists(figures) && !Directory.EnumerateFileSystemEntries(figures).Any())
        {
            Directory.Delete(figures);
        }
    }

    private static ReportPage Page(AuditResult audit, AuditSummary summary, Finding[] finds)
    {
        ReportPage page = new ReportPage($"Audit of {audit.Scenario.Protocol.Name}")
            .Paragraph(audit.Scenario.Description);
        List<string> lines = [.. summary.Conclusions];
        if (summary.Caveat is { } caveat)
        {
            lines.Add($"Caution: {caveat}.");
        }

        foreach (string line in lines)
        {
            page.Paragraph(line);
        }

        page.Heading("Findings").Paragraph(summary.Heading).Table(AuditSummary.Columns, summary.Rows);
        AddFigures(page, summary, finds);
        (string Who, string What)[] listed =
        [
            .. finds.Select(find => (summary.Who(find), summary.What(find))),
            .. audit.ArmFindings.Select(find => (audit.Scenario.Market.ArmNames[find.Misreport.Arm], "misreport")),
            .. audit.Failures.Select(failed => ("", failed.Failure.Message.Split('\n')[0].TrimEnd(':'))),
        ];
        if (listed.Length > 0)
        {
            page.Heading("Scenarios that reproduce the finds").Table(
                ["file", "who", "deviation"],
                listed.Select((find, place) => new[] { FileOf(place), find.Who, find.What }));
        }

        return page;
    }

    private static string Comment(AuditResult audit) => audit.Leaps ? "# Found with --engine leap.\n" : "";

    private static string FileOf(int place) => $"find-{place + 1}.conf";

    private static void AddFigures(ReportPage page, AuditSummary summary, Finding[] finds)
    {
        string Label(Finding finding) => $"{summary.Who(finding)}: {summary.What(finding)}";

        IntervalRow[] rows = [.. summary.Ordered.Take(MostInFigure).Select(finding =>
            new IntervalRow(
                Label(finding),
                finding.Gain.Mean,
                finding.Gain.Low,
                finding.Gain.High,
                Look: finding.ImprovesArm ? 1 : 0))];
        if (rows.Length > 0)
        {
            page.Figure(
                GainsFigure,
                new IntervalChart("Gain over honest play", "gain in cumulative reward", rows) { Reference = 0 },
                "Bars are approximate 95% intervals. A red square marks a better final arm.");
        }

        Line[] lines = [.. finds.Where(find => find.Longer is not null)
            .Take(MostCurves).Select(find => new Line(Label(find),
            [.. (find.ByHorizon ?? [find.Fresh, find.Longer!]).Select(
                runs => new LinePoint(
                    runs.Horizon, runs.Gain(find.Group).Mean, runs.Gain(find.Group).StandardError ?? 0))]))];
        if (lines.Length > 0)
        {
            page.Figure(
                GrowthFigure,
                new LineChart("Gain against the horizon", "horizon", "gain in cumulative reward", lines)
                {
                    MarksPoints = true,
                },
                "Each horizon has runs of its own. Bands are one standard error.");
        }
    }
}
