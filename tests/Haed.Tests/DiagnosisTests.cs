using System.Numerics;
using Hornscan.DssSynth;

namespace Hornscan.Haed.Tests;

public class DiagnosisTests
{
    private static readonly Sounder Ideal = new() { Sweep = new(37.5e9, 2e9, 201) };

    private static List<MultipathComponent> Paths(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new MultipathComponent(
                    (10.2 + (4.13 * i)) * 1e-9,
                    1e-4 * Math.Pow(0.85, i),
                    Angle.FromDegrees(31 + (47.3 * i))
                )),
        ];

    private static AntennaPattern Gaussian(double widthDeg) => AntennaPattern.Gaussian(Angle.FromDegrees(widthDeg), new(20));

    private static ScanFit FitOf(Scan scan, Estimator estimator)
    {
        var source = new ScanEstimator(scan, Ideal.Antenna);
        return ScanFit.Of(source, estimator.Method(), source.Estimate(estimator));
    }

    private static FoundPlane PlaneOf(Sounder sounder, AntennaPattern told)
    {
        var source = new ScanEstimator(sounder.Record(Paths(8)), told);
        source.Estimate(Estimator.HaedSic);
        return FoundHorn.Of(source.Bank.Beams, told, null, sounder.Sweep, [source.Bank.LearningSearch.Lessons])[0].Planes[0];
    }

    /// <summary>The scan with something done to each value, given its frequency.</summary>
    private static Scan Changed(Scan scan, Func<Complex, double, Complex> change) =>
        Scan.FromFrequencyResponses(
            scan.Directions,
            scan.Sweep,
            [
                .. scan.Directions.Select(
                    (_, row) => scan.FrequencyResponse(row).Select((value, i) => change(value, scan.Sweep.FrequencyHz(i))).ToArray()
                ),
            ]
        );

    [Fact]
    public void ATailOfManyRaysHasTheirPower()
    {
        var random = new Random(3);
        var tail = Enumerable
            .Range(0, 6000)
            .Select(_ => 60 * random.NextDouble())
            .Select(late => new MultipathComponent(
                (10 + late) * 1e-9,
                Complex.FromPolarCoordinates(2e-6 * Math.Exp(-late / 30), Math.Tau * random.NextDouble()),
                Angle.FromDegrees(360 * random.NextDouble())
            ))
            .ToList();
        var (diffuse, specular) = (tail.Sum(ray => ray.Power), Paths(4).Sum(path => path.Power));
        var fit = FitOf(Ideal.Record([.. Paths(4), .. tail]), Estimator.HaedSic);
        Assert.Equal(0, 10 * Math.Log10(fit.Diffuse / diffuse), 0.5);
        Assert.Equal(diffuse / (diffuse + specular), fit.DiffuseShare, 0.03);
        Assert.Equal(specular / (diffuse + specular), fit.Explained, 0.04);
    }

    [Theory]
    [InlineData(-90)]
    [InlineData(-60)]
    public void AScanWithoutATailIsExplainedWhole(double noiseDb)
    {
        var scan = (Ideal with { Noise = new(noiseDb) }).Record(Paths(4));
        var fit = FitOf(scan, Estimator.HaedSic);
        Assert.InRange(fit.DiffuseShare, 0, 0.002);
        Assert.InRange(fit.Explained, 0.998, 1);
        Assert.InRange(FitOf(scan, Estimator.HaedPlus).Explained, 0.8, 1);
    }

    [Fact]
    public void APowerScanAtOneFrequencyIsExplainedToo()
    {
        var azimuths = Enumerable.Range(0, 36).Select(i => Angle.FromDegrees(10 * i)).ToList();
        var rows = azimuths.ConvertAll(azimuth => (Complex[])[1e-4 * Ideal.Antenna.GainAt(Angle.FromDegrees(123) - azimuth).Amplitude]);
        var pointings = azimuths.ConvertAll(azimuth => new Pointing(azimuth));
        var scan = Scan.FromDelayBins(pointings, new(37.5e9, 0, 1), rows, ScanContent.PowerOnly);
        Assert.InRange(FitOf(scan, Estimator.Haed).Explained, 0.99, 1);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(10)]
    [InlineData(11)]
    public void AGaussianHornsWidthIsFound(double toldDeg)
    {
        var plane = PlaneOf(Ideal, Gaussian(toldDeg));
        Assert.Equal(10, plane.Width, 0.2);
        Assert.Equal((toldDeg != 10, false), (plane.WidthDisagrees, plane.AreLobesSeen));
    }

    [Theory]
    [InlineData(10, 0.3)]
    [InlineData(4, 0.03)]
    public void AStandardGainHornsTrueWidthIsNotCalledWrong(double stepDeg, double mostError)
    {
        var horn = AntennaPattern.StandardGain(Angle.FromDegrees(10), 37.5e9);
        var plane = PlaneOf(Ideal with { Antenna = horn, Step = Angle.FromDegrees(stepDeg) }, horn.DataSheetBeam);
        Assert.Equal(1, plane.Width / horn.Beamwidth.Degrees, mostError);
        Assert.Equal((false, true), (plane.WidthDisagrees, plane.LobesDisagree));
        Assert.InRange(plane.SideLobes, horn.GainAt(Angle.FromDegrees(1.75 * horn.Beamwidth.Degrees)).Value - horn.Gain.Value, -12);
    }

    [Theory]
    [InlineData(3.0)]
    [InlineData(0.0)]
    [InlineData(61.37)]
    public void LeakageIsMeasuredAndTakenOut(double delayNs)
    {
        var scan = Changed(Ideal.Record(Paths(3)), (value, hz) =>
            value + Complex.FromPolarCoordinates(1e-3, -Math.Tau * hz * delayNs * 1e-9)
        );
        var leak = Assert.Single(Leakage.Remove(scan, new(scan.Grid, Ideal.Antenna, null)));
        Assert.Equal(delayNs, leak.DelaySeconds * 1e9, 0.01);
        Assert.Equal(-60, leak.Level.Value, 0.05);
        Assert.Equal(3, new ScanEstimator(scan, Ideal.Antenna).Estimate().Count);
    }

    [Theory]
    [InlineData(10, -25)]
    [InlineData(10, -200)]
    [InlineData(100, -200)]
    [InlineData(100, -4)]
    public void NoPathIsTakenForLeakage(double widthDeg, double floorDb)
    {
        var beam = Gaussian(widthDeg);
        var angles = Enumerable.Range(-180, 360).Select(degrees => Angle.FromDegrees(degrees));
        var horn = AntennaPattern.Tabulated(
            angles.Select(angle => (angle, new Decibels(Math.Max(beam.GainAt(angle).Value, 20 + floorDb))))
        );
        var scan = (Ideal with { Antenna = horn }).Record(Paths(8));
        float[] before = [.. scan.Re, .. scan.Im];
        Assert.Empty(Leakage.Remove(scan, new(scan.Grid, beam, null)));
        Assert.Equal(before, scan.Re.Concat(scan.Im));
    }

    [Theory]
    [InlineData(Estimator.Haed)]
    [InlineData(Estimator.HaedPlus)]
    [InlineData(Estimator.O1)]
    [InlineData(Estimator.O2)]
    public void APeaksErrorsHoldThroughARealHorn(Estimator estimator)
    {
        var horn = AntennaPattern.StandardGain(Angle.FromDegrees(10.5), 37.5e9);
        var found = new ScanEstimator((Ideal with { Antenna = horn }).Record(Paths(15)), horn.DataSheetBeam).Estimate(estimator);
        var scores = Paths(15)
            .SelectMany(path =>
            {
                var near = found.Where(one => Math.Abs(one.DelaySeconds!.Value - path.DelaySeconds) < 0.5e-9).MaxBy(one => one.Power);
                Assert.True(near.Errors!.Gain.Value > near.Bound!.Gain.Value);
                return new[]
                {
                    (near.DelaySeconds!.Value - path.DelaySeconds) / near.Errors.DelaySeconds,
                    Math.IEEERemainder((near.Azimuth - path.Azimuth).Radians, Math.Tau) / near.Errors.Azimuth.Radians,
                    (near.Gain.Value - path.Gain.Value) / near.Errors.Gain.Value,
                };
            })
            .Select(Math.Abs)
            .ToList();
        Assert.InRange(scores.Count(score => score < 2), 0.85 * scores.Count, scores.Count);
        Assert.InRange(scores.Average(), 0.15, 1.2);
    }
}
