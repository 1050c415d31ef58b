using Hornscan.DssSynth;
using MathNet.Numerics;

namespace Hornscan.Haed;

/// <summary>How well an estimate explains its scan.</summary>
/// <param name="Explained">The share of the power above the noise; NaN where the estimator models no beam, or that cannot be told.</param>
internal sealed record ScanFit(double Explained)
{
    // A mean over this many cells shows a rise of half the noise.
    private const int LeastCells = 200;
    private const double ClearDeviations = 5;
    private const int Stretches = 12;

    // A path has 99% of its power within this many bins.
    private const int TailBins = 20;

    /// <summary>The scan less its paths; null for an estimator that subtracts none.</summary>
    public Padp? Residual { get; init; }

    /// <summary>The power left above the noise, as a gain between isotropic antennas; NaN without a residual.</summary>
    public double Diffuse { get; init; } = double.NaN;

    /// <summary>The same as a share of it and the components together.</summary>
    public double DiffuseShare { get; init; } = double.NaN;

    /// <summary>To be called straight after the estimate, since the cancelling estimators share their residual.</summary>
    public static ScanFit Of(ScanEstimator source, EstimatorMethod method, IReadOnlyList<EstimatedPath> paths) =>
        method.Cancels ? OfResidual(source, paths)
        : method.RefinesAngles ? new(ExplainedByDirection(source, paths))
        : new(double.NaN);

    private static ScanFit OfResidual(ScanEstimator source, IReadOnlyList<EstimatedPath> paths)
    {
        var (scan, model) = (source.Scan, source.Bank.Canceller.Model);
        var left = new Padp(scan, DelayWindow.None).Update(model.Residual.Scan);
        var excess = ExcessByDirection(left, scan, model.Noise.Floor);
        var unexplained = Math.Max(0, excess.Sum());
        var taken = Math.Max(0, Enumerable.Range(0, scan.Grid.Count).Sum(row => Energy(scan, row) - Energy(model.Residual.Scan, row)));
        var diffuse = Math.Max(0, excess.Select((energy, direction) => model.Horns.Beams.OfSum(direction, energy).Power).Sum());
        return new(taken / (taken + unexplained))
        {
            Residual = left,
            Diffuse = diffuse,
            DiffuseShare = diffuse / (diffuse + paths.Sum(path => path.Power)),
        };
    }

    /// <summary>Only delays that clearly stand above the noise count, or the floor's own error would add up to a tail.</summary>
    private static double[] ExcessByDirection(Padp left, Scan shape, double floor)
    {
        var (directions, bins) = (Enumerable.Range(0, shape.Grid.Count), Enumerable.Range(0, shape.Layout.Bins));
        var profile = bins.Select(bin => directions.Average(direction => (double)left[direction, bin])).ToArray();

        // A long tail lifts the scan's median, and then the quietest stretch of delays is nearer to the noise.
        var length = Math.Max(1, profile.Length / Stretches);
        var quietest = profile.Chunk(length).Where(stretch => stretch.Length == length).Min(stretch => stretch.Average());
        floor = Math.Min(floor, quietest * (1 + (3 / Math.Sqrt(length * (double)shape.Grid.Count))));

        var reach = Math.Min(LeastCells / shape.Grid.Count / 2, (profile.Length - 1) / 2);
        var around = Enumerable.Range(-reach, (2 * reach) + 1);
        var least = floor * (1 + Math.Max(0.1, ClearDeviations / Math.Sqrt(((2.0 * reach) + 1) * shape.Grid.Count)));
        var raised = bins.Where(bin => around.Average(step => profile[shape.Layout.Wrap(bin + step)]) > least).ToList();
        return [.. directions.Select(direction => raised.Sum(bin => left[direction, bin] - floor))];
    }

    /// <summary>Peaks model no phases, so each direction's powers are compared. Too much counts as too little does.</summary>
    private static double ExplainedByDirection(ScanEstimator source, IReadOnlyList<EstimatedPath> paths)
    {
        var (scan, bank) = (source.Scan, source.Bank);

        // How far a path's power is spread over delay is not known for these.
        if (scan.IsTapered || scan.Content == ScanContent.PowerDelay)
        {
            return double.NaN;
        }

        var least = bank.Thresholds.Cell * bank.BinNoise(bank.Padp.Noise);
        var (total, misfit) = (0.0, 0.0);
        for (var direction = 0; direction < scan.Grid.Count; direction++)
        {
            var measured = Energy(scan, direction, least);
            var modelled = paths.Sum(path => ModelledEnergy(scan, path, bank.Beams.PowerOf(path.Bearing, direction), least));
            total += measured;
            misfit += Math.Abs(measured - modelled);
        }

        return total > 0 ? Math.Max(0, 1 - (misfit / total)) : double.NaN;
    }

    /// <summary>A path's power in the bins where it passes a level.</summary>
    private static double ModelledEnergy(Scan scan, EstimatedPath path, double power, double least)
    {
        if (power <= least)
        {
            return 0;
        }

        // A scan of one frequency has no delay step.
        var bins = (path.DelaySeconds - scan.FirstDelaySeconds) / scan.Sweep.DelayStepSeconds;
        var offset = Math.IEEERemainder(bins ?? 0, 1);
        var cells = Enumerable.Range(-TailBins, (2 * TailBins) + 1).Select(bin => power * Math.Pow(Trig.Sinc(bin - offset), 2));
        return cells.Where(cell => cell > least).Sum();
    }

    private static double Energy(Scan scan, int direction, double least = 0)
    {
        double sum = 0;
        for (var bin = 0; bin < scan.Layout.Bins; bin++)
        {
            var power = Sighting.Norm(scan[direction, bin]);
            sum += power > least ? power : 0;
        }

        return sum;
    }
}
