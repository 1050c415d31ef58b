using Hornscan.Evaluation;
using Hornscan.Haed;
using OxyPlot;
using static Hornscan.Reports.Show;

namespace Hornscan.Reports;

/// <summary>The report of <c>run</c>.</summary>
internal static class RunPage
{
    private const string InViewWords =
        "A path is in view if it lies within the outermost directions of every axis that is scanned. The shares in view leave out the "
        + "other paths, and the unmatched estimates beyond those directions, and take the dynamic range from the strongest path in view.";

    /// <summary>The figures of the report's link, which need none of the totals.</summary>
    public static (string Name, Chart Chart, string Caption)[] LinkFigures(ResolvedStudy study, LinkView link, Findings findings)
    {
        var caption =
            "The room from above, cut at the Rx’s height, with lower furniture shaded and solids hatched. "
            + $"The rays are the link’s strongest {Math.Min(PlanFigure.MostRays, link.Truth.InRange.Length)} of {link.Paths.Length}."
            + (link.DiffuseRays.Length > 0 ? " Small dots mark where its strongest diffuse rays leave." : "");
        (string, Chart Chart, string)[] figures =
        [
            ("floor-plan", PlanFigure.Draw(study, link), caption),
            .. new ScanFigures(link.Estimator, findings, link.Truth).All(),
        ];
        Array.ForEach(figures, figure => figure.Chart.Draw());
        return figures;
    }

    public static void Write(
        IResultFiles folder,
        ResolvedStudy study,
        IReadOnlyNotes notes,
        Totals totals,
        (string, Chart, string)[] linkFigures,
        List<ArrayTrack> tracks,
        Task<CampaignSection> campaign
    )
    {
        var page = new HtmlPage(folder, $"{study.Name}: how well a rotating horn recovers the paths").Lead(Lead(totals)).Warnings(notes);
        ArraySection.Add(page, study.Settings.Evaluation.Estimators, tracks);
        AddSuperposed(page, totals);
        AddIsolated(page, totals);
        page.Heading($"One link: Tx {study.Settings.Report.Tx} to Rx {study.Settings.Report.Rx}").Figures(linkFigures);
        MechanismSection.Add(page, totals);
        AddStatistics(page, totals);

        // These are drawn while the campaign's fits are awaited.
        List<(string, Chart Chart, string)> horns = [.. HornFigures(study)];
        horns.ForEach(figure => figure.Chart.Draw());
        campaign.GetAwaiter().GetResult().AddTo(page);
        page.Heading(study.Horns.Tx is null ? "The horn" : "The horns").Figures(horns);
        page.Settings(totals, notes, StudyWords.OwnSounder(study)).Save();
    }

    private static void AddSuperposed(HtmlPage page, Totals totals)
    {
        var (range, grid) = (totals.Experiment.Study.Settings.Sounder.DynamicRangeDb, totals.Experiment.Grid);
        page.Heading("Superposed mode: what a sounder would record")
            .Paragraph(
                Invariant(
                    $"All of a link’s paths arrive together, with the bandwidth and the noise, and the estimators see only the "
                        + $"scan. This is what a sounder would record, within the model’s limits below. “Found” is the share of the "
                        + $"true paths within {range} dB of the strongest that were matched, and the errors are theirs "
                        + $"alone. “False” is the share of the estimates that match no path."
                )
            );
        if (!grid.IsOneAxis)
        {
            page.Paragraph(InViewWords);
        }

        page.Table(ResultTables.Superposed(totals))
            .Figures(Cdfs(totals, "superposed", i => totals.Superposed(i).Errors, CdfFigure.Logarithmic, "for the paths found"));
    }

    private static void AddIsolated(HtmlPage page, Totals totals)
    {
        var isOneAxis = totals.Experiment.Grid.IsOneAxis;
        var paths = isOneAxis ? "path" : "path in view";
        var paper = " The paper’s figures are for its own room, with a 10° horn in 10° steps: 700 links and 133,328 paths.";
        page.Heading("Isolated mode: the paper’s validation")
            .Paragraph(
                $"Each {paths} is observed alone, without noise, on the delay grid and at the centre of the band. HAED is exact in this "
                    + "mode by construction, as long as it knows the horn’s pattern: it inverts the formula that made the data. That "
                    + "is no measure of what it does on a real scan. In the figures, o1 and o2 share their angles, and exact "
                    + "estimators lie on each other at 0."
                    + (isOneAxis ? paper : "")
            )
            .List(StudyWords.UnknownToEstimators(totals.Experiment.Study) is { } caveat ? [caveat] : [])
            .Table(ResultTables.Isolated(totals))
            .Figures(Cdfs(totals, "isolated", i => totals.Isolated[i], CdfFigure.Linear, $"for every {paths}"));
    }

    private static void AddStatistics(HtmlPage page, Totals totals)
    {
        var (range, grid) = (totals.Experiment.Study.Settings.Sounder.DynamicRangeDb, totals.Experiment.Grid);
        page.Heading("Channel statistics")
            .Paragraph(
                Invariant(
                    $"Each link’s statistics, from the true paths within {range} dB{(grid.IsOneAxis ? "" : ", in view or not,")} "
                        + $"and from each estimator’s components. The table gives the median and the 90th percentile of the "
                        + $"absolute error over the links; links.csv has every link."
                )
            )
            .Table(ResultTables.StatisticErrors(totals))
            .Figures(Statistics.For(grid).Select(i => (Statistics.Columns[i].Replace('_', '-'), StatisticFigure(totals, i), "")));
    }

