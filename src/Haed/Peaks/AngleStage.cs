using System.Runtime.CompilerServices;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>Each estimator's step from the powers at one delay to an angle and a power. For one thread.</summary>
internal sealed class AngleStage(ScanGrid grid, AntennaPattern pattern)
{
    private readonly double peakGain = pattern.Gain.Power;

    // The mean of Σg² over all angles of arrival.
    private readonly double summedGain = pattern.MeanPower * Math.Tau / grid.MeanStep;

    public BeamInversion Inversion { get; } = new(grid, pattern);

    public Bearing OfMaximum(int direction, double maximum) => new(grid.Azimuths[direction], maximum / peakGain, EdgeCaveat(direction));

    public Bearing OfSum(int direction, double sum) => new(grid.Azimuths[direction], sum / summedGain, EdgeCaveat(direction));

    public Caveats EdgeCaveat(int direction) => grid.Before[direction] < 0 || grid.After[direction] < 0 ? Caveats.SectorEdge : Caveats.None;

    /// <summary>Every listed estimator's strongest estimate from one delay bin, with no noise and no threshold.</summary>
    /// <param name="amplitudes">The magnitude in each direction.</param>
    /// <param name="estimators">Which to run.</param>
    /// <param name="bearings">Receives one for each.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfDelayBin(ReadOnlySpan<double> amplitudes, ReadOnlySpan<Estimator> estimators, Span<Bearing> bearings)
    {
        var (strongest, sum) = (0, 0.0);
        for (var i = 0; i < amplitudes.Length; i++)
        {
            (strongest, sum) = (amplitudes[i] > amplitudes[strongest] ? i : strongest, sum + (amplitudes[i] * amplitudes[i]));
        }

        var own = PowerOf(amplitudes, strongest);
        var haed = Inversion.Invert(
            strongest,
            own,
            PowerOf(amplitudes, grid.Before[strongest]),
            PowerOf(amplitudes, grid.After[strongest]),
            0
        );
        Bearing? fitted = null;
        for (var i = 0; i < estimators.Length; i++)
        {
            bearings[i] = estimators[i] switch
            {
                Estimator.O1 => OfMaximum(strongest, own),
                Estimator.O2 => OfSum(strongest, sum),
                Estimator.Haed or Estimator.HaedPlus => haed,
                _ => fitted ??= FitMagnitudes(amplitudes, strongest, haed),
            };
        }
    }

    private static double PowerOf(ReadOnlySpan<double> amplitudes, int direction) =>
        direction < 0 ? -1 : amplitudes[direction] * amplitudes[direction];

    // What the cancelling estimators' fit comes to for a lone path on the delay grid: least squares on the magnitudes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Bearing FitMagnitudes(ReadOnlySpan<double> amplitudes, int strongest, Bearing start)
    {
        var (azimuth, amplitude, step) = (start.Azimuth, 0.0, double.PositiveInfinity);
        var longestStep = pattern.Beamwidth.Radians / 4;
        for (var iteration = 0; iteration < 30 && Math.Abs(step) > 1e-8; iteration++)
        {
            double gg = 0,
                gs = 0,
                ss = 0,
                gy = 0,
                sy = 0;
            for (var i = 0; i < amplitudes.Length; i++)
            {
                if (amplitudes[i] > 1e-4 * amplitudes[strongest] || i == grid.Before[strongest] || i == grid.After[strongest])
                {
                    var (log, logSlope) = pattern.LogAmplitudeWithSlope(azimuth - grid.Azimuths[i]);
                    var g = Math.Exp(log);
                    var s = g * logSlope;
                    (gg, gs, ss, gy, sy) = (gg + (g * g), gs + (g * s), ss + (s * s), gy + (g * amplitudes[i]), sy + (s * amplitudes[i]));
                }
            }

            amplitude = gy / gg;
            var curvature = ss - (gs * gs / gg);
            step = curvature > 1e-6 * ss ? Math.Clamp((sy - (amplitude * gs)) / (amplitude * curvature), -longestStep, longestStep) : 0;
            azimuth += step;
        }

        return double.IsFinite(azimuth + amplitude) && amplitude > 0 ? new(azimuth, amplitude * amplitude, start.Caveats) : start;
    }
}
