using System.Numerics;
using System.Text;
using Hornscan.DssSynth;
using Hornscan.Haed;
using static System.FormattableString;

namespace Hornscan.Formats.Tests;

/// <summary>Every file here holds one path from 33°, after 20.2 ns, at −60 dB, seen by a 20° horn of 0 dBi in 10° steps over 28–29 GHz.</summary>
public sealed class ScanTests : IDisposable
{
    private static readonly AntennaPattern Horn = AntennaPattern.Gaussian(Angle.FromDegrees(20), default);
    private static readonly int[] Angles = [.. Enumerable.Range(0, 36).Select(i => 10 * i)];
    private static readonly double[] Gigahertz = [.. Enumerable.Range(0, 101).Select(i => 28 + (i / 100.0))];
    private static readonly ScanFileOptions Axes = new()
    {
        Angles = [.. Angles.Select(angle => Angle.FromDegrees(angle))],
        Band = (28e9, 29e9),
    };

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Complex Response(double degrees, double ghz) =>
        Complex.FromPolarCoordinates(1e-3 * Math.Exp(22.8126 * (Math.Cos((33 - degrees) * Math.PI / 180) - 1)), -Math.Tau * ghz * 20.2);

    private static string Long(string header, Func<int, double, Complex, FormattableString> row) =>
        header
        + "\n"
        + string.Concat(from angle in Angles from ghz in Gigahertz select Invariant(row(angle, ghz, Response(angle, ghz))) + "\n");

    private static string Wide(string first, Func<int, string> names, Func<Complex, FormattableString> cells) =>
        $"{first},{string.Join(',', Angles.Select(names))}\n"
        + string.Concat(
            Gigahertz.Select(ghz =>
                Invariant($"{ghz},{string.Join(',', Angles.Select(angle => Invariant(cells(Response(angle, ghz)))))}\n")
            )
        );

    private static void AssertIsThePath(Scan scan, double? delayNs = 20.2, double gainDb = -60)
    {
        var path = new ScanEstimator(scan, Horn).Estimate().MaxBy(found => found.Power);
        Assert.Equal(33, path.Azimuth.Degrees, 0.01);
        Assert.Equal(gainDb, path.Gain.Value, 0.02);
        Assert.Equal(delayNs ?? -1, path.DelaySeconds * 1e9 ?? -1, 0.01);
    }

    [Fact]
    public void LongAndWideTablesAreReadByTheirNamesAndUnits()
    {
        string[] tables =
        [
            Long("angle_deg,frequency_hz,re,im", (angle, ghz, h) => $"{angle},{ghz * 1e9},{h.Real},{h.Imaginary}"),
            Long("Run 7\n\nTime (s);Phase (deg);Freq [MHz];Azimuth;Mag (dB);Operator", (angle, ghz, h) =>
                    $"{angle + ghz};{h.Phase * 180 / Math.PI};{ghz * 1e3};{angle - 360};{20 * Math.Log10(h.Magnitude)};n"
                )
                .Replace('.', ','),
            Long("angle_rad\tfreqGHz\tS11_re\tS11_im\tS21_re\tS21_im", (angle, ghz, h) =>
                $"{angle * Math.PI / 180}\t{ghz}\t0.1\t0.2\t{h.Real}\t{h.Imaginary}"
            ),
            Wide("frequency_ghz", angle => $"re_{angle}deg,im_{angle}deg", h => $"{h.Real},{h.Imaginary}"),
            Wide(
                "f (GHz)",
                angle => $"S21 {(angle > 180 ? angle - 360 : angle)}° mag,S21 {(angle > 180 ? angle - 360 : angle)}° phase (rad)",
                h => $"{h.Magnitude},{h.Phase}"
            ),
        ];
        Assert.All(tables, table => AssertIsThePath(ScanFile.Read(scratch.Write("s.csv", table))));
    }

    [Fact]
    public void AClockwiseTurntableIsTurnedRound() =>
        AssertIsThePath(
            ScanFile.Read(
                scratch.Write(
                    "s.csv",
                    Long("angle_deg,frequency_ghz,re,im", (angle, ghz, h) => $"{360 - angle},{ghz},{h.Real},{h.Imaginary}")
                ),
                new() { Clockwise = true }
            )
        );

