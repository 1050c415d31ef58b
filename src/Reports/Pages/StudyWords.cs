using Hornscan.DssSynth;
using Hornscan.Evaluation;

namespace Hornscan.Reports;

/// <summary>The parts of a report that say what was simulated.</summary>
internal static class StudyWords
{
    public static string Horn(AntennaPattern pattern, string? file) =>
        Invariant(
            $"{(file is null ? "a Gaussian beam" : Path.GetFileName(file))} of "
                + $"{pattern.Beamwidth.Degrees:0.##}° and {pattern.Gain.Value:0.##} dBi"
        );

    /// <summary>Why HAED is not exact in this study's isolated mode, or null.</summary>
    public static string? UnknownToEstimators(Study study)
    {
        string?[] unknown =
        [
            study.Antenna.ElevationHpbwDeg is null ? null : "the loss in elevation",
            study.Assumed.Pattern is null ? null : "the error of the assumed pattern",
            double.IsFinite(study.SideLobeFloorDb) ? "the side-lobe floor" : null,
        ];
        return unknown.OfType<string>().Any()
                ? $"Here the errors include {string.Join(" and ", unknown.OfType<string>())}, which the estimators do not know."
            : study.AsiDeg > 5 * study.Antenna.Pattern!.Beamwidth.Degrees
                ? "Here the beam is so narrow that the neighbouring directions may get no power at all."
            : null;
    }

    public static HtmlPage Settings(this HtmlPage page, LoadedStudy loaded, Job job)
    {
        var study = loaded.Study;
        var noise = double.IsFinite(study.NoiseDb) ? Invariant($"noise of {study.NoiseDb} dB at each") : "no noise";
        List<string?> flaws =
        [
            study.PhaseJitterDeg > 0 ? Invariant($"phase jitter of {study.PhaseJitterDeg}°") : null,
            study.PointingErrorDeg > 0 ? Invariant($"a pointing error of {study.PointingErrorDeg}°") : null,
            study.GainDriftDb != 0 ? Invariant($"a gain drift of {study.GainDriftDb} dB") : null,
            double.IsFinite(study.SideLobeFloorDb) ? Invariant($"side lobes at {study.SideLobeFloorDb} dB") : null,
            study.PhaseCentreOffsetM != 0 ? Invariant($"a phase centre {study.PhaseCentreOffsetM} m off the axis") : null,
        ];
        List<string?> lines =
        [
            Invariant(
                $"{loaded.Links.Transmitters.Count} Tx and {loaded.Links.Receivers.Count} Rx, traced to order "
                    + $"{study.MaxOrder} with {study.Polarization.ToString().ToLowerInvariant()} polarization."
            ),
            Invariant(
                $"{study.Points} points over {study.BandwidthGhz} GHz around {study.FrequencyGhz} GHz, with "
                    + $"{noise}; window: {DelayWindowTaps.Names[(int)study.Window]}; seed {study.Seed}."
            ),
            job != Job.Run
                ? null
                : Invariant($"The horn is {Horn(study.Antenna.Pattern!, study.Antenna.PatternFile)}, turned in steps of {study.AsiDeg}°. ")
                    + (
                        study.Antenna.ElevationHpbwDeg is { } width
                            ? Invariant($"Its beam in elevation is {width}° wide.")
                            : "Elevation is ignored, as in the paper."
                    ),
            job != Job.Run || study.Assumed.Pattern is null
                ? null
                : $"The estimators take it for {Horn(study.Assumed.Pattern, study.Assumed.PatternFile)}.",
            flaws.OfType<string>().Any()
                ? $"The sounder has {string.Join(", ", flaws.OfType<string>())}."
                : "The sounder has no flaws: its phase, gain and pointing are exact.",
            .. loaded.Notes.Assumptions,
        ];
        return page.Heading("What was simulated")
            .Paragraph(ResultTables.Describe(study, loaded.Room))
            .List(lines.OfType<string>())
            .Table(ResultTables.Materials(loaded.Room))
            .Paragraph(
                "Limits of the model: reflections are specular and slabs are opaque; there is no "
                    + "diffraction or diffuse scattering. The Tx is isotropic, "
                    + "and materials and the horn’s pattern are taken at the centre frequency. study.toml repeats this result."
            );
    }
}
