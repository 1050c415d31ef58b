using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>The paths found in a scan and the residual that they leave, which every change keeps in step. For one thread.</summary>
internal sealed class PathModel(Scan shape, HornModel horns)
{
    // Paths nearer than this, in bins and in beamwidths, are fitted together.
    private const double ClusterBins = 2.5;
    private const double ClusterBeamwidths = 3;

    // Paths whose energies add up to this many times what they explain are cancelling each other to mimic something else.
    private const double MostCancellation = 2.5;
    private const double MostOwnCancellation = 5;

    // The paths that the search leaves count as noise of this share of the floor: in a fit, and in judging an edge.
    private const double FitClutter = 0.02;
    private const double EdgeClutter = 0.1;

    // The bins on each side of a path that show what is left around it.
    private const int ClutterBins = 12;

    // A path, or a stray, is subtracted in the directions where it may have this share of the power at which the search stops.
    private const double Faint = 0.03;
    private const double FaintStray = 0.2;

    // The same for a side lobe in delay. sage subtracts them all.
    private const double FaintSideLobe = 1e-3;

    // A fit ends when a step would explain less than this share of the peak that started it.
    private const double Tolerance = 0.002;

    // Under doubts a strong path's fit explains little, so its peak counts as no more than this many times the floor.
    private const double MostScale = 100;

    // Nor need a step explain less than the noise over this.
    private const double NoiseOverTolerance = 50;

    // A path may end this far from the centre of its fit. Paths nearer than the other count as equally near.
    private const double MostStrayingBins = 8;
    private const double NearestBins = 0.5;

    private readonly ClusterFit fit = new(shape, horns);
    private readonly StrayFit strayFit = new(shape);
    private readonly List<ModelPath> doubted = [];
    private readonly List<(ModelPath Path, double Weight)> bystanders = [];
    private readonly Stack<ModelPath> spare = [];
    private readonly ModelPath[] saved = [.. Enumerable.Range(0, ClusterFit.MostPaths).Select(_ => new ModelPath())];
    private readonly int bins = shape.Layout.Bins;
    private readonly double turnsPerBin = 1.0 / shape.Layout.Bins;
    private Scan? recorded;
    private bool isCoherent;

    public Residual Residual { get; } = new(shape);

    public DelayNoise Noise { get; } = new(shape);

    public HornModel Horns => horns;

    public List<ModelPath> Paths { get; } = [];

    /// <summary>The paths that the next fit takes, the nearest first.</summary>
    public List<ModelPath> Cluster { get; } = [];

    /// <summary>The last fit.</summary>
    public ClusterFit Fit => fit;

    /// <summary>The power of a cell at which the search stops.</summary>
    public double Floor
    {
        get;
        set
        {
            field = value;
            Residual.Faintest = isCoherent ? 0 : FaintSideLobe * value;
        }
    }

    /// <summary>Counts the changes after which a path is worth fitting again.</summary>
    public int Changes { get; set; }

    private double LeastGainShare { get; } = LeastGainShareOf(horns.Told);

    private EdgeJudge Edges => field ??= new(shape, horns, Paths);

    /// <summary>A fit that gives a path less than this share of the horns' gain in every direction is undone.</summary>
    public static double LeastGainShareOf(ScanBeams told) => told.Rx.WorstShare * told.Tx.WorstShare / 10;

    public void Reset(Scan scan, double binNoise, bool coherent)
    {
        Paths.ForEach(spare.Push);
        Paths.Clear();
        Residual.Reset(scan);
        Noise.Reset(binNoise);
        Residual.Cells.Reopen(Noise, binNoise);
        recorded = scan;
        isCoherent = coherent;
        Changes = 0;
    }

    /// <summary>Starts again from these values, with the paths as they stand and their doubts as the horns' model now has them.</summary>
    public void Rebase(Scan? scan)
    {
        if (scan is not null)
        {
            Residual.Reset(scan);
        }

        foreach (var path in Paths)
        {
            if (scan is null)
            {
                Residual.Add(path.Strays, 1);
            }
            else
            {
                Residual.Add(path, -1);
            }
        }

        Paths.ForEach(Anchor);
    }

    public ModelPath NewPath()
    {
        var path = spare.Count > 0 ? spare.Pop() : new();
        path.Footprints.Clear();
        path.Source = null;
        return path;
    }