    [Fact]
    public void CalibrationTakesTheSystemOut()
    {
        static Complex Chain(double ghz) => Complex.FromPolarCoordinates(10, -Math.Tau * ghz * 93);

        var path = scratch.Write(
            "s.csv",
            Long("angle_deg,frequency_ghz,re,im", (angle, ghz, h) => $"{angle},{ghz},{(h * Chain(ghz)).Real},{(h * Chain(ghz)).Imaginary}")
        );
        var thru = scratch.Write(
            "thru.s2p",
            "# GHz S RI\n"
                + string.Concat(Gigahertz.Select(ghz => Invariant($"{ghz} 0 0 {Chain(ghz).Real} {Chain(ghz).Imaginary} 1 0 0 0\n")))
        );
        AssertIsThePath(ScanFile.Read(path, new() { CalibrationFile = thru }));
        AssertIsThePath(ScanFile.Read(path, new() { GainOffset = new(20), DelayOffsetSeconds = 93e-9 }));
    }

    [Fact]
    public void MagnitudesGiveAngleAndPowerButNoDelay()
    {
        var notes = new List<string>();
        var scan = ScanFile.Read(
            scratch.Write("s.csv", Wide("f_ghz", angle => $"{angle}", h => $"{20 * Math.Log10(h.Magnitude)}")),
            new() { Values = ScanValues.Db },
            notes.Add
        );
        AssertIsThePath(scan, delayNs: null);
        Assert.Contains(notes, note => note.Contains("no delay", StringComparison.Ordinal));
        Assert.Contains(
            "needs the phase",
            Assert.Throws<InvalidInputException>(() => new ScanEstimator(scan, Horn).Estimate(Estimator.HaedSic)).Message
        );
    }

    [Fact]
    public void TheMeasuredSectorHasItsPathNearHalfADegree()
    {
        var scan = ScanFile.Read(
            TestData.Shared("scans/190524-PHD_LAB-CESA-KONF1-CAL_SlotAnt.csv"),
            new() { Elevation = Angle.FromDegrees(0) }
        );
        Assert.Equal(
            0.55,
            new ScanEstimator(scan, AntennaPattern.Gaussian(Angle.FromDegrees(4.4), default))
                .Estimate()
                .MaxBy(path => path.Power)
                .Azimuth.Degrees,
            0.1
        );
    }

