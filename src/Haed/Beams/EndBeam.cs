using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>ln g toward a path, and its derivatives by the path's angles. Those that are not scanned have 0.</summary>
internal readonly record struct EndSample(double Log, double ByFirst = 0, double BySecond = 0);

/// <summary>A path's heading with what an end needs of it for each pointing.</summary>
internal readonly record struct Aim(Heading Heading, Frame Frame = default, double Sine = 0, double Cosine = 0);

/// <summary>Where a path lies from the peak of a beam, in beamwidths, along each angle that its end scans.</summary>
internal readonly record struct Offset(double First, double Second = 0)
{
    public double Length => Math.Sqrt((First * First) + (Second * Second));
}

/// <summary>The power in a pointing and on its <see cref="EndGrid.Sides"/>, which have −1 where there is no neighbour.</summary>
internal readonly record struct EndPowers(double Own, double Right, double Left, double Below, double Above)
{
    public double this[int side] =>
        side switch
        {
            0 => Right,
            1 => Left,
            2 => Below,
            _ => Above,
        };
}

/// <summary>Where a path lies at one end, and the power gain that the horn gave it.</summary>
internal readonly record struct EndBearing(Heading Heading, double Gain, Caveats Caveats = Caveats.None);

/// <summary>What the estimators know of the horn at one end: its magnitudes, along the axes that it scans. For one thread.</summary>
internal abstract class EndBeam(EndGrid grid, AntennaPattern? pattern)
{
    /// <summary>Noise alone stays under this many times its mean in both neighbours 99 times in 100.</summary>
    public const double LeastNeighbourOverNoise = 5.3;

    public EndGrid Grid => grid;

    /// <summary>The whole pattern, or its cut along the one axis that is scanned.</summary>
    public AntennaPattern? Pattern => pattern;

    public double PeakGain { get; } = pattern?.Gain.Power ?? 1;

    public double PeakLog { get; } = Math.Log(pattern?.Gain.Amplitude ?? 1);

    /// <summary>How many of a path's angles it can find.</summary>
    public abstract int Angles { get; }

    /// <summary>The beamwidths along those angles, in radians.</summary>
    public abstract (double First, double Second) Widths { get; }

    public double WidestBeam => Math.Max(Widths.First, Widths.Second);

    public double WidestStep => Math.Max(StepOf(grid.Azimuths), StepOf(grid.Elevations));

    /// <summary>The mean steps along those angles, in beamwidths; 1 where there is no such angle.</summary>
    public (double First, double Second) Steps =>
        (
            Angles > 0 ? (grid.Azimuths.IsScanned ? grid.Azimuths : grid.Elevations).MeanStep / Widths.First : 1,
            Angles > 1 ? grid.Elevations.MeanStep / Widths.Second : 1
        );

    /// <summary>The least share of the peak's power gain that a path between its pointings gets.</summary>
    public abstract double WorstShare { get; }

    public static EndBeam Of(EndGrid grid, AntennaPattern? pattern) =>
        (grid.Azimuths.IsScanned, grid.Elevations.IsScanned, pattern) switch
        {
            (false, false, _) => new FixedBeam(grid, pattern),
            (_, _, null) => throw new InvalidInputException("The Tx horn turns in this scan, so its pattern is needed too."),
            (true, false, _) => new LineBeam(grid, pattern.AzimuthCut, isUpright: false),
            (_, _, { ElevationBeamwidth: null }) => throw new InvalidInputException("A horn that tilts needs a pattern in elevation too."),
            (false, true, _) => new LineBeam(grid, new PatternCut(pattern, isUpright: true), isUpright: true),
            _ => new SphereBeam(grid, pattern),
        };

    /// <summary>Whether a step in azimuth from a pointing turns the beam about its own axis more than it moves it.</summary>
    public virtual bool IsSteep(int pointing) => false;

    public virtual Aim AimAt(Heading heading) => new(heading);

    public abstract EndSample Toward(in Aim aim, int pointing);

    public abstract Offset OffsetOf(in Aim aim, int pointing);

    /// <summary>A heading moved along the angles that <see cref="Toward"/> gives derivatives for.</summary>
    public abstract Heading Moved(Heading heading, double first, double second);

    /// <summary>Where a pointing's beam peaks.</summary>
    public virtual Heading Centre(int pointing) => grid[pointing];

    /// <summary>The pointing whose beam peaks nearest to a heading.</summary>
    public virtual int Nearest(Heading heading) => grid.Nearest(heading);

    /// <summary>Lists, in order, the pointings that may get over <paramref name="share"/> of the peak's amplitude.</summary>
    public abstract void Visible(Heading heading, double share, List<int> pointings);

    /// <summary>The cosine of the angle beyond which a pointing gets under a share of the peak's amplitude; or −2.</summary>
    public virtual double CosineOfCone(double share) => -2;

    /// <summary>The mean, over the paths near a pointing, of the power gains of all pointings together.</summary>
    public abstract double SummedGain(int pointing);

    /// <summary>HAED's stage: from the ratios of the strongest pointing to its neighbours, to the path that gives them.</summary>
    /// <param name="pointing">The strongest.</param>
    /// <param name="powers">There and beside it.</param>
    /// <param name="noise">The mean noise power in a cell.</param>
    public abstract EndBearing Invert(int pointing, in EndPowers powers, double noise);

    protected static Caveats Doubts(double before, double after, double noise) =>
        (Math.Min(before, after) < 0 ? Caveats.SectorEdge : 0)
        | (Math.Max(before, after) <= LeastNeighbourOverNoise * noise ? Caveats.NeighbourInNoise : 0);

    private static double StepOf(ScanAxis axis) => axis.IsScanned ? axis.WidestStep : 0;
}

/// <summary>An end that does not turn. A path's angle there cannot be known, so it is taken to have the peak gain.</summary>
internal sealed class FixedBeam(EndGrid grid, AntennaPattern? pattern) : EndBeam(grid, pattern)
{
    public override int Angles => 0;

    public override (double First, double Second) Widths => (Math.PI, 0);

    public override double WorstShare => 1;

    public override EndSample Toward(in Aim aim, int pointing) => new(PeakLog);

    public override Offset OffsetOf(in Aim aim, int pointing) => default;

    public override Heading Moved(Heading heading, double first, double second) => heading;

    public override int Nearest(Heading heading) => 0;

    public override void Visible(Heading heading, double share, List<int> pointings) => pointings.Add(0);

    public override double SummedGain(int pointing) => PeakGain;

    public override EndBearing Invert(int pointing, in EndPowers powers, double noise) => new(Grid[0], PeakGain);
}
