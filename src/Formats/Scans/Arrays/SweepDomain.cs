using System.Numerics;
using Hornscan.DssSynth;

namespace Hornscan.Formats;

/// <summary>What a scan's values show of their axis. Paths gather its power in a few delays, and spread it over all frequencies.</summary>
internal static class SweepDomain
{
    private const int LeastPoints = 16;

    /// <summary>True for delay and false for frequency; null unless the strongest direction leaves no doubt.</summary>
    public static bool? IsDelay(List<Complex[]> lines, bool hasPhase)
    {
        var line = lines.MaxBy(values => values.Sum(Power))!;
        if (line.Length < LeastPoints || !(line.Max(Complex.Abs) < ScanAssembler.NoReading))
        {
            return null;
        }

        // Noise has a third of its power in its strongest tenth.
        var (here, there) = (StrongestTenth(line), hasPhase ? StrongestTenth(DelayTransform.ToDelay(line)) : 0.4);
        return here > 0.6 && here > 2 * there ? true
            : there > 0.6 && here < 0.25 ? false
            : null;
    }

    /// <summary>For tables and folders, whose impulse responses may stand beside the frequencies that they were made from.</summary>
    public static RawScan Settled(string path, RawScan scan, ScanFileOptions options, Notes notes)
    {
        if (scan.IsAgainstDelay || options.Values == ScanValues.Frequency || scan.Traces[0].Axis.Length < 2)
        {
            return scan;
        }

        if (options.Values == ScanValues.Impulse)
        {
            notes.Assume($"The values are taken as the inverse DFT of their frequencies, with no zero padding.");
            return new(scan.Traces.ConvertAll(trace => trace with { Axis = DelaysOf(trace.Axis) }), IsAgainstDelay: true, scan.HasPhase);
        }

        if (scan.HasPhase && IsDelay(scan.Traces.ConvertAll(trace => trace.Values), hasPhase: true) == true)
        {
            throw InputFiles.Error(
                path,
                $"its values stand beside frequencies, but their power is in a few points, as it is against delay. "
                    + $"Say which they are: --values impulse or --values frequency."
            );
        }

        return scan;
    }

    /// <summary>The delays of an inverse DFT with no zero padding, one in the place of each frequency.</summary>
    public static double[] DelaysOf(double[] hertz)
    {
        var (first, span, steps) = (hertz.Min(), hertz.Max() - hertz.Min(), hertz.Length - 1.0);
        return Array.ConvertAll(hertz, one => Math.Round((one - first) / span * steps) * steps / (hertz.Length * span));
    }

    private static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private static double StrongestTenth(Complex[] line) =>
        line.Select(Power).OrderDescending().Take((line.Length + 9) / 10).Sum() / line.Sum(Power);
}
