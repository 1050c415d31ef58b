using Hornscan.DssSynth;
using Hornscan.Evaluation;
using Hornscan.Haed;
using static Hornscan.Reports.Show;

namespace Hornscan.Reports;

/// <summary>The files of <c>estimate</c>.</summary>
internal static class EstimatePage
{
    private const int MostListed = 100;
    private const int MostPrinted = 12;
    private const int MostLossesListed = 15;
    private const int MostLossesPrinted = 5;

    /// <summary>What the command prints of a single position.</summary>
    public static IEnumerable<Passage> Closing(Measurement measurement)
    {
        yield return new(Findings(measurement), MeasurementTables.Components(measurement, measurement.Results[0], MostPrinted));
        var remarks = FitWords(measurement.Results[0]) + BandWords(measurement.Band);
        if (remarks.Length > 0)
        {
            yield return new(remarks.Trim());
        }

        foreach (var passage in FoundHornSection.Passages(measurement.Horns))
        {
            yield return passage;
        }

        if (measurement.Loss is { } loss)
        {
            yield return new($"{loss.Premise}, the strongest traced paths:", CutLossTable.Strongest(measurement, loss, MostLossesPrinted));
            foreach (var caveat in LossCaveats(measurement))
            {
                yield return new(caveat);
            }
        }
    }

    public static void Write(
        IResultFiles folder,
        string prefix,
        Measurement measurement,
        (string? Rx, string? Tx) hornFiles,
        IReadOnlyDictionary<string, string> inputs
    )
    {
        var rows = MeasurementTables.Rows(measurement).ToList();
        MeasurementTables.WriteComponents(folder, prefix, measurement);
        MeasurementTables.WriteStatistics(folder, prefix, rows);
        var page = new HtmlPage(folder, $"{measurement.Name}: multipath components", prefix)
            .Lead(Findings(measurement))
            .Warnings(measurement.Notes)
            .Table(MeasurementTables.Positions(rows));
        foreach (var findings in measurement.Results)
        {
            AddEstimator(page, measurement, findings);
        }

        if (measurement.Loss is { } loss)
        {
            CutLossTable.Write(folder, prefix, measurement.Link!, loss);
            AddLoss(page, measurement, loss);
        }

        AddHorns(page, measurement, hornFiles);
        page.Heading("How to read this").List([.. Explanations(measurement.Estimator), .. measurement.Notes.Assumptions]).Save();
        folder.Write($"{prefix}summary.json", Summaries.OfMeasurement(measurement, inputs));
    }

    /// <summary>The table and the page above several positions.</summary>
    public static void WriteOverview(
        IResultFiles folder,
        List<PositionRow> rows,
        IEnumerable<(string Name, string Folder)> positions,
        Notes notes,
        List<HornPool> pools,
        CampaignSection? campaign
    )
    {
        MeasurementTables.WriteStatistics(folder, "", rows);
        const string Statistics = "Channel statistics of each position";
        var page = new HtmlPage(folder, campaign is { HasFits: true } ? "A measured campaign" : Statistics).Warnings(notes);
        if (campaign is { HasFits: true })
        {
            campaign.AddTo(page);
            page.Heading(Statistics);
        }

        page.Table(MeasurementTables.Positions(rows)).Paragraph("Each position has its own report:").Links(positions);
        foreach (var (i, pool) in pools.Index())
        {
            var names = pool.Positions.Select(index => positions.ElementAt(index).Name);
            page.Heading(pools.Count > 1 ? $"The horn at {Listed([.. names])}" : "The horn");
            FoundHornSection.Add(page, pool.Horns, FoundHornSection.Source(pool));
            var cuts = pool.Horns.SelectMany(horn => HornFigure.Cuts(horn.End, horn.Told, Curves(horn.Told, null, horn)));
            page.Figures(cuts.Select(cut => cut with { Name = i == 0 ? cut.Name : $"{cut.Name}-{Count(i + 1)}" }));
        }

        if (notes.Assumptions.Count > 0)
        {
            page.Heading("What was assumed").List(notes.Assumptions);
        }

        page.Save();
    }

