using Hornscan.DssSynth;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Hornscan.Reports;

/// <summary>The paths that a map shows.</summary>
/// <param name="Estimator">The name of what made the estimates.</param>
/// <param name="Estimates">Marked with crosses.</param>
/// <param name="InView">True paths, marked with rings.</param>
/// <param name="OutOfView">True paths beyond the scan's outermost directions, marked with small grey rings.</param>
internal sealed record Marks(string Estimator, Mark[] Estimates, Mark[] InView, Mark[] OutOfView);

/// <summary>Draws power over two of a scan's axes, as the strongest along all the others, with paths marked on it.</summary>
/// <param name="Padp">The power.</param>
/// <param name="TopDb">The darkest colour.</param>
/// <param name="BottomDb">White.</param>
internal sealed record PowerMap(Padp Padp, double TopDb, double BottomDb)
{
    private const int MostCells = 4000;

    /// <summary>With colours from its strongest cell to a little under the dynamic range.</summary>
    public static PowerMap Of(Padp padp, Decibels dynamicRange)
    {
        var top = Math.Ceiling(Decibels.FromPower(Math.Max(padp.Power.Max(), 1e-30)).Value / 5) * 5;
        return new(padp, top, top - dynamicRange.Value - 10);
    }

    /// <summary>The strongest power, in dB, in each cell of an axis, with a row for each cell of a second if given.</summary>
    /// <param name="padp">The power.</param>
    /// <param name="x">The delay or an angle.</param>
    /// <param name="y">An angle.</param>
    public static double[] Strongest(Padp padp, MapAxis x, MapAxis? y = null)
    {
        var scan = padp.Windowed;
        var strongest = new float[x.Cells.Count * (y?.Cells.Count ?? 1)];
        for (var direction = 0; direction < scan.Grid.Count; direction++)
        {
            var row = strongest.AsSpan(x.Cells.Count * (y?.CellOf!(direction) ?? 0), x.Cells.Count);
            var bins = padp.Power.AsSpan(scan.Layout.Index(direction, x.FirstBin), x.CellOf is null ? row.Length : scan.Layout.Bins);
            var angle = x.CellOf?.Invoke(direction);
            for (var bin = 0; bin < bins.Length; bin++)
            {
                ref var cell = ref row[angle ?? bin];
                cell = float.MaxNative(cell, bins[bin]);
            }
        }

        return Array.ConvertAll(strongest, power => Decibels.FromPower(power).Value);
    }

    public Chart Draw(MapAxis x, MapAxis y, Marks marks)
    {
        var chart = new Chart(x.Draw(marks.Estimates), y.Draw(marks.Estimates)) { Width = 520, Height = 400 };
        chart.Model.Axes.Add(ColourAxis());
        var levels = Strongest(Padp, x, y);
        var shown = Math.Min(levels.Count(level => level > BottomDb), MostCells);
        var cells =
            from cell in Ranking.LargestAt(levels.Length, cell => levels[cell], shown)
            let across = x.Cells[cell % x.Cells.Count]
            let up = y.Cells[cell / x.Cells.Count]
            select new RectangleItem(across.From, across.To, up.From, up.To, levels[cell]);
        chart.Model.Series.Add(new RectangleSeries { ItemsSource = cells.ToList(), EdgeRenderingMode = EdgeRenderingMode.PreferSpeed });

        var (columns, rows) = (chart.Model.Axes[0], chart.Model.Axes[1]);
        Add("true paths", marks.InView, MarkerType.Circle, OxyColors.Black, 5.5);
        Add("out of view", marks.OutOfView, MarkerType.Circle, Chart.Colour(6), 3);
        Add(marks.Estimator, marks.Estimates, MarkerType.Cross, Chart.Colour(4), 4.5);
        return chart;

        void Add(string name, Mark[] paths, MarkerType marker, OxyColor colour, double size)
        {
            var points = paths.Select(path => new DataPoint(x.PlaceOf(path), y.PlaceOf(path)));
            if (points.Where(point => Holds(columns, point.X) && Holds(rows, point.Y)).ToList() is { Count: > 0 } shown)
            {
                chart.Dots(name, shown, marker, colour, OxyColors.Transparent, size);
            }
        }
    }

    private static bool Holds(Axis axis, double value) => value >= axis.Minimum && value <= axis.Maximum;

    private LinearColorAxis ColourAxis() =>
        new()
        {
            Position = AxisPosition.Right,
            Title = "Power (dB)",
            AxisTitleDistance = 8,
            MinorTickSize = 0,
            Minimum = BottomDb,
            Maximum = TopDb,
            Palette = OxyPalette.Interpolate(
                40,
                OxyColors.White,
                OxyColor.FromRgb(198, 219, 239),
                OxyColor.FromRgb(107, 174, 214),
                OxyColor.FromRgb(20, 100, 175)
            ),
        };
}
