using System.Numerics;
using Hornscan.DssSynth;
using Hornscan.Haed;
using static System.FormattableString;

namespace Hornscan.Formats.Tests;

/// <summary>One path from 33°, after 20.2 ns, at −60 dB, seen by a 20° horn of 0 dBi in 10° steps over 28–29 GHz.</summary>
internal static class OnePath
{
    public static readonly AntennaPattern Horn = AntennaPattern.Gaussian(Angle.FromDegrees(20), default);
    public static readonly int[] Angles = [.. Enumerable.Range(0, 36).Select(i => 10 * i)];
    public static readonly double[] Gigahertz = [.. Enumerable.Range(0, 101).Select(i => 28 + (i / 100.0))];
    public static readonly ScanFileOptions Axes = new()
    {
        Angles = [.. Angles.Select(angle => Angle.FromDegrees(angle))],
        Band = (28e9, 29e9),
    };

    public static Complex Response(double degrees, double ghz) =>
        Complex.FromPolarCoordinates(1e-3 * Math.Exp(22.8126 * (Math.Cos((33 - degrees) * Math.PI / 180) - 1)), -Math.Tau * ghz * 20.2);

    public static string Long(string header, Func<int, double, Complex, FormattableString> row) =>
        header
        + "\n"
        + string.Concat(from angle in Angles from ghz in Gigahertz select Invariant(row(angle, ghz, Response(angle, ghz))) + "\n");

    public static string Wide(string first, Func<int, string> names, Func<Complex, FormattableString> cells) =>
        $"{first},{string.Join(',', Angles.Select(names))}\n"
        + string.Concat(
            Gigahertz.Select(ghz =>
                Invariant($"{ghz},{string.Join(',', Angles.Select(angle => Invariant(cells(Response(angle, ghz)))))}\n")
            )
        );

    public static void AssertIsThePath(Scan scan, double? delayNs = 20.2, double gainDb = -60)
    {
        var path = new ScanEstimator(scan, Horn).Estimate().MaxBy(found => found.Power);
        Assert.Equal(33, path.Azimuth.Degrees, 0.01);
        Assert.Equal(gainDb, path.Gain.Value, 0.02);
        Assert.Equal(delayNs ?? -1, path.DelaySeconds * 1e9 ?? -1, 0.01);
    }
}
