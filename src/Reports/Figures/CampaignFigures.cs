using Hornscan.Evaluation;
using MathNet.Numerics.Distributions;
using OxyPlot;

namespace Hornscan.Reports;

/// <summary>A campaign's links with its fits through them. The marks are those of its first source.</summary>
/// <param name="campaign">Its links.</param>
/// <param name="sets">The fits to draw.</param>
internal sealed class CampaignFigures(Campaign campaign, List<FitSet> sets)
{
    private const int CurvePoints = 24;

    // Of the line that all estimators share: dashed, so that the truth shows under it.
    private const int SharedStyle = 3;

    private static readonly OxyColor Grey = OxyColor.FromRgb(110, 110, 110);

    /// <summary>With the close-in fits, or the floating ones where the carrier is not known.</summary>
    public Chart Loss(Measure measure)
    {
        var (nearest, furthest) = Reach(campaign.Shown);
        var title = measure == Measure.PathLoss ? "Omnidirectional path loss (dB)" : "Best-direction path loss (dB)";
        var chart = new Chart(Chart.Styled(new RoundLogarithmicAxis(), "Distance (m)", nearest, furthest), Chart.Linear(title));
        foreach (var links in campaign.Classes)
        {
            var points = new List<DataPoint>();
            foreach (var link in campaign.Shown.FindAll(link => link.HasSight == links.HasSight))
            {
                points.Add(new(link.DistanceM, ValueOf(link, measure)));
            }

            Mark(chart, links, points);
        }

        foreach (var set in sets)
        {
            var slope = set[measure.Prefix + FitSet.Exponent];
            var origin = slope is null ? set[measure.Prefix + FitSet.Alpha]?.Value : campaign.FreeSpaceDb;
            if ((slope ?? set[measure.Prefix + FitSet.Beta]) is { Value: var exponent })
            {
                // A line spans its own links, which shows whose it is.
                var hasSight = Array.Find(campaign.Classes, links => links.Name == set.Links)!.HasSight;
                var own = campaign.Shown.FindAll(link => hasSight is null || link.HasSight == hasSight);
                var (from, to) = own.Count > 1 ? Reach(own) : (nearest, furthest);
                Curve(chart, set, [At(from), At(to)]);
            }

            DataPoint At(double metres) => new(metres, origin!.Value + (10 * exponent * Math.Log10(metres)));
        }

        return chart;
    }

    /// <summary>The distribution of a spread or the K-factor, with the normal laws that are fitted.</summary>
    public Chart Distribution(Measure measure, LinkClass links)
    {
        var chart = new Chart(Chart.Linear(CampaignTables.Title(measure)), Chart.Linear("Share of links", 0, 1.02)) { Height = 320 };
        chart.Model.Axes[1].MajorStep = 0.2;
        var members = campaign.Shown.FindAll(link => links.HasSight is null || link.HasSight == links.HasSight);
        var values = members.ConvertAll(link => ValueOf(link, measure)).FindAll(double.IsFinite);
        values.Sort();
        Mark(chart, links, [.. values.Select((value, i) => new DataPoint(value, (i + 0.5) / values.Count))]);
        foreach (var set in sets)
        {
            if (set[measure.Mean] is { Value: var mean })
            {
                var sigma = set[measure.Sigma]!.Value;
                var scores = Enumerable.Range(0, CurvePoints + 1).Select(i => (5.0 * i / CurvePoints) - 2.5);
                Curve(chart, set, [.. scores.Select(score => new DataPoint(mean + (sigma * score), Normal.CDF(0, 1, score)))]);
            }
        }

        return chart;
    }

    private static (double Nearest, double Furthest) Reach(List<CampaignLink> links)
    {
        var (nearest, furthest) = (double.MaxValue, 0.0);
        foreach (var link in links)
        {
            (nearest, furthest) = (Math.Min(nearest, link.DistanceM / 1.1), Math.Max(furthest, link.DistanceM * 1.1));
        }

        return (nearest, furthest);
    }

    private static double ValueOf(CampaignLink link, Measure measure) => link.Readings[0] is { } first ? measure.Of(first) : double.NaN;

    private static void Mark(Chart chart, LinkClass links, List<DataPoint> points)
    {
        if (points.Count > 0)
        {
            var marker = links.HasSight switch
            {
                true => MarkerType.Circle,
                false => MarkerType.Cross,
                null => MarkerType.Diamond,
            };
            chart.Dots(links.HasSight is null ? "links" : links.Name, points, marker, Grey, OxyColors.Transparent, 2.5);
        }
    }

    private void Curve(Chart chart, FitSet set, DataPoint[] points)
    {
        var name = set.Source == IndoorOffice.Name ? $"3GPP {set.Links}" : set.Source;
        var title = chart.Model.Series.Any(series => series.Title == name) ? null : name;
        if (Array.Find(campaign.Sources, method => method?.Name == set.Source) is { } estimator)
        {
            chart.Line(title, points, (int)estimator.Id);
        }
        else if (set.Source == IndoorOffice.Name)
        {
            chart.Reference(title, points, set.Links == campaign.Classes[0].Name ? Chart.Dotted : Chart.DashDotted);
        }
        else if (set.Source == Campaign.Truth)
        {
            chart.Reference(title, points);
        }
        else
        {
            chart.Line(title, points, SharedStyle);
        }
    }
}
