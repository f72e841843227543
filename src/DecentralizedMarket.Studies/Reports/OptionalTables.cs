using DecentralizedMarket.Studies.Folders;
using DecentralizedMarket.Studies.Results;

namespace DecentralizedMarket.Studies.Reports;

/// <summary>A table over the cells that it concerns, with a sentence that explains it.</summary>
internal sealed record OptionalTable(string Title, string Caption, string[] Headers, string[][] Rows);

/// <summary>What the cells' <see cref="OptionalColumns"/> say, the same for the terminal and for the report.</summary>
internal static class OptionalTables
{
    /// <summary>The most measures side by side.</summary>
    public const int MostColumns = 4;

    public static IEnumerable<OptionalTable> Of(FolderSummary summary) =>
        new[] { Stops(summary), Arms(summary), Present(summary), Recoveries(summary), Messages(summary) }
            .Concat(Measures(summary))
            .Where(table => table.Rows.Length > 0);

    private static OptionalTable Stops(FolderSummary summary) => new(
        "Stopping",
        "A protocol that stops is judged by the matching that it recommends. The round and the samples are means over "
        + "the runs that stopped. Regret and other totals end at the stop, and curves are flat from there.",
        [">cell", "label", ">stopped", ">stable", ">player-optimal", ">round", ">samples"],
        [.. summary.Played.Where(cell => cell.Stops).Select(cell => Row(
            cell,
            $"{cell.Runs.Total(OptionalColumns.Stopped):N0} of {cell.RunCount:N0}",
            $"{cell.Runs.Total(OptionalColumns.RecommendationStable):N0}",
            $"{cell.Runs.Total(OptionalColumns.RecommendationOptimal):N0}",
            $"{cell.Runs[OptionalColumns.StopRound]}",
            $"{cell.Runs[OptionalColumns.Samples]}"))]);

    private static OptionalTable Arms(FolderSummary summary) => OfColumns(
        summary,
        "Arms that learn",
        "An arm's optimal regret is against the stable matching that is best for arms, and its pessimal regret against "
        + "the one that is best for players.",
        [.. ArmColumns.OfRuns.Select(column => column.Name)]);

    private static OptionalTable Present(FolderSummary summary) => OfColumns(
        summary,
        "Among those present",
        "Regret against the stable matchings of those who are present in each round.",
        ["max_present_optimal_regret", "max_present_pessimal_regret"]);

    private static OptionalTable OfColumns(FolderSummary summary, string title, string caption, string[] names) => new(
        title,
        caption,
        [">cell", "label", .. names.Select(name => $">{name.Replace('_', ' ')}")],
        [.. summary.Played.Where(cell => cell.Runs[names[0]].Count > 0)
            .Select(cell => Row(cell, [.. names.Select(name => cell.Runs[name].ToString(outOf: cell.RunCount))]))]);

    private static OptionalTable Recoveries(FolderSummary summary) => new(
        "Recovery",
        RecoverySummary.Meaning + (summary.Played.Any(cell => cell.Runs["unlisted_outages"].Mean > 0)
            ? $" {RecoverySummary.Unlisted}"
            : ""),
        [">cell", "label", .. RecoverySummary.Headers],
        [.. summary.Played.SelectMany(cell => cell.Recoveries.Rows, Row)]);

    private static OptionalTable Messages(FolderSummary summary) => new(
        "Custom messages",
        "Custom messages sent in a run, whether or not they arrived.",
        [">cell", "label", "message", ">sent", ">bytes"],
        [
            .. from cell in summary.Played
            from name in cell.Optional.Messages
            let sent = cell.Runs[OptionalColumns.OfCount(name)]
            where sent.Count > 0
            select Row(cell, name, $"{sent}", $"{cell.Runs[OptionalColumns.OfBytes(name)]}"),
        ]);

    private static IEnumerable<OptionalTable> Measures(FolderSummary summary) =>
        summary.Manifest.OptionalColumns.RunMeasures.Chunk(MostColumns).Select(names => new OptionalTable(
            "Measures",
            "Each measure's number for a whole run.",
            [">cell", "label", .. names.Select(name => $">{name}")],
            [.. summary.Played.Select(cell => Row(cell, [.. names.Select(name => Mean(cell, name))]))]));

    private static string Mean(CellSummary cell, string measure) =>
        cell.Runs[OptionalColumns.OfMeasure(measure)].ToString(outOf: cell.RunCount);

    private static string[] Row(CellSummary cell, params string[] values) =>
        [$"{cell.Entry.Cell}", cell.Entry.Label, .. values];
}
