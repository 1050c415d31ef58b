using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>
/// haed_sic and sage: take the strongest residual peak, fit it with its close neighbours, subtract, and repeat. For one thread.
/// </summary>
internal sealed class Canceller(Scan shape, ScanBeams told, Thresholds thresholds)
{
    public const int MostPaths = 1000;

    // The search goes on to this share of the weakest peak in range, since the paths just under the range disturb those in it.
    public const double Depth = 0.25;

    // A peak within this many bins of a known path may be that path's own misfit.
    private const double MisfitBins = 1.2;

    private const int MostRounds = 6 * MostPaths;

    // A peak under this share of the threshold is noise, and one that keeps this share of its power was not explained.
    private const double NoiseShare = 0.7;
    private const double UnexplainedShare = 0.9;

    // When all the paths are fitted again, each counts as a peak this many times under the floor.
    private const double FloorOverRefit = 10;

    private int rounds;

    public PathModel Model { get; } = new(shape, new(told));

    public PathTrial Trial => field ??= new(Model, thresholds);

    /// <summary>The power of the scan's strongest cell.</summary>
    public double Top { get; private set; }

    private ScanBeams Beams => Model.Horns.Beams;

    /// <summary>The paths above the noise threshold, for horns that are trusted and a phase that holds in all directions.</summary>
    public List<Detection> ExtractCoherent(Scan scan, double binNoise)
    {
        Begin(scan, binNoise, isCoherent: true);
        Search(0);
        RefitAll();
        Trial.Prune(isLast: true);
        return [.. Trial.Survivors().Select(Describe)];
    }

    public void Begin(Scan scan, double binNoise, bool isCoherent)
    {
        Model.Reset(scan, binNoise, isCoherent);
        Model.Horns.Beams = told;
        Model.Horns.Knowledge = null;
        Top = Model.Residual.Cells.Strongest().Power;
        SetFloor(Top);
        rounds = 0;
    }

    /// <summary>The range counts from the strongest path in view, so the search goes deeper where stronger ones lie outside.</summary>
    /// <returns>Whether it goes so much deeper that the side lobes which were left out now matter.</returns>
    public bool FollowStrongestInView()
    {
        var before = Model.Floor;
        var strongest = Model.Paths.Where(Model.Horns.IsInView).Select(path => path.PeakPower).DefaultIfEmpty(Top).Max();
        SetFloor(Math.Min(Top, strongest));
        return Model.Floor < before / 2;
    }

    /// <summary>Explains the residual's peaks, down to a power or to the floor, or until there are enough paths.</summary>
    public void Search(double level, int enough = MostPaths)
    {
        for (; rounds < MostRounds && Model.Paths.Count < enough; rounds++)
        {
            var (direction, bin, power) = Model.Residual.Cells.Strongest();
            if (power <= Math.Max(level, Model.Floor) || !Explain(direction, bin, power))
            {
                break;
            }
        }
    }

    /// <summary>Measures the noise against delay in what is left, and lets the search choose any cell above it again.</summary>
    public void Reopen()
    {
        Model.Noise.Measure(Model.Residual.Scan);
        Model.Residual.Cells.Reopen(Model.Noise, Model.Floor / (Thresholds.Scalloping * thresholds.OffGrid));
    }

    /// <summary>One more fit of each path, now that the side lobes of the others are gone.</summary>
    public void RefitAll()
    {
        Model.Changes++;
        foreach (var path in Model.Paths.Where(path => path.FittedAt != Model.Changes))
        {
            Model.Gather(path.Bin, path.Place);
            Model.Refit(path.Bin, Model.Floor / FloorOverRefit);
        }
    }

