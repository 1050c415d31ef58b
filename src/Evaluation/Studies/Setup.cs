using Hornscan.DssSynth;
using Hornscan.Haed;

namespace Hornscan.Evaluation;

/// <summary>One sounder to evaluate, and the pattern that the estimators assume for it.</summary>
internal sealed record Setup(string Name, Sounder Sounder, AntennaPattern Assumed)
{
    /// <summary>The study's own sounder.</summary>
    public static Setup Of(Study study)
    {
        var setup = With(study, "", study.Antenna.Pattern!, study.Antenna.ElevationHpbwDeg, study.AsiDeg, study.BandwidthGhz);
        return setup with { Assumed = study.Assumed.Pattern ?? setup.Assumed };
    }

    /// <summary>Every antenna with every bandwidth and step.</summary>
    public static IEnumerable<Setup> Choices(Study study)
    {
        var (compare, reference) = (study.Compare, study.Antenna.Pattern!);
        var scaled = compare.Beamwidths.Select(width => new Horn
        {
            Name = Invariant($"{width}°"),
            HpbwDeg = width,
            Pattern = AntennaPattern.Gaussian(
                Angle.FromDegrees(width),
                ScaledGain(reference, Angle.FromDegrees(width), compare.ElevationBeam)
            ),
        });
        return from horn in scaled.Concat(compare.Antennas)
               let elevation = horn.ElevationHpbwDeg
                   ?? (compare.ElevationBeam ? horn.HpbwDeg ?? Math.Min(horn.Pattern!.Beamwidth.Degrees, 180) : null)
               from bandwidth in compare.BandwidthGhz ?? [study.BandwidthGhz]
               from step in compare.AsiDeg
               select With(study, horn.Name!, horn.Pattern!, elevation, step, bandwidth);
    }

    /// <summary>Gain goes as 1/HPBW² for a round beam, and as 1/HPBW where only the azimuth narrows.</summary>
    public static Decibels ScaledGain(AntennaPattern reference, Angle beamwidth, bool isRound) =>
        new(reference.Gain.Value + ((isRound ? 20 : 10) * Math.Log10(reference.Beamwidth.Radians / beamwidth.Radians)));

    /// <summary>Null unless a path can fall between the beams of two directions.</summary>
    public static string? WideStepWarning(Angle step, AntennaPattern horn) =>
        step.Radians > 2.01 * horn.Beamwidth.Radians
            ? Invariant(
                $"A step of {step.Degrees:0.##}° is over twice the beamwidth of {horn.Beamwidth.Degrees:0.##}°. Paths between "
                    + $"two directions are missed, or their angles and gains are far off."
            )
            : null;

    public static EstimatorOptions Options(Study study) => new() { Window = study.Window, DynamicRange = new(study.DynamicRangeDb) };

    private static Setup With(Study study, string name, AntennaPattern horn, double? elevationDeg, double stepDeg, double bandwidthGhz) =>
        new(
            name,
            new()
            {
                Sweep = new(study.FrequencyGhz * 1e9, bandwidthGhz * 1e9, study.Points),
                Step = Angle.FromDegrees(stepDeg),
                Antenna = horn,
                Noise = new(study.NoiseDb),
                Seed = study.Seed,
                Flaws = new()
                {
                    PhaseJitter = Angle.FromDegrees(study.PhaseJitterDeg),
                    PointingError = Angle.FromDegrees(study.PointingErrorDeg),
                    GainDrift = new(study.GainDriftDb),
                    SideLobeFloor = new(study.SideLobeFloorDb),
                    ElevationBeamwidth = elevationDeg is { } width ? Angle.FromDegrees(width) : null,
                    PhaseCentreOffsetMetres = study.PhaseCentreOffsetM,
                },
            },
            horn
        );
}
