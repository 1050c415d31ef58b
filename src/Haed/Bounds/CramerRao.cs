using System.Numerics;
using Hornscan.DssSynth;
using MathNet.Numerics.LinearAlgebra;

namespace Hornscan.Haed;

/// <summary>The least standard deviations of an unbiased estimate of one path.</summary>
/// <param name="Azimuth">In radians.</param>
/// <param name="Amplitude">As a share of the amplitude.</param>
internal readonly record struct PathBound(double Azimuth, double Amplitude);

/// <summary>Cramér–Rao bounds. A path's SNR here is its power between isotropic antennas over the noise in a delay bin: K·γ.</summary>
internal static class CramerRao
{
    /// <summary>The paper's closed form, which takes the Fisher matrix as diagonal.</summary>
    public static PathBound ClosedForm(ScanGrid grid, AntennaPattern horn, double azimuth, double snr)
    {
        var (gg, _, ss) = BeamSums(grid, horn, azimuth);
        return new(Math.Sqrt(1 / (2 * snr * ss)), Math.Sqrt(1 / (2 * snr * gg)));
    }

    /// <summary>The full inverse for a lone path, in which only angle and amplitude are coupled.</summary>
    public static PathBound OnePath(ScanGrid grid, AntennaPattern horn, double azimuth, double snr)
    {
        var (gg, gs, ss) = BeamSums(grid, horn, azimuth);
        var information = 2 * snr * Math.Max((gg * ss) - (gs * gs), 0);
        return new(Math.Sqrt(gg / information), Math.Sqrt(ss / information));
    }

    /// <summary>
    /// The full inverse for several paths, each with unknown angle, amplitude, phase and delay. Infinite where it is singular.
    /// </summary>
    public static PathBound[] Paths(Sounder sounder, IReadOnlyList<MultipathComponent> paths)
    {
        var (grid, sweep) = (ScanGrid.Circle(sounder.Step), sounder.Sweep);

        // Each derivative of the model is a product of a vector over directions and one over frequencies.
        var overDirections = Matrix<Complex>.Build.Dense(grid.Count, 4 * paths.Count, (direction, column) =>
        {
            var (log, slope) = sounder.Antenna.LogAmplitudeWithSlope(paths[column / 4].Azimuth.Radians - grid.Azimuths[direction]);
            return paths[column / 4].Amplitude
                * Math.Exp(log)
                * (
                    (column % 4) switch
                    {
                        0 => slope,
                        1 => 1,
                        _ => Complex.ImaginaryOne,
                    }
                );
        });
        var overFrequencies = Matrix<Complex>.Build.Dense(sweep.Points, 4 * paths.Count, (point, column) =>
            Complex.FromPolarCoordinates(
                column % 4 == 3 ? (sweep.FrequencyHz(point) - sweep.CentreHz) / sweep.BandwidthHz : 1,
                -Math.Tau * sweep.FrequencyHz(point) * paths[column / 4].DelaySeconds
            )
        );
        var fisher = overDirections
            .ConjugateTransposeThisAndMultiply(overDirections)
            .PointwiseMultiply(overFrequencies.ConjugateTransposeThisAndMultiply(overFrequencies))
            .Map(value => 2 * value.Real / sounder.Noise.Power);
        var variances = fisher.ConditionNumber() < 1e13 ? fisher.Inverse().Diagonal().ToArray() : null;
        return
        [
            .. paths.Select(
                (_, i) =>
                    variances is null
                        ? new PathBound(double.PositiveInfinity, double.PositiveInfinity)
                        : new(Math.Sqrt(variances[4 * i]), Math.Sqrt(variances[(4 * i) + 1]))
            ),
        ];
    }

    /// <summary>An estimate's errors. Where the bound says nothing, they are capped at half a turn and 100 dB.</summary>
    public static StandardErrors StandardErrors(Scan scan, AntennaPattern horn, EstimatedPath path, double binNoise)
    {
        var snr = path.Power / Math.Max(binNoise, 1e-40);
        var bound = OnePath(scan.Grid, horn, path.Azimuth.Radians, snr);

        // The frequencies are uniform over the band, so their variance is a twelfth of its square.
        var bins = Math.Sqrt(3 / (2 * Math.PI * Math.PI * snr * BeamSums(scan.Grid, horn, path.Azimuth.Radians).Gg));
        return new(
            bins * scan.Sweep.DelayStepSeconds,
            Angle.FromRadians(double.MinNumber(bound.Azimuth, Math.PI)),
            new(double.MinNumber(bound.Amplitude * 20 / Math.Log(10), 100))
        );
    }

    /// <summary>Σg², Σg·g′ and Σg′².</summary>
    private static (double Gg, double Gs, double Ss) BeamSums(ScanGrid grid, AntennaPattern horn, double azimuth)
    {
        double gg = 0,
            gs = 0,
            ss = 0;
        foreach (var direction in grid.Azimuths)
        {
            var (log, slope) = horn.LogAmplitudeWithSlope(azimuth - direction);
            var power = Math.Exp(2 * log);
            (gg, gs, ss) = (gg + power, gs + (power * slope), ss + (power * slope * slope));
        }

        return (gg, gs, ss);
    }
}
