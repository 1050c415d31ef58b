using Hornscan.Evaluation;
using OxyPlot;

namespace Hornscan.Reports;

/// <summary>Cumulative distributions of absolute errors.</summary>
internal static class CdfFigure
{
    public const string AngleTitle = "Angle error (°)";
    public const string PowerTitle = "Power error (dB)";

    private static readonly double[] Probabilities = [.. Enumerable.Range(0, 201).Select(i => i / 200.0)];

    /// <summary>On a logarithmic axis, for errors that differ by decades.</summary>
    public static Chart Logarithmic(string title, IReadOnlyList<(string Name, int Style, Distribution Errors)> curves)
    {
        var axis = Chart.Logarithmic(
            title,
            curves.SelectMany(curve => new[] { Math.Max(1e-4, curve.Errors.Quantile(0.05)), Math.Max(1e-3, curve.Errors.Quantile(0.995)) })
        );
        return Draw(axis, curves, axis.Minimum);
    }

    /// <summary>On a linear axis, as in the paper. It starts a little below 0, so that an exact estimator's line is seen.</summary>
    public static Chart Linear(string title, IReadOnlyList<(string Name, int Style, Distribution Errors)> curves)
    {
        var most = curves.Select(curve => curve.Errors.Quantile(0.995)).Where(double.IsFinite).Append(0.01).Max() * 1.05;
        return Draw(Chart.Linear(title, -0.025 * most, most), curves, 0);
    }

    private static Chart Draw(OxyPlot.Axes.Axis axis, IEnumerable<(string Name, int Style, Distribution Errors)> curves, double least)
    {
        var chart = new Chart(axis, Chart.Linear("Cumulative probability", 0, 1.02));
        chart.Model.Axes[1].MajorStep = 0.2;
        foreach (var (name, style, errors) in curves.Where(curve => curve.Errors.Count > 0))
        {
            chart.Line(
                name,
                errors
                    .Quantiles(Probabilities)
                    .Zip(Probabilities, (error, probability) => new DataPoint(Math.Max(error, least), probability)),
                style
            );
        }

        return chart;
    }
}
