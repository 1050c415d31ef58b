using System.Runtime.CompilerServices;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>What a cluster is fitted to.</summary>
/// <param name="Scan">The residual, from which the footprints of the cluster's paths have been subtracted.</param>
/// <param name="Centre">The delay around which the bins are taken. Fits can be compared only if it is the same.</param>
/// <param name="IsCoherent">Whether a path has one phase in all directions.</param>
/// <param name="Faintest">A direction sees a path whose power there is above this.</param>
/// <param name="Noise">The power in a bin, against which doubts are weighed.</param>
internal readonly record struct FitSetting(Scan Scan, double Centre, bool IsCoherent, double Faintest, double Noise);

/// <summary>A path's unknowns but for its phases.</summary>
internal readonly record struct PathPoint(double Bin, double LogAmplitude, Heading Arrival, Heading Departure);

/// <summary>Fits a few neighbouring paths together by least squares. Fitting them in turn would creep where they overlap.</summary>
internal sealed class ClusterFit
{
    public const int MostPaths = 5;

    private const int MostSteps = 20;
    private const int MostHalvings = 4;

    // A step turns a path by at most one of these. The next is taken to gain at most this many times as much.
    private const double StepsPerBeamwidth = 3;
    private const double MostGainGrowth = 10;

    private readonly HornModel horns;
    private readonly int angles;
    private readonly StrayFilter filter;
    private readonly NormalEquations equations;
    private readonly ClusterView view;
    private readonly Unknowns[] unknowns = new Unknowns[MostPaths];

    public ClusterFit(Scan shape, HornModel horns)
    {
        this.horns = horns;
        angles = Beams.Rx.Angles + Beams.Tx.Angles;
        var patch = new DelayPatch(shape, MostPaths + StrayBasis.MostOwners);
        filter = new(patch, MostPaths);
        equations = new(MostPaths, 2 + angles);
        view = new(shape.Grid, patch, filter);
    }

    /// <summary>The energy that the last fit's paths explain.</summary>
    public double Explained => view.Explained;

    /// <summary>The same with what the strays explain.</summary>
    public double ExplainedInAll => Explained + filter.Explained;

    /// <summary>The sum of its paths' own energies, which is far more where they cancel each other.</summary>
    public double OwnEnergy => view.OwnEnergy;

    /// <summary>The directions that see the cluster.</summary>
    public ReadOnlySpan<int> Directions => view.Directions;

    /// <summary>Those of the last step.</summary>
    public NormalEquations Equations => equations;

    /// <summary>A path's unknowns: its delay, log amplitude and angles.</summary>
    public int UnknownsOfPath => 2 + angles;

    private ScanBeams Beams => horns.Beams;

    /// <summary>Moves the paths to their best fit.</summary>
    /// <param name="setting">What to fit them to.</param>
    /// <param name="cluster">The paths, with delays unwrapped to lie near each other.</param>
    /// <param name="doubted">The paths whose strays count as noise, the cluster's among them.</param>
    /// <param name="tolerance">The gain in explained energy that is not worth another step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(in FitSetting setting, List<ModelPath> cluster, List<ModelPath> doubted, double tolerance)
    {
        var isCoherent = setting.IsCoherent;
        Start(setting, cluster, doubted);
        view.AlignNewPhases(isCoherent);
        if (!isCoherent && view.Paths > 1)
        {
            view.EscapeWrongPhases(double.NegativeInfinity);
        }

        for (var step = 0; step < MostSteps; step++)
        {
            var before = Explained;
            var share = Linearize(isCoherent);
            for (var halvings = 0; halvings <= MostHalvings; halvings++, share /= 2)
            {
                Move(halvings < MostHalvings ? share : 0);
                if (Explained >= before)
                {
                    break;
                }
            }

            if (
                Math.Min(equations.ExpectedGain, MostGainGrowth * (Explained - before)) < tolerance
                && (isCoherent || view.Paths == 1 || !view.EscapeWrongPhases(tolerance))
            )
            {
                break;
            }
        }

        for (var p = 0; p < cluster.Count; p++)
        {
            var path = cluster[p];
            (path.Bin, path.LogAmplitude, path.Arrival, path.Departure) = unknowns[p].Now;
            view.StoreFootprints(p, path);
        }
    }

    /// <summary>Takes the paths as they stand, and works out what they explain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(in FitSetting setting, List<ModelPath> cluster, List<ModelPath> doubted)
    {
        view.Load(Beams, cluster, setting);
        filter.Load(doubted, Directions, setting.Noise / horns.Oversampling);
        for (var p = 0; p < cluster.Count; p++)
        {
            unknowns[p].Now = new(cluster[p].Bin, cluster[p].LogAmplitude, cluster[p].Arrival, cluster[p].Departure);
        }

        Evaluate();
    }

    /// <summary>Finds the Gauss–Newton step, and returns the share of it that stays where the linear model holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Linearize(bool isCoherent)
    {
        equations.Solve(view, isCoherent);
        double longest = 1;
        for (var p = 0; p < view.Paths; p++)
        {
            var first = p * (2 + angles);
            double Along(int angle, EndBeam end, int before) => angle < end.Angles ? equations[first + 2 + before + angle] : 0;

            var (rx, tx) = (Beams.Rx, Beams.Tx);
            var arrival = (Along(0, rx, 0), Along(1, rx, 0));
            var departure = (Along(0, tx, rx.Angles), Along(1, tx, rx.Angles));
            var step = new Step(equations[first], equations[first + 1], arrival, departure);
            (unknowns[p].Start, unknowns[p].Step) = (unknowns[p].Now, step);
            var turn = Math.Max(Beamwidths(step.Arrival, rx), Beamwidths(step.Departure, tx));
            longest = Math.Max(Math.Max(longest, 2 * Math.Abs(step.Bin)), Math.Max(Math.Abs(step.LogAmplitude), StepsPerBeamwidth * turn));
        }

        return 1 / longest;
    }

    private static double Beamwidths((double First, double Second) turn, EndBeam end) =>
        Math.Max(Math.Abs(turn.First) / end.Widths.First, turn.Second == 0 ? 0 : Math.Abs(turn.Second) / end.Widths.Second);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(double share)
    {
        for (var p = 0; p < view.Paths; p++)
        {
            var (start, step) = (unknowns[p].Start, unknowns[p].Step);
            unknowns[p].Now =
                share == 0
                    ? start
                    : new(
                        start.Bin + (share * step.Bin),
                        start.LogAmplitude + (share * step.LogAmplitude),
                        Beams.Rx.Moved(start.Arrival, share * step.Arrival.First, share * step.Arrival.Second),
                        Beams.Tx.Moved(start.Departure, share * step.Departure.First, share * step.Departure.Second)
                    );
        }

        view.TurnPhases(share);
        Evaluate();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Evaluate()
    {
        for (var p = 0; p < view.Paths; p++)
        {
            view.Place(Beams, p, unknowns[p].Now);
        }

        view.Compare();
    }

    private readonly record struct Step(
        double Bin,
        double LogAmplitude,
        (double First, double Second) Arrival,
        (double First, double Second) Departure
    );

    private record struct Unknowns(PathPoint Now, PathPoint Start, Step Step);
}
