using Hornscan.Evaluation;
using OxyPlot;
using static Hornscan.Reports.Show;

namespace Hornscan.Reports;

/// <summary>crlb.csv and the report of <c>crlb</c>.</summary>
internal static class BoundsPage
{
    // An RMSE over fewer of the trials than this says more about the threshold than about the estimator.
    private const double LeastDetected = 0.5;

    private static readonly Dictionary<string, (string Heading, string Axis, string Text, string OnFurtherAxes)> Studies = new()
    {
        ["angle"] = (
            "One path against its angle",
            "Angle of arrival (°)",
            "At boresight HAED uses one of two equally good neighbours, and so stays above the "
                + "bound. haed_sic fits every direction that sees the path.",
            "As the azimuth goes from 0° to 10°, the path crosses one step of each further axis, from its middle direction."
        ),
        ["snr"] = (
            "One path against SNR",
            "Output SNR (dB)",
            "The output SNR is the input SNR with the horn’s gain. The angle is uniform over a step, and the bound is the "
                + "root of its mean. A point is drawn where half of the trials or more find the path.",
            "The angle on each further axis is uniform over the step from its middle direction, and a Tx horn’s gain counts too."
        ),
        ["separation"] = (
            "Two equal paths against their separation",
            "Separation (°)",
            "Both have one delay, and the first stays at 3°. Each is scored against the nearest estimate, so "
                + "two paths that merge share one. The bound is that of the two together.",
            "They differ in azimuth alone. On each further axis, both lie 0.3 steps past its middle direction."
        ),
    };

    /// <summary>Each estimator's RMSE over the bound, across the angles.</summary>
    public static TextTable Ratios(List<BoundRow> rows)
    {
        var lone = rows.FindAll(row => row.Study == "angle");
        var isOneAxis = IsOneAxis(rows);
        var titles = lone.Select(row => Title(row.Parameter, isOneAxis)).Distinct();
        var unit = isOneAxis ? " RMSE / bound" : "";
        var lines =
            from row in lone
            group row by row.Estimator into estimator
            let ranges = estimator.GroupBy(row => row.Parameter, row => row.Rmse / row.Bound)
            select (string[])[estimator.Key.Name, .. ranges.SelectMany(ratios => new[] { Fixed(ratios.Min(), 2), Fixed(ratios.Max(), 2) })];
        var headers = titles.SelectMany(title => new[] { $"{title}{unit}, least", "most" });
        return new([isOneAxis ? "Estimator" : "RMSE / bound", .. headers], [.. lines]);
    }

    public static void Write(IResultFiles folder, List<BoundRow> rows, string settings)
    {
        WriteCsv(folder, rows);
        var isOneAxis = IsOneAxis(rows);
        var worst = rows.Where(row => row is { Study: "angle", Parameter.IsAngle: true, Estimator.RefinesAngles: true })
            .GroupBy(row => row.Estimator)
            .Select(group => $"{Fixed(group.Max(row => row.Rmse / row.Bound), 2)} for {group.Key.Name}")
            .ToList();
        var page = new HtmlPage(folder, "The estimators against the Cramér–Rao bound");
        if (worst.Count > 0)
        {
            var what = isOneAxis ? "at any angle, the RMSE of the angle" : "across a step, the RMSE of each of its angles";
            page.Lead($"For one path {what}, divided by the bound, is at most {Listed(worst)}.").Table(Ratios(rows));
        }

        page.Paragraph(
            settings
                + " The bound is from the full Fisher matrix; the paper’s closed form takes that as diagonal, and each path as alone. "
                + "A biased estimator, such as o1 at boresight, can lie under the bound."
        );
        foreach (var study in rows.GroupBy(row => row.Study))
        {
            var (heading, axis, text, onFurtherAxes) = Studies[study.Key];
            var figures =
                from row in study
                group row by (row.Path, row.Parameter) into curves
                let caption = curves.Key.Path == 0 ? "The first path." : "The second path."
                select (
                    $"{study.Key}-{curves.Key.Parameter.Name(curves.Key.Path)}",
                    Draw(axis, [.. curves], isOneAxis),
                    study.Key == "separation" ? caption : ""
                );
            page.Heading(heading).Paragraph(isOneAxis ? text : $"{text} {onFurtherAxes}").Figures(figures);
        }

        page.Save();
    }

    private static void WriteCsv(IResultFiles folder, List<BoundRow> rows)
    {
        string[] columns = ["study", "x", "estimator", "parameter", "rmse", "bound", "bound_closed_form", "detected"];
        using var table = new CsvTable(folder, "crlb.csv", columns);
        foreach (var row in rows)
        {
            table
                .Text(row.Study)
                .Numbers(row.X)
                .Text(row.Estimator.Name, row.Parameter.Name(row.Path))
                .Numbers(row.Rmse, row.Bound, row.ClosedForm, row.Detected)
                .EndRow();
        }
    }

    private static bool IsOneAxis(List<BoundRow> rows) =>
        rows.TrueForAll(row => !row.Parameter.IsAngle || row.Parameter == BoundParameter.Azimuth);

    private static string Title(BoundParameter parameter, bool isOneAxis) =>
        isOneAxis && parameter.IsAngle ? "Angle" : char.ToUpperInvariant(parameter.Title[0]) + parameter.Title[1..];

    private static Chart Draw(string axis, List<BoundRow> rows, bool isOneAxis)
    {
        var shown = rows.FindAll(row => row.Detected >= LeastDetected);
        var title = $"{Title(rows[0].Parameter, isOneAxis)} RMSE ({(rows[0].Parameter.IsAngle ? "°" : "share")})";
        var chart = new Chart(
            Chart.Linear(axis),
            Chart.Logarithmic(title, shown.Select(row => row.Rmse).Where(rmse => rmse > 1e-6).Concat(rows.Select(row => row.ClosedForm)))
        )
        {
            Height = 390,
        };
        foreach (var group in shown.GroupBy(row => row.Estimator).OrderBy(group => group.Key.Id))
        {
            chart.Line(group.Key, group.Select(row => new DataPoint(row.X, Math.Max(row.Rmse, 1e-9))));
        }

        var bounds = rows.DistinctBy(row => row.X).ToList();
        chart.Reference("√CRLB", bounds.Select(row => new DataPoint(row.X, row.Bound)));
        chart.Reference("closed form", bounds.Select(row => new DataPoint(row.X, row.ClosedForm)), Chart.Dotted);
        return chart;
    }
}
