using DecentralizedMarket.Studies.Folders;
using DecentralizedMarket.Studies.Reports.Charts;
using DecentralizedMarket.Studies.Results;
using DecentralizedMarket.Studies.Sweeps;

namespace DecentralizedMarket.Studies.Reports;

/// <summary>The figures that compare cells: against each swept number, and round by round.</summary>
internal sealed class SweepFigures(ReportPage page, FolderSummary summary)
{
    private const int MostLines = 20;
    private const int ManyLines = 6;
    private const double WideSpread = 50;
    private const int MostLinesWithBounds = 6;
    private const int MostFiguresPerAxis = 8;

    private static readonly Measure[] Measures =
    [
        new("max_optimal_regret", "optimal-regret", "Max player-optimal regret"),
        new("max_pessimal_regret", "pessimal-regret", "Max player-pessimal regret"),
        new("unstable_rounds", "unstable-rounds", "Unstable rounds"),
    ];

    private static readonly Measure[] FurtherMeasures =
    [
        new("max_clipped_optimal_regret", "clipped-regret", "Max clipped player-optimal regret"),
        new("blocking_pairs", "blocking-pairs", "Blocking pairs"),
    ];

    private static readonly Measure AmongPresent =
        new("max_present_optimal_regret", "present-regret", "Max optimal regret among those present");

    public static LinePoint Point(double x, Statistic y) => new(x, y.Mean, y.StandardError ?? 0);

    /// <summary>For each swept number, a line per combination of the other keys.</summary>
    public void AddTrends()
    {
        foreach ((int axis, string name) in summary.Manifest.Axes.Index())
        {
            double?[] xs = [.. summary.Cells.Select(cell => cell.Entry.Values[axis].Number).Distinct()];
            if (xs.Length < 2 || xs.Contains(null) || name.Split('.')[^1] is "seed" or "runs")
            {
                continue;
            }

            var trend = new Trend(axis, name.Split('.')[^1], IsLog: xs.Min() > 0 && xs.Max() >= 4 * xs.Min());
            IGrouping<string, CellSummary>[] lines = [.. summary.Played.GroupBy(cell => OtherValues(cell, axis))];
            page.Heading($"Against {name}");
            AddTrendFigures(trend, lines);
            if (lines.Length > MostFiguresPerAxis * MostLinesWithBounds)
            {
                page.Paragraph(
                    $"A figure is drawn in at most {MostFiguresPerAxis} parts; {CellTable.FileName} has every line.");
            }
        }
    }

    /// <summary>A line per cell. Cells of different horizons do not share a figure.</summary>
    public void AddCurves()
    {
        CellSummary[][] groups = [.. summary.Played.Where(cell => cell.Curve.Count > 0)
            .GroupBy(cell => cell.Entry.Horizon).OrderByDescending(alike => alike.Key)
                .SelectMany(alike => alike.Chunk(MostLines))];
        page.Heading("Round by round");
        foreach ((int place, CellSummary[] cells) in groups.Index())
        {
            if (groups.Length == 1)
            {
                AddCurveFigures(cells, "");
            }
            else
            {
                string heading =
                    $"{cells[0].Entry.Horizon:N0} rounds: {CellEntry.Numbered(cells.Select(cell => cell.Entry))}";
                page.Folding(
                    heading, isOpen: place == 0, () => AddCurveFigures(cells, $"-from-cell-{cells[0].Entry.Cell}"));
            }
        }

        if (summary.Played.Count() > FolderSummary.MostDrawnCells)
        {
            page.Paragraph(
                $"Only the first {FolderSummary.MostDrawnCells} cells are drawn; {ResultTables.Curves} has all.");
        }
    }

    private static string OtherValues(CellSummary cell, int axis) =>
        cell.Entry.Values.Count == 1
            ? cell.Entry.Protocol
            : Cell.LabelOf(cell.Entry.Values.Where((_, at) => at != axis));

    private static IEnumerable<(string Suffix, T[] Lines)> Parts<T>(IEnumerable<T> lines, int size) =>
        lines.Chunk(size).Take(MostFiguresPerAxis)
            .Select((part, place) => (place == 0 ? "" : $"-part-{place + 1}", part));

    private static IEnumerable<Line> WithBounds(Trend trend, IGrouping<string, CellSummary> line, int look)
    {
        CellSummary[] cells = [.. line.Where(cell => cell.Tightest() is not null)];
        yield return trend.Line(line.Key, cells, cell => cell.Tightest()!.Value.Regret) with { Look = look };
        yield return trend.Line($"{line.Key}: bound", cells, cell => new(1, cell.Tightest()!.Value.Bound, 0))
            with
        { Look = look, IsReference = true };
    }

    // Where the palette is large enough, colour follows the first key that varies and dashes follow the others.
    private static Line[] Styled(IEnumerable<Line> lines, IEnumerable<IEnumerable<SweptValue>> values)
    {
        SweptValue[][] all = [.. values.Select(each => each.ToArray())];
        int key = Enumerable.Range(0, all[0].Length).FirstOrDefault(at => all.Any(each => each[at] != all[0][at]));
        (string Entry, string Others)[] parts =
            [.. all.Select(each => (Cell.LabelOf(each.Take(key + 1)), Cell.LabelOf(each.Skip(key + 1))))];
        List<string> colours = [.. parts.Select(part => part.Entry).Distinct()];
        List<string> dashes = [.. parts.Select(part => part.Others).Distinct()];
        return dashes.Count == 1 || dashes.Count > Palette.DashCount || colours.Count > Palette.LineCount
            ? [.. lines]
            : [.. lines.Zip(parts, (line, part) =>
                line with { Look = Palette.Look(colours.IndexOf(part.Entry), dashes.IndexOf(part.Others)) })];
    }