    private static string FitWords(Findings findings)
    {
        if (findings.Fit is not { Explained: >= 0 } fit)
        {
            return "";
        }

        var explained = $" {findings.Estimator.Name} explains {Percent(fit.Explained)} of the power above the noise.";
        return fit.Diffuse switch
        {
            0 => $"{explained} No diffuse tail is left.",
            > 0 => $"{explained} What is left, the diffuse tail, has a gain of {Fixed(Decibels.FromPower(fit.Diffuse).Value, 1)} dB: "
                + $"{Percent(fit.DiffuseShare)} of all power, which the path gain leaves out.",
            _ => explained,
        };
    }

    private static string BandWords(BandShape? band)
    {
        if (band is not { IsFlat: false })
        {
            return "";
        }

        string[] parts =
        [
            .. band.Slope == 0 ? [] : (string[])[$"a {(band.Slope > 0 ? "rise" : "fall")} of {Fixed(Math.Abs(band.Rise.Value), 1)} dB"],
            .. band.Echoes.Count == 0 ? [] : (string[])[$"a ripple of {Fixed(band.Ripple.Value, 1)} dB from peak to peak"],
        ];
        return $" Across the band, haed_sic took out {Listed(parts)}; its gains are those at the centre.";
    }

    /// <summary>What was found, in a few sentences.</summary>
    private static string Findings(Measurement measurement)
    {
        var findings = measurement.Results[0];
        if (findings.Paths.Count == 0)
        {
            return $"{findings.Estimator.Name} finds no component above the noise.";
        }

        var strongest = findings.Paths.MaxBy(path => path.Power);
        var departure = Towards(MeasurementTables.Signed(strongest.DepartureAzimuth), strongest.DepartureElevation);
        var leaves = departure.Length == 0 ? "" : $"leaves at {departure} and ";
        var delay = strongest.DelaySeconds is { } seconds ? $" after {Fixed(seconds * 1e9, 2)} ns" : "";
        return $"{findings.Estimator.Name} finds {Count(findings.Paths.Count, "component")}. The strongest {leaves}arrives from "
            + $"{Towards(strongest.Azimuth, strongest.Elevation)}{delay}, with a gain of {Fixed(strongest.Gain.Value, 2)} dB."
            + (measurement.Link is null ? "" : $" {Score(measurement, findings)}");
    }

    private static string Towards(Angle? azimuth, Angle? elevation) =>
        (azimuth, elevation) switch
        {
            ({ } across, { } up) => $"{Fixed(across.Degrees, 2)}° (elevation {Fixed(up.Degrees, 2)}°)",
            ({ } across, null) => $"{Fixed(across.Degrees, 2)}°",
            (null, { } up) => $"an elevation of {Fixed(up.Degrees, 2)}°",
            _ => "",
        };

    private static string Score(Measurement measurement, Findings findings)
    {
        var (link, seen) = (measurement.Link!, findings.Counts!.Value.InView);
        var count = findings.Matches!.Count(match => match >= 0);
        var matched = $"{count} of the components match a traced path of Tx {link.Tx} to Rx {link.Rx}.";
        return measurement.View.IsWhole
            ? matched
            : $"{matched} In view, {seen.Found} of {Count(seen.InRange, "path")} are found, and {seen.False} of "
                + $"{Count(seen.Estimates, "component")} are false.";
    }

    private static void AddEstimator(HtmlPage page, Measurement measurement, Findings findings)
    {
        var (source, method) = (measurement.Estimator, findings.Estimator);
        var profile = (
            $"profile-{method.Name}",
            ProfileFigure.Draw(source, method, findings.Paths),
            "A component must pass the threshold and lie within the dynamic range."
        );
        var maps = new ScanFigures(source, findings, measurement.Link?.Truth, $"-{method.Name}");
        var left = findings.Fit?.Residual is { } residual ? new[] { maps.Residual(residual) } : [];
        var all = maps.All().ToList();
        page.Heading(method.Name).Figures([.. all.Take(1), .. left, .. all.Skip(1), profile]);
        page.Paragraph(
            $"The noise floor is {Fixed(source.NoiseFloor.Value, 1)} dB in a cell, and the "
                + $"threshold {Fixed(source.Threshold(method).Value, 1)} dB"
                + (method.SumsDirections ? " on the sum over directions." : ".")
                + FitWords(findings)
                + (method.Id == Estimator.HaedSic ? BandWords(measurement.Band) : "")
                + (measurement.Link is null ? "" : $" {Score(measurement, findings)}")
                + (findings.Paths.Count > MostListed ? $" The strongest {MostListed} are listed; mpcs.csv has all." : "")
        );
        page.Table(MeasurementTables.Components(measurement, findings, MostListed));
    }

