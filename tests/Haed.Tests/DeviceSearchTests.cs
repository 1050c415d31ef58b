using System.Numerics;
using Hornscan.Compute;
using Hornscan.DssSynth;

namespace Hornscan.Haed.Tests;

/// <summary>haed_sic on a device against its twin on the host, on the very same scans.</summary>
public sealed class DeviceSearchTests(DeviceSearchTests.Sessions sessions) : IClassFixture<DeviceSearchTests.Sessions>
{
    private static readonly Sounder Level = new() { Sweep = new(37.5e9, 2e9, 200), Flaws = new() { PhaseJitter = Angle.FromDegrees(360) } };

    private static readonly Sounder Tilted = Level with
    {
        Step = Angle.FromDegrees(20),
        Antenna = Beam(20),
        Elevations = Degrees(-20, 0, 20),
    };

    private static readonly Sounder BothEnds = Tilted with
    {
        Sweep = new(37.5e9, 2e9, 65),
        TxAntenna = Beam(30),
        TxAzimuths = Degrees(-30, 0, 30),
        TxElevations = Degrees(-15, 15),
    };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void LonePathsAndClosePairsGetTheSameComponents(int paths)
    {
        var random = new Random(paths);
        var scans = Enumerable.Range(0, 12).Select(link => Level.Record(Crowd(random, paths), link));
        AssertTwinsAgree(Level, [.. scans]);
    }

    [Fact]
    public void NoiseAndSilenceGiveNothing()
    {
        var noise = Level.Record([]);
        Assert.All(OnDevice(Level, [noise, noise.Blank()]).Found, Assert.Empty);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(11)]
    public void AWrongWidthIsLearntAlike(double width)
    {
        var bank = AssertTwinsAgree(Level, Rooms(Level with { Antenna = AntennaPattern.Gaussian(Angle.FromDegrees(width), new(20)) }));
        Assert.Equal(Math.Log(width / 10), bank.LearningSearch.Lessons.Rx.Widened.First, 0.01);
    }

    [Fact]
    public void SideLobesAreDoubtedAlike()
    {
        var bank = AssertTwinsAgree(Level, Rooms(Level with { Flaws = Level.Flaws with { Rx = new() { SideLobeFloor = new(-25) } } }));
        Assert.InRange(bank.LearningSearch.Model.Horns.Knowledge!.Value.Rx.Doubts.At(new(7)).Value, 0.03, 0.08);
    }

    [Fact]
    public void ALagIsLearntAlike()
    {
        var ahead = Level.Flaws with { Rx = new() { PhaseCentreOffsetMetres = 0.15 } };
        var bank = AssertTwinsAgree(Level, Rooms(Level with { Flaws = ahead }));
        Assert.Equal(1, bank.LearningSearch.Model.Horns.Knowledge!.Value.Rx.Lag, 0.2);
    }

    [Fact]
    public void ASlopeAndAnEchoAreTakenOutAlike()
    {
        var band = new BandShape(-0.4, [(9, new(0.06, 0.03))]);
        var scans = Rooms(Level);
        Array.ForEach(scans, scan => band.Equalize(scan, scan));
        var bank = AssertTwinsAgree(Level, scans);
        Assert.Equal(0.4, bank.LearningSearch.Band.Slope, 0.05);
        Assert.NotEmpty(bank.LearningSearch.Band.Echoes);
    }

    [Fact]
    public void ADiffuseTailCountsAsNoiseAlike()
    {
        var random = new Random(3);
        var tail = Enumerable.Range(0, 3000).Select(_ => Path(random, 40 + (60 * random.NextDouble()), -118));
        var scan = Level.Record([Path(random, 30.3, -80), Path(random, 61.7, -88), .. tail]);
        var model = AssertTwinsAgree(Level, [scan]).LearningSearch.Model;
        Assert.True(model.Noise.At(70) > 10 * model.Noise.Floor);
    }

