using System.Numerics;
using Hornscan.DssSynth;

namespace Hornscan.Haed.Tests;

/// <summary>The fit's gradient and curvature against finite differences of the energy that it explains.</summary>
public class FitDerivativeTests
{
    private const double Step = 1e-4;
    private const int Unknowns = 8;

    private static readonly Sounder Quiet = new()
    {
        Sweep = new(37.5e9, 2e9, 101),
        Step = Angle.FromDegrees(30),
        Antenna = AntennaPattern.Gaussian(Angle.FromDegrees(60), default),
        Noise = new(double.NegativeInfinity),
    };

    // Delay in bins, log amplitude and azimuth of each of two close paths, then their phases.
    private static readonly double[] Truth = [40.3, 0, 0.5, 41.1, -0.4, 0.8, 0.7, -2];

    private readonly Scan scan = Quiet.Record([Component(0), Component(1)]);

    // The fit refers phases to the centre of the band.
    private static MultipathComponent Component(int p)
    {
        var delay = Truth[3 * p] * Quiet.Sweep.DelayStepSeconds;
        var amplitude = Complex.FromPolarCoordinates(
            Math.Exp(Truth[(3 * p) + 1]),
            Truth[6 + p] + (Math.Tau * Quiet.Sweep.CentreHz * delay)
        );
        return new(delay, amplitude, Angle.FromRadians(Truth[(3 * p) + 2]));
    }

    private static double[] Moved(double[] at, int unknown, double by) => [.. at.Select((value, i) => i == unknown ? value + by : value)];

    private ClusterFit At(double[] unknowns)
    {
        var fit = new ClusterFit(scan, new(new(scan.Grid, Quiet.Antenna, null)));
        List<ModelPath> cluster = [];
        for (var p = 0; p < 2; p++)
        {
            cluster.Add(
                new()
                {
                    Bin = unknowns[3 * p],
                    LogAmplitude = unknowns[(3 * p) + 1],
                    Arrival = new(unknowns[(3 * p) + 2]),
                }
            );

            // The footprints only give the phase: they are too faint to be missed from the scan.
            var phase = Complex.FromPolarCoordinates(1e-30, unknowns[6 + p]);
            cluster[p].Footprints.AddRange(Enumerable.Range(0, scan.Grid.Count).Select(direction => new Footprint(direction, phase)));
        }

        fit.Start(new(scan, 41, IsCoherent: true, Faintest: 0, Noise: 0), cluster, []);
        return fit;
    }

    /// <summary>An entry summed over the directions. Column 0 is the right-hand side.</summary>
    private double Entry(double[] at, int unknown, int column)
    {
        var fit = At(at);
        fit.Linearize(isCoherent: true);
        return fit.Equations.Entry(unknown, column);
    }

    private double Slope(double[] at, int unknown) =>
        (At(Moved(at, unknown, Step)).Explained - At(Moved(at, unknown, -Step)).Explained) / (2 * Step);

    [Fact]
    public void TheRightHandSideIsHalfTheGradient() => Property.Holds(10, random =>
        {
            var at = Array.ConvertAll(Truth, value => value + (0.4 * (random.NextDouble() - 0.5)));
            Assert.All(Enumerable.Range(0, Unknowns), unknown => Assert.Equal(Slope(at, unknown) / 2, Entry(at, unknown, 0), 1e-6));
        });

    // Gauss–Newton leaves out the terms that the residual weighs, and at the truth there is none.
    [Fact]
    public void TheMatrixIsHalfTheCurvatureAtTheTruth()
    {
        for (var row = 0; row < Unknowns; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var curvature = (Slope(Moved(Truth, column, Step), row) - Slope(Moved(Truth, column, -Step), row)) / (2 * Step);
                Assert.Equal(-curvature / 2, Entry(Truth, row, column + 1), 1e-4);
            }
        }
    }
}