    public Detection Describe(ModelPath path)
    {
        var nearest = Beams.Nearest(path.Arrival, path.Departure);
        var caveats = Beams.EdgeCaveat(nearest);
        var least = EndBeam.LeastNeighbourOverNoise * Model.Noise.At(path.Bin);
        ScanAxis[] axes = [shape.Grid.Rx.Azimuths, shape.Grid.Rx.Elevations, shape.Grid.Tx.Azimuths, shape.Grid.Tx.Elevations];
        for (var axis = 0; axis < axes.Length; axis++)
        {
            if (axes[axis].IsScanned && Math.Max(PowerBeside(2 * axis), PowerBeside((2 * axis) + 1)) <= least)
            {
                caveats |= Caveats.NeighbourInNoise;
            }
        }

        var bin = path.Bin - (shape.Layout.Bins * Math.Floor((path.Bin + 0.5) / shape.Layout.Bins));
        if (path.Source is not { } source)
        {
            return new(bin, new(path.Arrival, path.Departure, path.Power, caveats));
        }

        // A path outside the scan is given the least power that it can have.
        var (direction, value) = path.Strongest;
        var power = Math.Max(path.Power, Sighting.Norm(value + path.Strays.In(direction).Value) / Beams.PeakGain);
        return new(bin, source with { Power = power, Caveats = caveats | Caveats.SectorEdge });

        double PowerBeside(int side) => Sighting.Norm(path.ValueIn(shape.Grid.Neighbour(nearest, side)));
    }

    private void SetFloor(double top)
    {
        var aboveNoise = Thresholds.Scalloping * thresholds.OffGrid * Model.Noise.Floor;
        Model.Floor = Math.Max(aboveNoise, Math.Max(Depth * thresholds.Range, 1e-12) * top);
    }

    /// <summary>False once the peaks are those of noise.</summary>
    private bool Explain(int direction, int bin, double power)
    {
        // A known path is first fitted again, if its surroundings have changed since.
        Model.Gather(bin, new(Beams.Rx.Centre(shape.Grid.RxOf(direction)), Beams.Tx.Centre(shape.Grid.TxOf(direction)), 0));
        var nearest = Model.Cluster.Count > 0 ? Model.Cluster[0] : null;
        if (nearest is not null && nearest.FittedAt != Model.Changes && Math.Abs(Model.Apart(nearest.Bin, bin)) < MisfitBins)
        {
            Model.Refit(nearest.Bin, power);
            return true;
        }

        var path = Propose(direction, bin);
        if (path.PeakPower <= thresholds.OffGrid * Model.Noise.At(bin, direction) || Trial.IsSpill(path, direction))
        {
            Model.Discard(path);
            Model.Residual.Cells.Close(direction, bin);
            return power > NoiseShare * thresholds.OffGrid * Model.Noise.Floor;
        }

        Model.Changes++;
        Model.Gather(path.Bin, path.Place, ClusterFit.MostPaths - 1);
        var isKept = Model.Refit(path.Bin, power, path, Trial.LeastEvidence(bin));
        var next = Model.Residual.Cells.Strongest();
        if (!isKept || (next.Direction == direction && next.Bin == bin && next.Power > UnexplainedShare * power))
        {
            Model.Residual.Cells.Close(direction, bin);
        }

        return true;
    }

    // HAED at the delay that the ratio of the two strongest bins gives, which is exact for a lone path.
    private ModelPath Propose(int direction, int bin)
    {
        var scan = Model.Residual.Scan;
        var own = scan[direction, bin];
        var (early, late) = (
            (scan[direction, scan.Layout.Wrap(bin - 1)] / own).Real,
            (scan[direction, scan.Layout.Wrap(bin + 1)] / own).Real
        );
        var ratio = Math.Clamp(-Math.Min(early, late), 0, 1);
        var path = Model.NewPath();
        path.Bin = bin + ((late < early ? 1 : -1) * ratio / (1 + ratio));
        var powers = PeakSearch.PowersAt(scan, direction, path.Bin);
        var bearing = Beams.OfRatios(direction, powers, Model.Noise.At(bin));
        path.PeakPower = powers.Own;
        (path.Arrival, path.Departure) = (bearing.Arrival, bearing.Departure);
        path.LogAmplitude = Math.Log(bearing.Power) / 2;
        return path;
    }
}
