using System.Text.Json.Nodes;
using DecentralizedMarket.Studies.Folders;
using DecentralizedMarket.Studies.Reports;

namespace DecentralizedMarket.Cli.Views;

/// <summary>What <c>dmarket sweep</c> and <c>dmarket report</c> print.</summary>
internal static class FolderView
{
    public static void Show(FolderSummary summary, string folder, bool asJson)
    {
        foreach (string caveat in summary.Caveats)
        {
            Logging.Warn(caveat);
        }

        if (asJson)
        {
            Terminal.Json(new JsonObject { ["report"] = ReportIn(folder), ["cells"] = CellTable.ToJson(summary) });
            return;
        }

        Terminal.Table(CellTable.Headers, CellTable.Rows(summary));
        foreach (string sentence in CellTable.NotApplicable(summary).Take(Terminal.MostRows))
        {
            Terminal.Line(sentence);
        }

        foreach (OptionalTable table in OptionalTables.Of(summary))
        {
            Terminal.Line($"{table.Title}:");
            Terminal.Table(table.Headers, table.Rows);
        }

        Terminal.Line($"Means ± standard errors over runs. Report: {ReportIn(folder)}");
    }

    public static string ReportIn(string folder) => Path.Combine(folder, ReportPage.FileName);
}
