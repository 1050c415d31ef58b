using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hornscan.DssSynth;
using static Hornscan.Haed.Sighting;

namespace Hornscan.Haed;

/// <summary>A cluster in each direction that sees it, a row for each: its paths' values, and what they leave of the data.</summary>
internal sealed class ClusterView(ScanGrid grid, DelayPatch patch, StrayFilter filter)
{
    private const int MostPaths = ClusterFit.MostPaths;
    private const int Pairs = MostPaths * MostPaths;

    // A direction that gets this share of the peak's amplitude sees a path, however weak.
    private const double SeenShare = 0.05;

    private readonly Visibility visibility = new();
    private readonly List<int> directions = [];

    // For each direction, a bit for each path that it sees. It is all zeros between loads.
    private readonly byte[] seers = new byte[grid.Count];
    private readonly Vector256<double>[] overlaps = new Vector256<double>[Pairs];
    private Vector256<double>[] filteredOverlaps = [];
    private Sighting[] sightings = [];

    public int Paths { get; private set; }

    public int Rows => directions.Count;

    public ReadOnlySpan<int> Directions => CollectionsMarshal.AsSpan(directions);

    public double Explained { get; private set; }

    public double OwnEnergy { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Sighting> In(int row) => sightings.AsSpan(row * MostPaths, Paths);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector256<double>> OverlapsIn(int row) => filter.Affects(row) ? filteredOverlaps.AsSpan(row * Pairs, Pairs) : overlaps;

    /// <summary>Finds the directions, and loads the patch there with the paths given back to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ScanBeams beams, List<ModelPath> cluster, in FitSetting setting)
    {
        Paths = cluster.Count;
        directions.Clear();
        for (var p = 0; p < Paths; p++)
        {
            var faintest = Math.Sqrt(setting.Faintest) * Math.Exp(-cluster[p].LogAmplitude - beams.Rx.PeakLog - beams.Tx.PeakLog);
            foreach (var direction in visibility.Of(beams, cluster[p], Math.Min(SeenShare, faintest)))
            {
                if (seers[direction] == 0)
                {
                    directions.Add(direction);
                }

                seers[direction] |= (byte)(1 << p);
            }
        }

        directions.Sort();
        if (sightings.Length < Rows * MostPaths)
        {
            sightings = new Sighting[2 * Rows * MostPaths];
            filteredOverlaps = new Vector256<double>[2 * Rows * Pairs];
        }

        patch.Load(setting.Scan, setting.Centre, Directions);
        for (var p = 0; p < Paths; p++)
        {
            LoadPath(beams, cluster[p], p, setting.IsCoherent);
        }

        foreach (var direction in Directions)
        {
            seers[direction] = 0;
        }
    }

    /// <summary>Moves a path. The paths must be placed in order, and then compared with the data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(ScanBeams beams, int p, in PathPoint point)
    {
        patch.SetDelay(p, point.Bin);
        filter.Follow(p);
        for (var q = 0; q <= p; q++)
        {
            var overlap = patch.Overlap(p, q);
            overlaps[(p * MostPaths) + q] = overlap;
            overlaps[(q * MostPaths) + p] = DelayPatch.Transposed(overlap);
        }

        var arrival = beams.Rx.AimAt(point.Arrival);
        var departure = beams.Tx.AimAt(point.Departure);
        for (var row = 0; row < Rows; row++)
        {
            ref var sighting = ref sightings[(row * MostPaths) + p];
            if (sighting.Sees)
            {
                var (sent, received) = Math.DivRem(directions[row], grid.Rx.Count);
                var (rx, tx) = (beams.Rx.Toward(arrival, received), beams.Tx.Toward(departure, sent));
                beams.Slopes(rx, tx).CopyTo(sighting.LogSlopes);
                sighting.Magnitude = Math.Exp(rx.Log + tx.Log + point.LogAmplitude);
                sighting.Data = patch.Correlate(p, row);
            }
        }
    }

    /// <summary>Works out what the paths, as now placed, explain and leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Compare()
    {
        for (var row = 0; row < Rows && !filter.IsEmpty; row++)
        {
            if (filter.Affects(row))
            {
                overlaps.AsSpan(0, Paths * MostPaths).CopyTo(OverlapsIn(row));
                filter.Apply(row, In(row), OverlapsIn(row));
            }
        }

        UpdateResiduals();
    }

    /// <summary>Takes a share of the step in each phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TurnPhases(double share)
    {
        for (var row = 0; row < Rows; row++)
        {
            foreach (ref var sighting in In(row))
            {
                sighting.Phase =
                    sighting.Sees && share != 0 ? Unit(sighting.Start * new Complex(1, share * sighting.Turn)) : sighting.Start;
            }
        }
    }

    /// <summary>A path takes the phase of what is left where it has none yet, or where its own points the wrong way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AlignNewPhases(bool isCoherent)
    {
        for (var p = 0; p < Paths; p++)
        {
            var (common, hasChanged) = (Complex.Zero, false);
            for (var row = 0; row < Rows && isCoherent; row++)
            {
                ref var sighting = ref sightings[(row * MostPaths) + p];
                common += sighting.Unexplained * sighting.Magnitude;
            }

            for (var row = 0; row < Rows; row++)
            {
                ref var sighting = ref sightings[(row * MostPaths) + p];
                var alone = sighting.Unexplained + Times(sighting.Value, Trust(OverlapsIn(row), p));
                if (sighting.Sees && (isCoherent ? sighting.Phase == Complex.Zero : (alone * Complex.Conjugate(sighting.Phase)).Real <= 0))
                {
                    (sighting.Phase, hasChanged) = (Unit(isCoherent ? common : alone), true);
                }
            }

            if (hasChanged)
            {
                UpdateResiduals();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool EscapeWrongPhases(double tolerance)
    {
        var hasChanged = false;
        for (var row = 0; row < Rows; row++)
        {
            hasChanged |= TryFreePhases(In(row), OverlapsIn(row), tolerance);
        }

        if (hasChanged)
        {
            UpdateResiduals();
        }

        return hasChanged;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StoreFootprints(int p, ModelPath path)
    {
        path.PeakPower = 0;
        path.Footprints.Clear();
        for (var row = 0; row < Rows; row++)
        {
            if (sightings[(row * MostPaths) + p].Value is var value && value != Complex.Zero)
            {
                path.Footprints.Add(new(directions[row], value));
                path.PeakPower = double.MaxNative(path.PeakPower, Norm(value));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadPath(ScanBeams beams, ModelPath path, int p, bool isCoherent)
    {
        var common = isCoherent ? path.ValueIn(beams.Nearest(path.Arrival, path.Departure)) : Complex.Zero;
        var subtracted = new FootprintReader(path);
        patch.SetDelay(p, path.Bin);
        for (var row = 0; row < Rows; row++)
        {
            var own = subtracted.ValueIn(directions[row]);
            if (own != Complex.Zero)
            {
                patch.Add(p, row, own, 0);
            }

            var value = isCoherent ? common : own;
            var sees = (seers[directions[row]] & (1 << p)) != 0;
            sightings[(row * MostPaths) + p] = new() { Sees = sees, Phase = sees && value != Complex.Zero ? Unit(value) : default };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateResiduals()
    {
        double explained = 0,
            own = 0;
        for (var row = 0; row < Rows; row++)
        {
            var here = In(row);
            var inRow = OverlapsIn(row);
            for (var p = 0; p < here.Length; p++)
            {
                var rest = here[p].Data;
                for (var q = 0; q < here.Length; q++)
                {
                    var other = here[q].Value;
                    var overlap = Vector256.Shuffle(inRow[(p * MostPaths) + q], Vector256.Create(0, 0, 2, 2));
                    rest -= Vector256.Create(other.Real, other.Imaginary, other.Real, other.Imaginary) * overlap;
                }

                var (value, both) = (here[p].Value, here[p].Data + rest);
                here[p].Rest = rest;
                explained = explained + (value.Real * both[0]) + (value.Imaginary * both[1]);
                own += Norm(value) * Trust(inRow, p);
            }
        }

        (Explained, OwnEnergy) = (explained, own);
    }

    /// <summary>The share of a path's energy in a direction that strays cannot stand in for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Trust(ReadOnlySpan<Vector256<double>> inRow, int p) =>
        filter.IsEmpty ? 1 : inRow[p * (MostPaths + 1)][0] / overlaps[p * (MostPaths + 1)][0];
}
