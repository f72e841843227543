using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DecentralizedMarket.Studies.Reports.Charts;

/// <summary>A value, and the band round it.</summary>
internal readonly record struct LinePoint(double X, double Y, double Low, double High)
{
    public LinePoint(double x, double y, double error = 0)
        : this(x, y, y - error, y + error)
    {
    }
}

internal sealed record Line(string Label, IReadOnlyList<LinePoint> Points)
{
    /// <summary>The number of its colour and dashes; by default its place in the chart.</summary>
    public int? Look { get; init; }

    /// <summary>A bound or a baseline, and no measurement: it is drawn dotted.</summary>
    public bool IsReference { get; init; }
}

/// <summary>Lines with error bands. A logarithmic axis leaves out the points that are not above 0.</summary>
internal sealed record LineChart(string Title, string XLabel, string YLabel, IReadOnlyList<Line> Lines) : Chart(Title)
{
    private const int MostOwnTicks = 8;
    private const int HeightPerLine = 28;

    public bool IsLogX { get; init; }

    public bool IsLogY { get; init; }

    /// <summary>Where the vertical axis starts, if not at the lowest point.</summary>
    public double? LeastY { get; init; }

    /// <summary>Marks each point, for lines that have few.</summary>
    public bool MarksPoints { get; init; }

    /// <summary>Places on the horizontal axis, each marked by an upright dashed line.</summary>
    public IReadOnlyList<int> Marks { get; init; } = [];

    /// <summary>Stretches of the horizontal axis to shade.</summary>
    public IReadOnlyList<(int From, int To)> Shaded { get; init; } = [];

    protected override (int Width, int Height) Draw(PlotModel model)
    {
        LinePoint[][] shown = [.. Lines.Select(line => line.Points.Where(CanShow).ToArray())];
        double[] xs = [.. shown.SelectMany(points => points).Select(point => point.X).Distinct().Order()];
        model.Axes.Add(
            Scales.Create(AxisPosition.Bottom, Label(XLabel), IsLogX, MarksPoints && AreFewAndApart(xs) ? xs : null));
        model.Axes.Add(Scales.Create(AxisPosition.Left, Label(YLabel), IsLogY));
        model.Axes[0].IntervalLength = 70;
        model.Axes[1].IntervalLength = 40;
        model.Axes[1].Minimum = LeastY ?? double.NaN;
        foreach ((int place, Line line) in Lines.Index()
            .Where(each => shown[each.Index].Any(point => point.Low < point.High)))
        {
            model.Series.Add(Band(shown[place], Palette.Line(line.Look ?? place)));
        }

        foreach ((int place, Line line) in Lines.Index())
        {
            model.Series.Add(Stroke(line, shown[place], line.Look ?? place));
        }

        Annotate(model);
        int legend = AddLegend(model, Lines.Select(line => line.Label), symbolLength: 40);
        return (580 + legend, Math.Max(370, 80 + (HeightPerLine * Lines.Count)));
    }

    private void Annotate(PlotModel model)
    {
        foreach ((int from, int to) in Shaded)
        {
            model.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = from,
                MaximumX = to,
                Fill = OxyColor.FromAColor(28, OxyColors.Black),
                Layer = AnnotationLayer.BelowSeries,
            });
        }

        foreach (int x in Marks)
        {
            model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = x,
                Color = OxyColors.DimGray,
                LineStyle = LineStyle.Dash,
                Layer = AnnotationLayer.BelowSeries,
            });
        }
    }

    private bool CanShow(LinePoint point) =>
        double.IsFinite(point.Y) && (!IsLogX || point.X > 0) && (!IsLogY || point.Y > 0);

    private bool AreFewAndApart(double[] xs)
    {
        double[] at = IsLogX ? [.. xs.Select(x => Math.Log(x))] : xs;
        return at.Length <= MostOwnTicks
            && at.Zip(at.Skip(1)).All(pair => pair.Second - pair.First > (at[^1] - at[0]) / 12);
    }

    private AreaSeries Band(LinePoint[] points, OxyColor colour)
    {
        var band = new AreaSeries
        {
            Color = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(48, colour),
            StrokeThickness = 0,
        };
        band.Points.AddRange(points.Select(point => new DataPoint(point.X, point.High)));
        band.Points2.AddRange(
            points.Select(point => new DataPoint(point.X, IsLogY && point.Low <= 0 ? point.Y / 10 : point.Low)));
        return band;
    }

    private LineSeries Stroke(Line line, LinePoint[] points, int look)
    {
        var stroke = new LineSeries
        {
            Title = Label(line.Label),
            Color = Palette.Line(look),
            StrokeThickness = line.IsReference ? 1.5 : 2,
            Dashes = line.IsReference ? [1.5, 3] : Palette.Dash(look),
            MarkerType = MarksPoints || points.Length == 1 ? Palette.Marker(look) : MarkerType.None,
            MarkerSize = 3.5,
            MarkerFill = line.IsReference ? OxyColors.White : Palette.Line(look),
            MarkerStroke = Palette.Line(look),
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        stroke.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        return stroke;
    }
}
