using System.Numerics;
using Hornscan.DssSynth;

namespace Hornscan.Formats;

/// <summary>Checks that a scan's traces share one even axis, calibrates them, and makes the scan.</summary>
internal static class ScanAssembler
{
    /// <summary>Instruments send 9.9e37 for an infinity, and 9.91e37 for no number.</summary>
    public const double NoReading = 9e37;

    // Covers axes printed with few digits. A frequency this far off turns the latest path's phase by 7°.
    private const double StepTolerance = 0.02;

    // Means of this many powers of noise stay within the 3 dB that a profile's threshold allows.
    private const int LeastSteadyPoints = 100;

    public static Scan Assemble(string path, RawScan raw, Trace? calibration, ScanFileOptions options, Notes notes)
    {
        var arranged = ScanDirections.Arrange(path, raw.Traces, options, notes);
        var traces = arranged.ConvertAll(entry => Sorted(entry.Trace));
        var model = traces.GroupBy(trace => (trace.Axis.Length, trace.Axis[0], trace.Axis[^1])).MaxBy(group => group.Count())!.First();
        var (axis, count) = (model.Axis, model.Axis.Length);
        var step = count > 1 ? (axis[^1] - axis[0]) / (count - 1) : 1;
        traces.ForEach(trace => RequireSameAxis(trace, model, step, raw.IsAgainstDelay));
        var divisors = Divisors(raw, calibration is null ? null : Sorted(calibration), model, step, options);
        var rows = traces.ConvertAll(trace => trace.Values);
        rows.ForEach(row => Divide(row, divisors));
        var directions = arranged.ConvertAll(entry => entry.Pointing);
        var isProfile = count == 1 || (!raw.HasPhase && !raw.IsAgainstDelay);
        if (
            !isProfile
            && Enumerable.Range(0, count).FirstOrDefault(i => Math.Abs(axis[i] - axis[0] - (i * step)) > StepTolerance * step)
                is > 0
                    and var uneven
        )
        {
            throw InputFiles.Error(
                model.Place,
                $"its {(raw.IsAgainstDelay ? "delays" : "frequencies")} are not evenly spaced near "
                    + $"{axis[uneven]:G9}. Use a linear sweep, saved with all its digits."
            );
        }

        var sweep = raw.IsAgainstDelay
            ? new Sweep(0, (count - 1) / (count * step), count)
            : new((axis[0] + axis[^1]) / 2, axis[^1] - axis[0], count);
        var scan = InputFiles.About(path, () => isProfile
                ? Scan.FromDelayBins(
                    directions,
                    sweep,
                    rows.ConvertAll(row => new Complex[] { Math.Sqrt(row.Average(value => value.Magnitude * value.Magnitude)) }),
                    ScanContent.PowerOnly
                )
            : !raw.IsAgainstDelay ? Scan.FromPointings(directions, sweep, rows)
            : raw.HasPhase ? ImpulseResponses.ToScan(directions, step, rows, notes)
            : Scan.FromDelayBins(directions, sweep, rows, ScanContent.PowerDelay));
        scan.FirstDelaySeconds = raw.IsAgainstDelay ? axis[0] - options.DelayOffsetSeconds : 0;
        ScanDirections.Describe(scan.Grid, notes);
        if (isProfile)
        {
            notes.Warn(
                $"The scan has magnitudes only, which carry no delay. Angle and power come from the power-angle "
                    + $"profile, the mean power over the band, so paths from one direction count as one."
            );
        }

        if (isProfile && count < LeastSteadyPoints)
        {
            notes.Warn(
                $"With only {count} value(s) for each direction, noise cannot be told from weak paths. Trust only "
                    + $"components well above the floor, and leave out the rest with --dynamic-range."
            );
        }

        return scan;
    }

    private static Trace Sorted(Trace trace)
    {
        if (!Array.TrueForAll(trace.Values, value => Math.Abs(value.Real) + Math.Abs(value.Imaginary) < NoReading))
        {
            throw InputFiles.Error(
                trace.Place,
                $"it has a value that is not a finite number. Measure that direction again, or leave it out."
            );
        }

        if (Ascends(trace.Axis))
        {
            return trace;
        }

        // Traces may share their axis, but not their values.
        var axis = trace.Axis.ToArray();
        Array.Sort(axis, trace.Values);
        if (!Ascends(axis))
        {
            throw InputFiles.Error(
                trace.Place,
                $"the direction {trace.Angles} has two values for one frequency or delay. Keep one sweep for each direction; "
                    + $"further columns go by the names el_deg, tx_angle_deg, tx_el_deg and position."
            );
        }

        return trace with { Axis = axis };
    }

    private static bool Ascends(double[] axis) => Enumerable.Range(1, axis.Length - 1).All(i => axis[i] > axis[i - 1]);

    // In place, since a scan on four axes can fill much of the memory.
    private static void Divide(Complex[] row, Complex[] divisors)
    {
        for (var i = 0; i < row.Length; i++)
        {
            row[i] /= divisors[i];
        }
    }

    private static void RequireSameAxis(Trace trace, Trace model, double step, bool isDelay)
    {
        if (
            trace.Axis.Length != model.Axis.Length
            || Enumerable.Range(0, model.Axis.Length).Any(i => Math.Abs(trace.Axis[i] - model.Axis[i]) > StepTolerance * step)
        )
        {
            string Describe(double[] axis) =>
                isDelay
                    ? Invariant($"{axis.Length} delays from {axis[0] * 1e9:G9} to {axis[^1] * 1e9:G9} ns")
                    : Invariant($"{axis.Length} frequencies from {axis[0] / 1e9:G9} to {axis[^1] / 1e9:G9} GHz");

            throw InputFiles.Error(
                trace.Place,
                $"its grid, {Describe(trace.Axis)}, differs from that of {model.Place}, "
                    + $"{Describe(model.Axis)}. It may have been cut short; all sweeps need the same grid."
            );
        }
    }

    private static Complex[] Divisors(RawScan raw, Trace? calibration, Trace model, double step, ScanFileOptions options)
    {
        if (calibration is not null)
        {
            RequireSameAxis(
                raw.IsAgainstDelay
                        ? throw InputFiles.Error(
                            calibration.Place,
                            $"a sweep cannot calibrate a scan that is against delay. Use --gain-offset and --delay-offset."
                        )
                    : calibration.Values.Contains(Complex.Zero)
                        ? throw InputFiles.Error(
                            calibration.Place,
                            $"it has a value of 0, which nothing can be divided by. Check --parameter."
                        )
                    : calibration,
                model,
                step,
                isDelay: false
            );
        }

        return
        [
            .. model.Axis.Select(
                (hertz, i) =>
                    (calibration?.Values[i] ?? 1)
                    * Complex.FromPolarCoordinates(
                        options.GainOffset.Amplitude,
                        raw.IsAgainstDelay ? 0 : -Math.Tau * hertz * options.DelayOffsetSeconds
                    )
            ),
        ];
    }
}