    /// <summary>Forgets a path that is not in the residual.</summary>
    public void Discard(ModelPath path)
    {
        Paths.Remove(path);
        spare.Push(path);
    }

    /// <summary>Gives a path and its strays back to the residual, or with −1 takes them out again.</summary>
    public void Release(ModelPath path, int sign = 1)
    {
        Residual.Add(path, sign);
        Residual.Add(path.Strays, sign);
    }

    public double Apart(double bin, double from) => bin - from - (bins * Math.Round((bin - from) * turnsPerBin));

    /// <summary>Puts the paths near a point in <see cref="Cluster"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(double bin, in Bearing place, int most = ClusterFit.MostPaths)
    {
        Span<double> distances = stackalloc double[ClusterFit.MostPaths + 1];
        Cluster.Clear();
        foreach (var path in CollectionsMarshal.AsSpan(Paths))
        {
            var delay = Math.Abs(Apart(path.Bin, bin));
            if (delay <= ClusterBins && horns.Beams.Apart(path.Place, place, ClusterBeamwidths, steps: 1) is <= 1 and var angle)
            {
                var distance = (delay * delay / (ClusterBins * ClusterBins)) + (angle * angle);
                var rank = Cluster.Count;
                for (; rank > 0 && distances[rank - 1] > distance; rank--)
                {
                    distances[rank] = distances[rank - 1];
                }

                distances[rank] = distance;
                Cluster.Insert(rank, path);
                Cluster.RemoveRange(Math.Min(most, Cluster.Count), Math.Max(0, Cluster.Count - most));
            }
        }
    }

    /// <summary>Fits the cluster. A fit that makes no physical sense, or explains too little, is undone.</summary>
    /// <param name="centre">A delay in bins.</param>
    /// <param name="scale">The power of the peak that calls for the fit.</param>
    /// <param name="newcomer">A path to join the cluster.</param>
    /// <param name="least">The energy that the fit must explain, or with a newcomer, that only the newcomer explains.</param>
    /// <param name="absent">A path that has been released for the time being.</param>
    public bool Refit(double centre, double scale, ModelPath? newcomer = null, double? least = null, ModelPath? absent = null)
    {
        var known = Cluster.Count;
        for (var i = 0; i < known; i++)
        {
            Cluster[i].FittedAt = Changes;
            Cluster[i].Unwrap(centre, bins);
            saved[i].CopyFrom(Cluster[i]);
        }

        if (newcomer is not null)
        {
            newcomer.FittedAt = Changes;
            horns.Anchor(newcomer, FaintStray * Floor);
            Cluster.Add(newcomer);
        }

        var noise = Noise.At(centre) + (FitClutter * Floor);
        var isSound = FitCluster(centre, scale, noise, absent) && !((newcomer?.Evidence ?? fit.ExplainedInAll) <= least);
        for (var i = 0; i < known; i++)
        {
            if (isSound)
            {
                Residual.Add(saved[i], 1);
                Residual.Add(Cluster[i], -1);
            }
            else
            {
                Cluster[i].CopyFrom(saved[i]);
            }
        }

        if (newcomer is not null && isSound)
        {
            Paths.Add(newcomer);
            Residual.Add(newcomer, -1);
        }
        else if (newcomer is not null)
        {
            doubted.Remove(newcomer);
            Cluster.Remove(newcomer);
            spare.Push(newcomer);
        }

        if (isSound || least is null)
        {
            FitStrays(centre, noise, newcomer);
        }

        return isSound;
    }

    /// <summary>The mean power that is left around a path, in its strongest direction, or the noise at its delay if that is more.</summary>
    public double ClutterAround(ModelPath path)
    {
        var (direction, bin) = (path.Strongest.Direction, (int)Math.Round(path.Bin));
        return Math.Max(Noise.At(bin, direction), Residual.MeanPower(Residual.Scan, direction, bin, ClutterBins));
    }