    private static void AddLoss(HtmlPage page, Measurement measurement, CutLoss loss) =>
        page.Heading("What is lost in elevation")
            .Paragraph(
                Invariant(
                    $"{loss.Premise}, these are the strongest traced paths and how much too weak each reads; elevation_loss.csv has all. "
                        + $"The components are matched here with that loss allowed for. Above and in mpcs.csv it is not, so one that "
                        + $"is over {LinkTruth.PowerGateDb} dB too weak does not match its path there."
                )
            )
            .List(LossCaveats(measurement))
            .Table(CutLossTable.Strongest(measurement, loss, MostLossesListed));

    private static string[] LossCaveats(Measurement measurement) =>
        measurement.Link!.Setup.Sounder.Antenna.ElevationBeamwidth is null
            ? ["A real horn has these losses. The study’s Rx horn ignores elevation, so a scan from synth lacks them at that end."]
            : [];

    private static void AddHorns(HtmlPage page, Measurement measurement, (string? Rx, string? Tx) files)
    {
        var (source, simulated) = (measurement.Estimator, measurement.Link?.Setup.Sounder);
        var (rx, tx) = (source.Horn, source.Options.TxAntenna);
        var turnsTx = tx is not null && source.Scan.Grid.Tx.Count > 1;
        var gains = (tx, turnsTx) switch
        {
            (null, _) => "Its gain is taken out, and the Tx antenna’s is not.",
            (_, true) => $"They take the Tx horn for {StudyWords.Horn(tx, files.Tx)}. Both gains are taken out.",
            _ => Invariant($"Its gain is taken out, and so is the Tx antenna’s peak gain of {tx.Gain.Value:0.##} dBi."),
        };
        page.Heading(turnsTx ? "The horns" : "The horn")
            .Paragraph($"The estimators take the Rx horn for {StudyWords.Horn(rx, files.Rx)}. {gains}");
        FoundHornSection.Add(page, measurement.Horns);
        page.Figures([
            .. HornFigure.Cuts("Rx", rx, Curves(rx, simulated?.Antenna, Found("Rx"))),
            .. turnsTx ? HornFigure.Cuts("Tx", tx!, Curves(tx!, simulated?.TxAntenna, Found("Tx"))) : [],
        ]);

        FoundHorn? Found(string end) => measurement.Horns.FirstOrDefault(horn => horn.End == end);
    }

    private static HornCurve[] Curves(AntennaPattern told, AntennaPattern? simulated, FoundHorn? found)
    {
        var described = HornCurve.Of("as described", told) with { Found = isUpright => FoundHornSection.Dots(found, isUpright) };
        return simulated is null || simulated == told ? [described] : [described, HornCurve.Of("in the study", simulated)];
    }

    private static IEnumerable<string> Explanations(ScanEstimator source)
    {
        var scan = source.Scan;
        yield return $"The scan has {Count(scan.Grid.Count)} directions of {Count(scan.Sweep.Points, "point")}.";
        yield return StudyWords.Axes(scan.Grid);
        yield return Invariant(
            $"The dynamic range is {source.Options.DynamicRange.Value} dB, the noise margin {source.Options.NoiseMargin.Value} dB "
                + $"and the window {DelayWindowTaps.Names[(int)source.Bank.Window]}."
        );
        yield return scan.Content == ScanContent.PowerOnly
            ? "Without delays the noise cannot be told from weak paths, so the floor is the weakest direction, and there are no "
                + "standard errors."
            : "± is one standard error. haed_sic’s allows for the noise, close neighbours and the horn as far as this scan shows it. "
                + "Those of haed, haed_plus, o1 and o2 allow for a usual horn and their grids’ losses. Those of sage and tikhonov are only "
                + "the Cramér–Rao bound of a lone path, which real errors far exceed; mpcs.csv has that bound for all. None covers an "
                + "error in the calibration or the horn’s gain.";
        yield return "“unresolved”: another component lies within 1/B in delay and three beamwidths in angle. “sector_edge”: it may lie "
            + "beyond the outermost directions of an axis, and its angle and gain are then rough. "
            + "“neighbour_in_noise”: its angle is known only to about half a step. “ambiguous”: several angles of the pattern fit.";
    }
}