    // A search through speckle is chaotic, so only the numbers are compared. Without its test, there are ten times as many.
    [Fact]
    public void AboutAsMuchSpeckleIsLeftOut()
    {
        Slow.SkipUnlessAsked();
        var told = SpeckleTests.Tilting with { Antenna = SpeckleTests.Tilting.Antenna.DataSheetBeam };
        Scan[] scans = [.. Enumerable.Range(0, 4).Select(SpeckleTests.Record)];
        var (found, onHost) = OnDevice(told, scans);
        var bank = BankFor(told);
        var expected = scans.Sum(scan => bank.LearningSearch.Extract(scan, bank.BinNoise(bank.FindPeaks(scan).Noise), false).Count);
        Assert.Equal(0, onHost);
        Assert.InRange(found.Sum(components => components.Length), 0.7 * expected, expected / 0.7);
    }

    [Fact]
    public void PathsOutsideTheTiltsAreJudgedAlike()
    {
        Slow.SkipUnlessAsked();
        var real = Tilted with { Antenna = AntennaPattern.StandardGain(Angle.FromDegrees(20), 37.5e9) };
        var bank = AssertTwinsAgree(Tilted with { Antenna = real.Antenna.DataSheetBeam }, Rooms(real, tiltDeg: 55));
        Assert.Contains(bank.LearningSearch.Model.Paths, path => path.Source is not null);
    }

    [Fact]
    public void FourAxesOfAWrongWidthAreSearchedAlike()
    {
        var bank = AssertTwinsAgree(BothEnds, Rooms(BothEnds with { Antenna = Beam(22) }, tiltDeg: 9));
        Assert.NotEmpty(bank.LearningSearch.Lessons.Tx.Witnesses);
    }

    [Fact]
    public void TheComponentsAreTheSameBitsInAnyBatchAndForAnyTeam()
    {
        Slow.SkipUnlessAsked();
        var scans = Rooms(Level with { Antenna = AntennaPattern.StandardGain(Angle.FromDegrees(10), 37.5e9) });
        var together = OnDevice(Level, scans).Found;
        Assert.NotEmpty(together[^1]);
        Assert.Equal(together[^1], OnDevice(Level, [scans[^1]]).Found[0]);
        Assert.Equal(together, OnDevice(Level, scans, asGpu: true).Found);
    }

    [Theory]
    [InlineData(4, 36)]
    [InlineData(64, 4)]
    public void AScanThatOutgrowsItsBoundsIsDoneByTheHost(int paths, int rows)
    {
        Scan[] scans = [Level.Record([]), .. Rooms(Level)];
        var (found, onHost) = OnDevice(Level, scans, new(paths, rows));
        Assert.Equal(scans.Length - 1, onHost);
        AssertAlike(BankFor(Level), scans, found);
    }

    private static AntennaPattern Beam(double width) =>
        AntennaPattern.Gaussian(Angle.FromDegrees(width), Angle.FromDegrees(width), new(20));

    private static Angle[] Degrees(params double[] angles) => Array.ConvertAll(angles, Angle.FromDegrees);

    private static MultipathComponent Path(Random random, double bin, double gainDb, double tiltDeg = 0)
    {
        var amplitude = Complex.FromPolarCoordinates(new Decibels(gainDb).Amplitude, Math.Tau * random.NextDouble());
        return new(bin / 2e9, amplitude, Within(180), Within(tiltDeg)) { DepartureAzimuth = Within(14), DepartureElevation = Within(12) };

        Angle Within(double degrees) => Angle.FromDegrees(degrees * ((2 * random.NextDouble()) - 1));
    }

    /// <summary>Paths within a bin or two and a beamwidth of each other, at any delay.</summary>
    private static MultipathComponent[] Crowd(Random random, int paths)
    {
        var first = Path(random, 0, 0);
        var bin = random.Next(3) == 0 ? 199.2 : 200 * random.NextDouble();
        return
        [
            .. Enumerable
                .Range(0, paths)
                .Select(i => Path(random, bin + (1.1 * i), -80 - (4 * i)) with { Azimuth = first.Azimuth + Angle.FromDegrees(7 * i) }),
        ];
    }