    /// <summary>A figure for each kind of error that the scan has.</summary>
    private static IEnumerable<(string, Chart, string)> Cdfs(
        Totals totals,
        string mode,
        Func<int, Errors> errorsOf,
        Func<string, IReadOnlyList<(string, int, Distribution)>, Chart> draw,
        string whose
    )
    {
        var grid = totals.Experiment.Grid;
        var isTxOnOneAxis = grid.Tx.Azimuths.IsScanned != grid.Tx.Elevations.IsScanned;
        foreach (var index in ErrorKind.For(grid).Where(index => index != ErrorKind.DepartureIndex || !isTxOnOneAxis))
        {
            var kind = ErrorKind.All[index];
            var curves = totals.Experiment.Estimators.Select((method, i) => (method.Name, (int)method.Id, errorsOf(i).ByKind[index]));
            var isArc = index == ErrorKind.DepartureIndex || (index == ErrorKind.AngleIndex && grid.Rx.Elevations.IsScanned);
            var name = kind.Key[..kind.Key.LastIndexOf('_')].Replace('_', '-');
            var end = index == ErrorKind.AngleIndex && !grid.IsOneAxis ? " at the Rx" : "";
            var quantity = kind.Title[..kind.Title.IndexOf(" (", StringComparison.Ordinal)];
            var caption = $"{quantity}{end}{(isArc ? ", along the great circle," : "")} {whose}.";
            yield return ($"{mode}-{name}", draw(kind.Title, [.. curves]), caption);
        }
    }

    private static IEnumerable<(string, Chart, string)> HornFigures(ResolvedStudy study)
    {
        var (horns, settings) = (study.Horns, study.Settings);
        HornCurve[] assumed = horns.Assumed is null ? [] : [HornCurve.Of("as assumed", horns.Assumed)];
        var rx = HornFigure.Cuts("Rx", horns.Rx, [HornCurve.Of("as simulated", horns.Rx, settings.Antenna.SideLobeFloorDb), .. assumed]);
        return horns.Tx is { } tx
            ? rx.Concat(HornFigure.Cuts("Tx", tx, HornCurve.Of("as simulated", tx, settings.TxAntenna!.SideLobeFloorDb)))
            : rx;
    }

    private static string Lead(Totals totals)
    {
        var study = totals.Experiment.Study;
        var estimators = study.Settings.Evaluation.Estimators;
        var opening =
            $"{Count(totals.Links, "link")} gave {Count(totals.Paths, "path")}"
            + (totals.LinksWithoutPaths > 0 ? $"; {Count(totals.LinksWithoutPaths)} of them had none." : ".");
        if (totals.Paths == 0)
        {
            return opening + " There is nothing to estimate: check the positions and the order.";
        }

        var shown = new[] { Estimator.Haed.Method(), EstimatorMethods.BestOf(estimators), estimators.MinBy(method => method.Id)! }
            .Distinct()
            .Where(estimators.Contains)
            .Select(estimator => Verdict(estimator, totals.Superposed(estimators.ToList().IndexOf(estimator))));
        var range = study.Settings.Sounder.DynamicRangeDb;
        var paths = totals.Experiment.Grid.IsOneAxis ? "paths" : "paths in view and";
        var strongest = totals.Experiment.Grid.IsOneAxis ? "strongest" : "strongest there";
        return Invariant(
            $"{opening} In the scans that a sounder would record, the estimators look for the {paths} within {range} dB of each link’s "
                + $"{strongest}. {string.Join(". ", shown)}."
        );
    }

    private static string Verdict(EstimatorMethod estimator, Tally tally) =>
        tally.Counts.InView.Found == 0
            ? $"{estimator.Name} finds none"
            : $"{estimator.Name} finds {Percent(tally.Counts.InView.FoundShare)}, with median errors of "
                + $"{Figure(tally.Errors.AngleDeg.Median)}° and {Figure(tally.Errors.PowerDb.Median)} dB, "
                + $"and {Percent(tally.Counts.InView.FalseShare)} of its estimates are false";

    private static Chart StatisticFigure(Totals totals, int column)
    {
        var chart = new Chart(Chart.Linear(Statistics.Titles[column]), Chart.Linear("Share of links", 0, 1.02)) { Height = 300 };
        chart.Model.Axes[1].MajorStep = 0.2;
        IEnumerable<DataPoint> Cdf(int source)
        {
            var values = totals.SampledStatistics.ConvertAll(link => link[source].Values[column]).FindAll(double.IsFinite);
            values.Sort();
            return Enumerable
                .Range(0, values.Count == 0 ? 0 : 101)
                .Select(i => new DataPoint(values[Math.Min(i * values.Count / 100, values.Count - 1)], i / 100.0));
        }

        foreach (var (i, estimator) in totals.Experiment.Estimators.Index())
        {
            chart.Line(estimator, Cdf(i + 1));
        }

        chart.Reference("true", Cdf(0));
        return chart;
    }
}
