using System.Text.Json;
using System.Text.Json.Nodes;
using DecentralizedMarket.Studies.Folders;
using DecentralizedMarket.Studies.Results;

namespace DecentralizedMarket.Studies.Reports;

/// <summary>One row per cell, for people, for data frames and for scripts.</summary>
internal static class CellTable
{
    public const string FileName = "cells.csv";

    public static string[] Headers { get; } =
        [">cell", "label", ">runs", ">settled", ">stable", ">max optimal regret", ">max pessimal regret",
            ">unstable rounds"];

    public static IEnumerable<string[]> Rows(FolderSummary summary) => summary.Cells.Select(cell => (string[])
    [
        $"{cell.Entry.Cell}",
        cell.Entry.Label,
        .. cell.RunCount == 0
            ? [cell.Entry.NotApplicable is null ? "0" : "not applicable", "", "", "", "", ""]
            : new[]
            {
                $"{cell.RunCount:N0}",
                cell.Stops ? "-" : $"{cell.Runs.Total("settled"):N0}",
                cell.Stops ? "-" : $"{cell.Runs.Total("stable"):N0}",
                $"{cell.Runs["max_optimal_regret"]}",
                $"{cell.Runs["max_pessimal_regret"]}",
                $"{cell.Runs["unstable_rounds"]}",
            },
    ]);

    /// <summary>A sentence for each reason why cells did not run.</summary>
    public static IEnumerable<string> NotApplicable(FolderSummary summary) => summary.Cells.Select(cell => cell.Entry)
        .Where(cell => cell.NotApplicable is not null)
        .GroupBy(cell => cell.NotApplicable)
        .Select(alike => $"Not applicable in {CellEntry.Numbered(alike)}: {alike.Key}.");

    public static string ToCsv(FolderSummary summary) => Csv.ToText(summary.Cells
        .Select(cell => (object?[])[cell.Entry.Cell, .. cell.Entry.Values, .. Flat(cell).Select(field => field.Value)])
        .Prepend(["cell", .. summary.Manifest.Axes, .. Flat(summary.Cells[0]).Select(field => field.Name)]));

    public static JsonArray ToJson(FolderSummary summary) =>
        ResultJson.List(summary.Cells.Select(cell => new JsonObject(
        [
            new("cell", cell.Entry.Cell),
            new("values", new JsonObject(summary.Manifest.Axes.Zip(cell.Entry.Values, (axis, value) =>
                KeyValuePair.Create(axis, value.Number is null ? value.Text : JsonNode.Parse(value.Text))))),
            .. Fields(cell).Select(field => KeyValuePair.Create(Columns.CamelCase(field.Name), field.Value switch
            {
                Statistic statistic => statistic.Count == 0 ? null : ResultJson.Of(statistic),
                var plain => JsonSerializer.SerializeToNode(plain),
            })),
        ])));

    private static IEnumerable<(string Name, object? Value)> Flat(CellSummary cell) =>
        Fields(cell).SelectMany(field => field.Value is Statistic each
        ? new (string, object?)[]
        {
            (field.Name, each.Count == 0 ? null : each.Mean),
            ($"{field.Name}_se", each.StandardError),
        }
        : [field]);

    private static IEnumerable<(string Name, object? Value)> Fields(CellSummary cell) =>
    [
        ("label", cell.Entry.Label), ("protocol_name", cell.Entry.Protocol), ("player_count", cell.Entry.Players),
        ("arm_count", cell.Entry.Arms), ("round_count", cell.Entry.Horizon), ("run_count", cell.RunCount),
        ("not_applicable", cell.Entry.NotApplicable), ("is_reconstruction", cell.Entry.IsReconstruction),
        ("warning", cell.Entry.Warning), ("same_as_cell", cell.Entry.SameAsCell),
        .. CellSummary.RunFlags.Select(
            flag => ($"{flag}_runs", (object?)(cell.Runs[flag].Count == cell.RunCount ? cell.Runs.Total(flag) : null))),
        ("violated_verdicts", cell.Verdicts.Where(each => each.Key.Verdict == "violated").Sum(each => each.Value.Runs)),
        .. CellSummary.RunNumbers.Select(
            column => (column, (object?)(column == "settled_at" ? cell.SettledAt : cell.Runs[column]))),
        ("share_of_bound", cell.Tightest() is { } stated ? stated.Regret.Mean / stated.Bound : null),
        ("share_of_stage_bound", cell.Tightest("stage_bound") is { } staged ? staged.Regret.Mean / staged.Bound : null),
        ("why_no_bound", cell.Entry.WhyNoBound),
        ("protocol_options", cell.Entry.Settings?.Options), ("confidence", cell.Entry.Settings?.Confidence),
        ("rewards_drawn", cell.Entry.Settings?.Rewards), ("min_gap", cell.Entry.Settings?.Gap),
        .. cell.Optional.OfRuns().Select(column => column.Aggregate == Aggregate.Mean
            ? (column.Name, (object?)cell.Runs[column.Name])
            : ($"{column.Name}_runs", cell.Stops ? cell.Runs.Total(column.Name) : null)),
    ];
}