    // Many curves are told apart by a legend in the order in which they end,
    // and by a log scale if most would lie on the floor.
    private static LineChart MadeLegible(LineChart chart)
    {
        if (chart.Lines.Count < ManyLines)
        {
            return chart;
        }

        Line[] lines = [.. chart.Lines.Select((line, place) => line with { Look = line.Look ?? place })
            .OrderByDescending(line => line.Points[^1].Y)];
        double highest = lines[0].Points[^1].Y;
        double lowest = lines[^1].Points[^1].Y;
        return lowest > 0 && highest > WideSpread * lowest
            ? chart with { Lines = lines, IsLogY = true, LeastY = chart.IsLogX ? null : lowest / 3 }
            : chart with { Lines = lines };
    }

    private static Measure Optional(string name) => new(OptionalColumns.OfMeasure(name), $"measure-{name}", name);

    private IEnumerable<Measure> OptionalOfRuns() => summary.Manifest.OptionalColumns.RunMeasures.Select(Optional)
        .Prepend(new Measure(OptionalColumns.Samples, "samples-used", "Samples used"))
        .Append(new Measure("max_arm_pessimal_regret", "arm-regret", "Max pessimal regret of an arm"))
        .Append(AmongPresent);

    private void AddTrendFigures(Trend trend, IGrouping<string, CellSummary>[] lines)
    {
        foreach (Measure measure in Measures.Concat(OptionalOfRuns()))
        {
            IEnumerable<IGrouping<string, CellSummary>> measured =
                lines.Where(line => line.Any(cell => cell.Runs[measure.Column].Count > 0));
            foreach ((string suffix, IGrouping<string, CellSummary>[] part) in Parts(measured, MostLines))
            {
                Line[] drawn = Styled(
                    part.Select(line => trend.Line(line.Key, line, cell => cell.Runs[measure.Column])),
                    part.Select(line => line.First().Entry.Values.Where((_, at) => at != trend.Axis)));
                page.Figure(
                    $"{measure.File}-by-{trend.Name}{suffix}",
                    trend.Chart(measure.Title, drawn),
                    summary.Manifest.OptionalColumns.Stops ? "At the horizon or the stop." : "At the horizon.");
            }
        }

        foreach ((string suffix, IGrouping<string, CellSummary>[] part) in
            Parts(lines.Where(line => line.Any(cell => cell.Tightest() is not null)), MostLinesWithBounds))
        {
            page.Figure(
                $"bounds-by-{trend.Name}{suffix}",
                trend.Chart("Regret and its bound", [.. part.SelectMany((line, look) => WithBounds(trend, line, look))])
                    with
                { IsLogY = true },
                "For the player who comes closest to its bound as the paper states it: optimal regret for ETDA and "
                + "AETDA, pessimal for ODA. A regret that is not above 0 cannot be shown.");
        }
    }

    private void AddCurveFigures(CellSummary[] cells, string suffix)
    {
        // With one stable matching the two regrets are one, and the second figure is folded away.
        bool regretsAgree = cells.All(cell => cell.Runs[Measures[0].Column] == cell.Runs[Measures[1].Column]);
        Measure[] repeated = regretsAgree ? [Measures[1]] : [];
        var marks = new DisruptionMarks(cells);
        IEnumerable<Measure> optional = summary.Manifest.OptionalColumns.RoundMeasures.Select(Optional)
            .Prepend(AmongPresent)
            .Where(measure => Measured(measure).Any());
        Array.ForEach([.. Measures.Except(repeated), .. optional], measure => Add(measure, isLog: false));
        page.Folding("Other regrets, blocking pairs, and logarithmic time", isOpen: false, () =>
        {
            Array.ForEach([.. repeated, FurtherMeasures[0]], measure => Add(measure, isLog: false));
            Array.ForEach([FurtherMeasures[1], .. Measures], measure => Add(measure, isLog: true));
        });

        void Add(Measure measure, bool isLog) => page.Figure(
            $"{measure.File}{(isLog ? "-log" : "")}{suffix}",
            marks.On(
                MadeLegible(new LineChart(measure.Title, "Round", measure.Title, Lines(measure)) { IsLogX = isLog })),
            marks.Caption.Trim());

        IEnumerable<CellSummary> Measured(Measure measure) =>
            cells.Where(cell => cell.Curve.Values.Any(point => point[measure.Column].Count > 0));

        Line[] Lines(Measure measure) => Styled(
            Measured(measure).Select(cell => new Line(
                cell.Entry.Label,
                [.. cell.Curve.Where(point => point.Value[measure.Column].Count > 0)
                    .Select(point => Point(point.Key, point.Value[measure.Column]))])),
            Measured(measure).Select(cell => cell.Entry.Values));
    }

    private sealed record Measure(string Column, string File, string Title);

    private sealed record Trend(int Axis, string Name, bool IsLog)
    {
        public Line Line(string label, IEnumerable<CellSummary> cells, Func<CellSummary, Statistic> measure) =>
            new(label,
                [.. cells.Where(cell => measure(cell).Count > 0)
                    .Select(cell => Point(cell.Entry.Values[Axis].Number!.Value, measure(cell)))
                    .OrderBy(point => point.X)]);

        public LineChart Chart(string measure, Line[] lines) =>
            new($"{measure} against {Name}", Name, measure, lines) { IsLogX = IsLog, MarksPoints = true };
    }
}