    /// <summary>The information on a path's unknowns as the model stands, times half the noise, as a square matrix.</summary>
    public double[] InformationOn(ModelPath path, double noise)
    {
        var centre = path.Bin;
        Gather(centre, path.Place);
        foreach (var member in Cluster)
        {
            member.Unwrap(centre, bins);
        }

        GatherDoubted(centre, null);
        fit.Start(new(Residual.Scan, centre, IsCoherent: false, Faint * Floor, noise), Cluster, doubted);
        fit.Linearize(isCoherent: false);
        var information = new double[fit.UnknownsOfPath * fit.UnknownsOfPath];
        fit.Equations.InformationOn(Math.Max(0, Cluster.IndexOf(path)), information);
        return information;
    }

    private bool FitCluster(double centre, double scale, double noise, ModelPath? absent)
    {
        GatherDoubted(centre, absent);
        scale = doubted.Count > 0 ? Math.Min(scale, MostScale * Floor) : scale;
        var tolerance = Math.Max(Noise.Floor / NoiseOverTolerance, Tolerance * scale);
        fit.Fit(new(Residual.Scan, centre, isCoherent, Faint * Floor, noise), Cluster, doubted, tolerance);
        Span<double> information = stackalloc double[fit.UnknownsOfPath * fit.UnknownsOfPath];
        for (var p = 0; p < Cluster.Count; p++)
        {
            Cluster[p].Evidence = double.PositiveInfinity;
            if (!isCoherent)
            {
                fit.Equations.InformationOn(p, information);
                Cluster[p].Evidence = information[fit.UnknownsOfPath + 1];
            }
        }

        return fit.Explained > fit.OwnEnergy / MostCancellation
            && (isCoherent || Cluster.TrueForAll(IsShown))
            && Cluster.TrueForAll(path => IsBounded(path, centre));
    }

    /// <summary>The cluster, and the other paths of about its delay whose strays reach it most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherDoubted(double centre, ModelPath? absent)
    {
        doubted.Clear();
        bystanders.Clear();
        if (horns.Knowledge is null)
        {
            return;
        }

        ByPath<int> directions = default;
        foreach (var path in CollectionsMarshal.AsSpan(Paths))
        {
            if (path.Strays.Items.Count > 0 && Math.Abs(Apart(path.Bin, centre)) < 2 * ClusterBins && !Cluster.Contains(path))
            {
                double weight = 0;
                for (var p = 0; p < Cluster.Count; p++)
                {
                    directions[p] = bystanders.Count > 0 ? directions[p] : horns.Beams.Nearest(Cluster[p].Arrival, Cluster[p].Departure);
                    weight += path.Strays.In(directions[p]).Doubt.Larger / Math.Max(NearestBins, Math.Abs(Apart(path.Bin, Cluster[p].Bin)));
                }

                bystanders.Add((path, path == absent ? 0 : weight));
            }
        }

        bystanders.Sort((a, b) => b.Weight.CompareTo(a.Weight));
        doubted.AddRange(Cluster);
        foreach (var (path, weight) in bystanders)
        {
            if (weight > 0 && doubted.Count < StrayBasis.MostOwners)
            {
                path.Unwrap(centre, bins);
                doubted.Add(path);
            }
        }
    }

    private void FitStrays(double centre, double noise, ModelPath? newcomer)
    {
        if (horns.Knowledge is null)
        {
            return;
        }

        foreach (var path in Cluster)
        {
            path.Unwrap(centre, bins);
            if (horns.HasMoved(path) || (path == newcomer && Edges.IsNearEdge(path)))
            {
                Residual.Add(path.Strays, 1);
                Anchor(path);
            }
        }

        strayFit.Fit(Residual, doubted, fit.Directions, centre, noise);
    }

    private void Anchor(ModelPath path)
    {
        path.Source = Edges.SourceOf(path, Residual.Scan, Noise.At(path.Bin) + (EdgeClutter * Floor));
        horns.Anchor(path, FaintStray * Floor);
    }

    // In a crowd, a path can also grow by cancelling others that are not in its cluster. The scan itself shows that.
    private bool IsShown(ModelPath path)
    {
        var energy = 3 * Residual.MeanPower(recorded!, path.Strongest.Direction, (int)Math.Round(path.Bin), reach: 1);
        return path.PeakPower <= MostOwnCancellation * energy;
    }

    // A path that has left the patch, or the beams of all directions, could take any power.
    private bool IsBounded(ModelPath path, double reference) =>
        Math.Abs(path.Bin - reference) < MostStrayingBins && path.PeakPower >= path.Power * horns.Told.PeakGain * LeastGainShare;
}
