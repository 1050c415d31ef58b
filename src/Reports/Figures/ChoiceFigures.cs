using Hornscan.Evaluation;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Hornscan.Reports;

/// <summary>The figures of a comparison.</summary>
internal static class ChoiceFigures
{
    private static readonly OxyColor Good = OxyColor.FromRgb(33, 113, 181);
    private static readonly OxyColor Poor = OxyColor.FromRgb(247, 251, 255);

    /// <summary>Horns against steps, for one estimator and bandwidth. Darker is better, on one scale for all estimators.</summary>
    public static Chart HeatMap(Comparison comparison, List<Choice> choices, Metric metric)
    {
        var (horns, steps) = (
            choices.Select(choice => choice.Setup.Name).Distinct().ToList(),
            choices.Select(choice => choice.StepDeg).Distinct().ToList()
        );
        var chart = new Chart(
            Categories("Scan step (°)", steps.ConvertAll(step => Invariant($"{step}"))),
            Categories("Horn", horns.ConvertAll(horn => Chart.Label(horn, 16)))
        )
        {
            Width = Math.Max(360, 130 + (58 * steps.Count)),
            Height = 90 + (44 * horns.Count),
        };
        (chart.Model.Title, chart.Model.TitleFontSize) = (
            metric == Metric.AngleP90 ? "Angle error, 90th percentile" : char.ToUpperInvariant(metric.Title[0]) + metric.Title[1..],
            14
        );
        double Score(Choice choice) => metric.MoreIsBetter ? choice[metric].Value : -Math.Log(choice[metric].Value + 1e-6);

        var scores = comparison.Choices.Select(Score).Where(double.IsFinite).DefaultIfEmpty().ToList();
        foreach (var choice in choices)
        {
            var (x, y) = (steps.IndexOf(choice.StepDeg), horns.IndexOf(choice.Setup.Name));
            var goodness =
                (Score(choice) - scores.Min()) / (scores.Max() - scores.Min()) is var share && double.IsFinite(share) ? share : 0;
            var isBest = choice == comparison.Best;
            chart.Model.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumX = x - 0.47,
                    MaximumX = x + 0.47,
                    MinimumY = y - 0.45,
                    MaximumY = y + 0.45,
                    Fill = OxyColor.Interpolate(Poor, Good, goodness),
                    Stroke = Chart.Colour(4),
                    StrokeThickness = isBest ? 3 : 0,
                    Text =
                        (metric.IsShare ? Show.Percent(choice[metric].Value) : Show.Figure(choice[metric].Value) + metric.Unit)
                        + (choice.IsStepTooWide ? "*" : ""),
                    TextColor = goodness > 0.7 ? OxyColors.White : OxyColors.Black,
                    FontSize = 12,
                }
            );
        }

        return chart;
    }

    /// <summary>A metric against scan time, with the Pareto front and the target.</summary>
    public static Chart Pareto(Comparison comparison, Metric metric, string title)
    {
        var times = comparison.Choices.Select(choice => choice.ScanSeconds).ToList();
        var chart = new Chart(
            Chart.Linear("Scan time for one position (s)", 0, 1.06 * times.Max()),
            metric.MoreIsBetter
                ? Chart.Linear(title, 0, 1.02)
                : Chart.Logarithmic(title, comparison.Choices.Select(choice => choice[metric].Value))
        )
        {
            Height = 400,
        };
        DataPoint Point(Choice choice) => new(choice.ScanSeconds, choice[metric].Value);

        foreach (var choices in comparison.Choices.GroupBy(choice => choice.Estimator))
        {
            chart.Dots(choices.Key, choices.Select(Point), 3.5);
        }

        var front = comparison.ParetoFront(metric);
        chart.Reference(
            "Pareto front",
            front.SelectMany(
                (choice, i) =>
                    new DataPoint[]
                    {
                        Point(choice),
                        new(i + 1 < front.Count ? front[i + 1].ScanSeconds : times.Max(), choice[metric].Value),
                    }
            )
        );
        foreach (var (_, target) in comparison.Targets.Where(target => target.Metric == metric))
        {
            chart.Reference("target", [new(0, target), new(1.06 * times.Max(), target)], Chart.Dotted);
        }

        chart.Dots("chosen", [Point(comparison.Best)], MarkerType.Circle, OxyColors.Black, OxyColors.Transparent, 8);
        return chart;
    }

    private static LinearAxis Categories(string title, List<string> names)
    {
        var axis = Chart.Linear(title, -0.5, names.Count - 0.5);
        (axis.MajorStep, axis.MajorGridlineStyle, axis.LabelFormatter) = (1, LineStyle.None, value =>
            names.ElementAtOrDefault((int)Math.Round(value)) ?? ""
        );
        return axis;
    }
}