    [Theory]
    [InlineData("angle_deg,frequency_hz,re,im\n0,1e9,1,0\n0,2e9,1,0\n0,4e9,1,0\n10,1e9,1,0\n10,2e9,1,0\n10,4e9,1,0\n", "not evenly spaced")]
    [InlineData("angle_deg,frequency_hz,re,im\n0,1e9,1,0\n0,2e9,1,0\n10,1e9,1,0\n10,2e9,1,0\n10,2e9,1,0\n", "two values")]
    [InlineData("angle_deg,frequency,re,im\n0,28000,1,0\n0,28001,1,0\n10,28000,1,0\n10,28001,1,0\n", "kHz or MHz")]
    [InlineData("angle_deg,frequency_hz,mag\n0,1e9,-50\n0,2e9,-51\n10,1e9,-60\n10,2e9,-61\n", "_db")]
    [InlineData("0,1e9,1,0\n0,2e9,1,0\n10,1e9,1,0\n10,2e9,1,0\n", "angle_deg,frequency_hz,re,im")]
    public void AnAmbiguousTableIsRefused(string table, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => ScanFile.Read(scratch.Write("s.csv", table))).Message);

    [Fact]
    public void DamagedTablesNeverCrash()
    {
        var table = Encoding.UTF8.GetBytes(
            string.Join('\n', Wide("f_ghz", angle => $"re_{angle},im_{angle}", h => $"{h.Real:G4},{h.Imaginary:G4}").Split('\n')[..6])
        );
        Damage.Survives(table, bytes => new ScanEstimator(ScanFile.Read(scratch.Write("s.csv", bytes)), Horn).Estimate());
    }

    [Fact]
    public void MatricesFromSciPyAndH5pyAreRead()
    {
        var python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
        Assert.SkipWhen(Tools.Start(python, ["-c", "import scipy.io, h5py"]).Finish().Code != 0, "SciPy and h5py are not installed.");
        Tools
            .Start(
                python,
                [
                    "-c",
                    """
                    import numpy as np, scipy.io, h5py
                    az, f = np.arange(36) * 10, np.linspace(28e9, 29e9, 101)
                    H = 1e-3 * np.exp(22.8126 * (np.cos(np.radians(33 - az)) - 1))[:, None] * np.exp(-2j * np.pi * f * 20.2e-9)
                    scipy.io.savemat("plain.mat", {"H": H, "angle_deg": az, "freq": f, "note": "text"})
                    scipy.io.savemat("packed.mat", {"data": {"S21": H.T.astype("c8"), "az": az, "f_GHz": f / 1e9}}, do_compression=True)
                    np.savez_compressed("parts.npz", mag_db=20 * np.log10(abs(H)), phase_rad=np.angle(H), angles=az, frequency_hz=f)
                    np.save("rows.npy", H); np.save("columns.npy", H.T); np.save("big.npy", H.T.astype(">c8", order="C"))
                    for name, order in (("little.h5", "<"), ("big.h5", ">")):
                        with h5py.File(name, "w") as h5:
                            h5.create_dataset("scan/H", data=H.astype(order + "c16"), compression="gzip", shuffle=True)
                            h5["scan/azimuth_deg"], h5["scan/frequency_hz"] = az.astype(order + "i4"), f.astype(order + "f8")
                    with h5py.File("v73.mat", "w", userblock_size=512) as h5:
                        h5["H"], h5["az"], h5["f"] = np.ascontiguousarray(H.T).view([("real", "f8"), ("imag", "f8")]), az[:, None] * 1.0, f[None, :]
                        for name in h5: h5[name].attrs["MATLAB_class"] = np.bytes_("double")
                    with open("v73.mat", "r+b") as file: file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
                    tau = np.arange(101) / 101 / 1e7
                    scipy.io.savemat("cir.mat", {"cir": np.fft.ifft(H), "angle_deg": az, "delay_ns": tau * 1e9})
                    scipy.io.savemat("baseband.mat", {"cir": np.fft.ifft(np.fft.ifftshift(H, axes=1)).T, "angle_deg": az, "tau": tau})
                    scipy.io.savemat("padp.mat", {"padp_db": 20 * np.log10(abs(np.fft.ifft(H))), "angle_deg": az, "delay_ns": tau * 1e9})
                    np.save("square.npy", H[:, :36])
                    """,
                ],
                scratch.Root
            )
            .Finish()
            .Succeeded();
        Assert.All("plain.mat packed.mat parts.npz little.h5 big.h5 v73.mat cir.mat baseband.mat".Split(' '), name =>
            AssertIsThePath(ScanFile.Read(scratch[name]))
        );
        Assert.All("rows.npy columns.npy big.npy".Split(' '), name => AssertIsThePath(ScanFile.Read(scratch[name], Axes)));

        // The path lies 0.402 of a bin past the grid, where sinc² is −2.45 dB.
        AssertIsThePath(ScanFile.Read(scratch["padp.mat"]), 20 / 1.01, -62.45);
        Assert.Contains("square", Assert.Throws<InvalidInputException>(() => ScanFile.Read(scratch["square.npy"], Axes)).Message);
        AssertIsThePath(ScanFile.Read(scratch["square.npy"], Axes with { Band = (28e9, 28.35e9), RowsAreDirections = true }));
        foreach (var name in "plain.mat packed.mat parts.npz little.h5 rows.npy".Split(' '))
        {
            Damage.Survives(
                File.ReadAllBytes(scratch[name]),
                bytes => ScanFile.Read(scratch.Write($"damaged-{name}", bytes), Axes),
                cases: 60
            );
        }
    }

    [Fact]
    public void MatricesFromOctaveAreRead()
    {
        Tools
            .Start(
                "octave-cli",
                [
                    "--no-history",
                    "--norc",
                    "--eval",
                    """
                    az = 0:10:350; f = linspace(28e9, 29e9, 101);
                    H = 1e-3 * exp(22.8126 * (cosd(33 - az') - 1)) * exp(-2j * pi * f * 20.2e-9);
                    save -v6 six.mat H az f
                    save -hdf5 rows.h5 H az f
                    H = H.';
                    save -v7 seven.mat H az f
                    save -hdf5 columns.h5 H az f
                    """,
                ],
                scratch.Root
            )
            .Finish()
            .Succeeded();
        Assert.All("six.mat seven.mat rows.h5 columns.h5".Split(' '), name => AssertIsThePath(ScanFile.Read(scratch[name])));
    }
}
