using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>
/// A rough wall scatters from every direction at its own delay, and its brightest spots fit paths well. So in a scan that shows such
/// scattering, a path must stand out from the cells around it, as a target must from radar clutter.
/// </summary>
internal static class Speckle
{
    // A path's surroundings. In wide steps, they still reach the next direction.
    private const double AroundBeamwidths = 3.2;
    private const double AroundSteps = 1.1;
    private const int AroundBins = 2;

    // The search takes specular paths out whole, but stops in the midst of diffuse power. A scan is diffuse if a cell is left around
    // most of its paths with these shares of the search's floor and of the level there. A horn's side lobes leave less.
    private const double LeftOfFloor = 0.25;
    private const double LeftOfLevel = 0.05;

    // A path that does not stand out is itself a sign, so less need be left around it.
    private const double FaintLeftOfFloor = 0.15;

    // A path must then stand out by this much, unless it has this share of the strongest cell. See StandingOf.
    private const double LeastStanding = 2000;
    private const double SureShare = 0.1;

    // Speckle can split a true path into several this close, of which none has much evidence. The strongest keeps this share of its power.
    private const double GroupBins = 1;
    private const double GroupBeamwidths = 1.5;
    private const double LeaderShare = 0.1;

    // The geometric mean of exponential powers over their mean, e^−γ.
    private const double GeometricShare = 0.5615;

    /// <summary>The paths of a finished search that are only bright spots of diffuse scattering.</summary>
    /// <param name="model">The search's paths and residual.</param>
    /// <param name="recorded">The scan.</param>
    /// <param name="top">The power of its strongest cell.</param>
    public static List<ModelPath> Among(PathModel model, Scan recorded, double top)
    {
        // On one axis, the true paths of a crowded room stand out no more than speckle does.
        if (model.Horns.Told.Rx.Angles + model.Horns.Told.Tx.Angles < 2)
        {
            return [];
        }

        var votes = 0;
        var faint = new List<ModelPath>();
        foreach (var path in model.Paths)
        {
            var (left, level, cells) = LookAround(model, recorded, path);
            var isFaint = path.PeakPower < SureShare * top && StandingOf(model, path, level) < LeastStanding;
            if (isFaint)
            {
                faint.Add(path);
            }

            // The strongest of so many cells of noise seldom passes this.
            var noise = model.Noise.Floor * (Math.Log(cells) + 1);
            var least = isFaint ? FaintLeftOfFloor * model.Floor : Math.Max(LeftOfFloor * model.Floor, LeftOfLevel * level);
            if (path.PeakPower > model.Floor / Canceller.Depth)
            {
                votes += left > Math.Max(noise, least) ? 1 : -1;
            }
        }

        return votes > 0 ? faint : [];
    }

    /// <summary>
    /// Its peak over the level around it, times the root of what only it explains over what is left beside it in delay. A bright spot
    /// can have the first, but its neighbours could do much of its work, and its wall goes on in delay.
    /// </summary>
    private static double StandingOf(PathModel model, ModelPath path, double level)
    {
        var isLed = model.Paths.Exists(other =>
            other.PeakPower > path.PeakPower
            && Math.Abs(model.Apart(other.Bin, path.Bin)) < GroupBins
            && model.Horns.Beams.Apart(other.Place, path.Place, GroupBeamwidths) < 1
        );
        var evidence = Math.Max(path.Evidence, isLed ? 0 : LeaderShare * path.PeakPower);
        return level > 0 ? path.PeakPower / level * Math.Sqrt(evidence / model.ClutterAround(path)) : double.PositiveInfinity;
    }

    /// <summary>
    /// The residual's strongest cell around a path, and the scan's level there above the noise. That is from the geometric mean, which
    /// the path itself and a few strong neighbours hardly raise.
    /// </summary>
    private static (double Left, double Level, int Cells) LookAround(PathModel model, Scan recorded, ModelPath path)
    {
        var (grid, own, centre) = (recorded.Grid, path.Strongest.Direction, (int)Math.Round(path.Bin));
        var (left, logs, cells) = (0.0, 0.0, 0);
        for (var direction = 0; direction < grid.Count; direction++)
        {
            var pointing = new Bearing(grid.Rx[grid.RxOf(direction)], grid.Tx[grid.TxOf(direction)], 0);
            if (direction != own && model.Horns.Beams.Apart(pointing, path.Place, AroundBeamwidths, AroundSteps) >= 1)
            {
                continue;
            }

            double product = 1;
            for (var step = -AroundBins; step <= AroundBins; step++, cells++)
            {
                var bin = recorded.Layout.Wrap(centre + step);
                left = Math.Max(left, Sighting.Norm(model.Residual.Scan[direction, bin]));
                product *= Sighting.Norm(recorded[direction, bin]);
            }

            logs += Math.Log(product);
        }

        return (left, (Math.Exp(logs / cells) / GeometricShare) - model.Noise.Floor, cells);
    }
}
