using DecentralizedMarket.Studies.Hunts;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DecentralizedMarket.Studies.Reports.Charts;

/// <summary>
/// Protocols against faults. Each box is divided by how its runs ended, and shows the share that recovered.
/// </summary>
internal sealed record ToleranceChart(IReadOnlyList<ToleranceCell> Cells) : Chart("What each protocol survives")
{
    private const int BoxWidth = 44;
    private const double Half = 0.46;

    // Recovery is the lightest, so that failures stand out in grey print too.
    private static readonly (Recovery Outcome, string Label, string Colour)[] Looks =
    [
        (Recovery.Recovers, "recovers (number: % of runs)", "#CFE8F7"),
        (Recovery.Unsettled, "has not settled", "#F5C45E"),
        (Recovery.Wrong, "settles wrongly", "#E07B39"),
        (Recovery.Throws, "throws", "#B5508C"),
    ];

    protected override (int Width, int Height) Draw(PlotModel model)
    {
        string[] rows = [.. Cells.Select(cell => cell.Protocol.Name).Distinct()];
        string[] columns = [.. Cells.Where(cell => !cell.Runs.IsEmpty).Select(cell => cell.Fault).Distinct()];
        columns = [.. Cells.Select(cell => cell.Fault).Intersect(columns)];
        model.Axes.Add(Scales.Rows([.. rows.Select(Label)]));
        model.Axes[0].MajorGridlineStyle = LineStyle.None;
        model.Axes.Add(new CategoryAxis
        {
            Position = AxisPosition.Bottom,
            ItemsSource = columns,
            Minimum = -0.5,
            Maximum = columns.Length - 0.5,
            Angle = -50,
            TickStyle = TickStyle.None,
        });

        bool throws = Cells.Any(cell => cell.Failure is not null);
        (Recovery Outcome, string Label, string Colour)[] looks = throws ? Looks : Looks[..^1];
        RectangleBarSeries[] fills = [.. looks.Select(look =>
            new RectangleBarSeries
            {
                Title = look.Label,
                FillColor = OxyColor.Parse(look.Colour),
                StrokeThickness = 0,
            })];
        var numbers = new RectangleBarSeries
        {
            FillColor = OxyColors.Transparent,
            StrokeThickness = 0,
            LabelFormatString = "{4}",
            FontSize = 12,
        };
        foreach (ToleranceCell cell in Cells.Where(cell => !cell.Runs.IsEmpty))
        {
            (int x, int y) = (Array.IndexOf(columns, cell.Fault), Array.IndexOf(rows, cell.Protocol.Name));
            double Share(Recovery outcome) => (double)cell.Runs.GetValueOrDefault(outcome) / cell.Runs.Values.Sum();
            double left = x - Half;
            foreach ((RectangleBarSeries fill, double share) in fills.Zip(looks.Select(look => Share(look.Outcome))))
            {
                if (share > 0)
                {
                    double right = left + (2 * Half * share);
                    fill.Items.Add(new(left, y - Half, right, y + Half));
                    left = right;
                }
            }

            numbers.Items.Add(new(x - Half, y - Half, x + Half, y + Half)
            {
                Title = FormattableString.Invariant($"{Math.Floor((100 * Share(Recovery.Recovers)) + 1e-9)}"),
            });
        }

        Array.ForEach([.. fills, numbers], model.Series.Add);
        int legend = AddLegend(model, looks.Select(look => look.Label), symbolLength: 24);
        return ((BoxWidth * columns.Length) + WidthOf(rows) + legend + 50, (28 * rows.Length) + WidthOf(columns) + 40);
    }
}