    private static Scan[] Rooms(Sounder sounder, double tiltDeg = 0)
    {
        var random = new Random(7);
        return [.. Enumerable.Range(0, 3).Select(link => sounder.Record([.. Enumerable.Range(0, 12).Select(Reflection)], link))];

        MultipathComponent Reflection(int i) => Path(random, sounder.Sweep.Points * random.NextDouble(), -75 - (2 * i), tiltDeg);
    }

    private static EstimatorBank BankFor(Sounder told) =>
        new(new ScanSynthesizer(told).Scan, told.Antenna, new() { TxAntenna = told.TxAntenna }, []);

    private static void AssertAlike(EstimatorBank bank, Scan[] scans, Component[][] found)
    {
        foreach (var (scan, components) in scans.Zip(found))
        {
            var expected = bank.LearningSearch.Extract(scan, bank.BinNoise(bank.FindPeaks(scan).Noise), wantsErrors: false);
            Assert.Equal(expected.Count, components.Length);
            foreach (var ((bin, cpu, _), (delay, device)) in expected.Zip(components))
            {
                Assert.Equal(bin, delay / scan.Sweep.DelayStepSeconds, 1e-3);
                Assert.InRange(cpu.Arrival.AngleTo(device.Arrival), 0, 1e-4);
                Assert.InRange(cpu.Departure.AngleTo(device.Departure), 0, 1e-4);
                Assert.Equal(1, device.Power / cpu.Power, 1e-3);
                Assert.Equal(cpu.Caveats, device.Caveats);
            }
        }
    }

    /// <summary>Returns the host's estimators, as the last scan has left them.</summary>
    private EstimatorBank AssertTwinsAgree(Sounder told, Scan[] scans)
    {
        var (found, onHost) = OnDevice(told, scans);
        Assert.Equal(0, onHost);
        Assert.All(found, Assert.NotEmpty);
        var bank = BankFor(told);
        AssertAlike(bank, scans, found);
        return bank;
    }

    private (Component[][] Found, int OnHost) OnDevice(Sounder told, Scan[] scans, SearchBounds? bounds = null, bool asGpu = false)
    {
        var session = sessions.Open(asGpu);
        Assert.SkipUnless(session.UsesDoubles, "The device has no doubles.");
        using var device = new DeviceWorkspace(session);
        var (bank, size) = (BankFor(told), ScanSize.Of(scans[0]));
        var rows = new DeviceRows(Upload("re", scan => scan.Re), Upload("im", scan => scan.Im));
        var uploaded = new DeviceScans(device, size, scans.Length, rows, device.Upload("tangents", scans[0].Layout.Tangents));
        var peaks = new DevicePeakSearch(scans[0].Grid, bank.Criteria, bank.Window).Find(uploaded);
        var search = new DeviceLearningSearch(device, bank, scans[0].Blank(), bank) { Bounds = bounds ?? SearchBounds.For(scans[0].Grid) };
        var lists = search.Detect(peaks, TestContext.Current.CancellationToken);
        var found = scans.Select((_, i) => Array.FindAll(lists[i].ToArray(), one => one.Bearing.Power != Component.Blank));
        return ([.. found], search.ScansOnHost);

        DeviceBuffer<float> Upload(string name, Func<Scan, float[]> part)
        {
            var margin = new float[DeviceScans.Margin];
            return device.Upload<float>(name, [.. margin, .. scans.SelectMany(scan => part(scan).Take(size.Length)), .. margin]);
        }
    }

    /// <summary>Shared by the tests, so that each shape is compiled once.</summary>
    public sealed class Sessions : IDisposable
    {
        private readonly DeviceSession?[] open = new DeviceSession?[2];

        public void Dispose() => Array.ForEach(open, session => session?.Dispose());

        internal DeviceSession Open(bool asGpu) => open[asGpu ? 1 : 0] ??= Devices.Open(asGpu);
    }
}
