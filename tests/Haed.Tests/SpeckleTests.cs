using System.Numerics;
using Hornscan.DssSynth;

namespace Hornscan.Haed.Tests;

public class SpeckleTests
{
    private static readonly AntennaPattern Horn = AntennaPattern.StandardGain(Angle.FromDegrees(15), 37.5e9);

    internal static readonly Sounder Tilting = new()
    {
        Sweep = new(37.5e9, 2e9, 101),
        Step = Angle.FromDegrees(15),
        Elevations = [.. Enumerable.Range(-3, 7).Select(i => Angle.FromDegrees(15 * i))],
        Antenna = Horn,
        Noise = new(-110),
    };

    // The direct path, the wall's reflection, and a path from elsewhere that is as weak as the wall's brightest spots.
    private static readonly MultipathComponent[] Paths =
    [
        new(8e-9, 3e-4, Angle.FromDegrees(187), default),
        new(20.1e-9, 1e-4, Angle.FromDegrees(4), default),
        new(33e-9, 2e-5, Angle.FromDegrees(101), default),
    ];

    // A search through speckle is chaotic, so the false components are counted over several walls.
    [Fact]
    public void TheBrightSpotsOfARoughWallAreMostlyNotTakenForPaths()
    {
        var (ofSearch, ofPeaks) = (0, 0);
        for (var seed = 0; seed < 4; seed++)
        {
            var estimator = new ScanEstimator(Record(seed), Horn.DataSheetBeam);
            var estimates = estimator.Estimate(Estimator.HaedSic);
            Assert.All(Paths, path => Assert.Contains(estimates, found => IsNear(found, path)));
            ofSearch += estimates.Count - Paths.Length;
            ofPeaks += estimator.Estimate(Estimator.HaedPlus).Count - Paths.Length;
        }

        Assert.InRange(ofSearch, 0, ofPeaks / 4);
    }

    internal static Scan Record(int seed) => Tilting.Record([.. Paths, .. Wall(new(seed))]);

    private static bool IsNear(EstimatedPath found, MultipathComponent path) =>
        Math.Abs((found.Azimuth - path.Azimuth).ToSigned().Degrees) < 5
        && Math.Abs(found.DelaySeconds!.Value - path.DelaySeconds) < 0.25e-9;

    /// <summary>3 m away. Its rays hold a fifth of its reflection's power, as at S = 0.3. Each has its direction's delay.</summary>
    private static IEnumerable<MultipathComponent> Wall(Random random) =>
        Enumerable.Range(0, 3000).Select(_ =>
        {
            var (azimuth, elevation) = (random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            var delay = 20.1e-9 / Math.Cos(1.6 * azimuth) / Math.Cos(elevation);
            var amplitude = Complex.FromPolarCoordinates(1e-4 * Math.Sqrt(0.2 / 3000), Math.Tau * random.NextDouble());
            return new MultipathComponent(delay, amplitude, Angle.FromRadians(1.6 * azimuth), Angle.FromRadians(elevation));
        });
}
