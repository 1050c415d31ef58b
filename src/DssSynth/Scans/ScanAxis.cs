using System.Runtime.CompilerServices;

namespace Hornscan.DssSynth;

/// <summary>The angles that a horn takes along one axis, and which of them are neighbours.</summary>
internal sealed class ScanAxis
{
    /// <summary>Angles nearer than this, in radians, are the same.</summary>
    public const double SameAngle = 1e-7;

    // One missing direction leaves a gap of two steps, which is bridged. A wider gap is the end of a sector.
    private const double WidestGapInSteps = 2.5;

    private readonly double[] gaps;
    private readonly double narrowestGap;

    private ScanAxis(double[] values, bool wraps)
    {
        Values = values;
        var count = values.Length;
        gaps = [.. values.Select((value, i) => i + 1 < count ? values[i + 1] - value : values[0] + Math.Tau - value)];
        narrowestGap = gaps.Min();
        Before = new int[count];
        After = new int[count];
        for (var i = 0; i < count; i++)
        {
            var next = (i + 1) % count;
            var beside = Math.Max(gaps[(i + count - 1) % count], gaps[next]);
            var isJoined = (wraps || next > i) && gaps[i] is > 0 and < Math.PI && gaps[i] <= WidestGapInSteps * beside;
            (After[i], Before[next]) = isJoined ? (next, i) : (-1, -1);
        }

        var steps = gaps.Where((_, i) => After[i] >= 0).DefaultIfEmpty(Math.PI).ToList();
        MeanStep = steps.Average();
        WidestStep = steps.Max();
        Cosines = Array.ConvertAll(values, Math.Cos);
        Sines = Array.ConvertAll(values, Math.Sin);
    }

    /// <summary>An axis that stays at 0.</summary>
    public static ScanAxis Fixed { get; } = new([0], wraps: false);

    public int Count => Values.Length;

    public bool IsScanned => Count > 1;

    /// <summary>In radians, ascending within one turn.</summary>
    public double[] Values { get; }

    public double[] Cosines { get; }

    public double[] Sines { get; }

    /// <summary>Each angle's lower neighbour; −1 at the edge of a sector.</summary>
    public int[] Before { get; }

    /// <summary>Each angle's higher neighbour; −1 at the edge of a sector.</summary>
    public int[] After { get; }

    public double MeanStep { get; }

    public double WidestStep { get; }

    /// <summary>From the first angle to the last, as a turntable travels.</summary>
    public double Span => Values[^1] - Values[0];

    public static ScanAxis OfAzimuths(double[] ascending) => new(ascending, wraps: true);

    public static ScanAxis OfElevations(double[] ascending) => new(ascending, wraps: false);

    /// <summary>⌈360°/step⌉ directions from 0°. The last gap is shorter where the step does not divide the circle.</summary>
    public static ScanAxis Circle(Angle step) => OfAzimuths([.. Enumerable.Range(0, CountFor(step)).Select(i => i * step.Radians)]);

    public static int CountFor(Angle step) => (int)Math.Ceiling((Math.Tau / step.Radians) - 1e-9);

    /// <summary>The angle to the neighbour on a side, −1 or +1. At an edge, the other side's is taken.</summary>
    public double Gap(int index, int side)
    {
        var (before, after) = (Before[index], After[index]);
        return (side > 0 || before < 0) && after >= 0 ? gaps[index]
            : before >= 0 ? gaps[before]
            : MeanStep;
    }

    public bool IsEdge(int index) => IsScanned && (Before[index] < 0 || After[index] < 0);

    /// <summary>Whether an angle lies within a sector, its outermost directions included. An axis that is not scanned covers all.</summary>
    public bool Covers(double angle)
    {
        if (!IsScanned)
        {
            return true;
        }

        var nearest = Nearest(angle);
        var offset = Math.IEEERemainder(angle - Values[nearest], Math.Tau);
        return Math.Abs(offset) <= SameAngle || (offset > 0 ? After : Before)[nearest] >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Nearest(double angle)
    {
        // Most axes are even, and then this guess is within half a step. The search settles all else, ties too.
        var turned = angle - Values[0] - (Math.Tau * Math.Floor((angle - Values[0]) / Math.Tau));
        var guess = Math.Clamp((int)((turned / MeanStep) + 0.5), 0, Count - 1);
        if (Math.Abs(Values[0] + turned - Values[guess]) < 0.499 * narrowestGap)
        {
            return guess;
        }

        var (sine, cosine) = Math.SinCos(angle);
        var (best, nearness) = (0, -2.0);
        for (var i = 0; i < Count; i++)
        {
            var product = (cosine * Cosines[i]) + (sine * Sines[i]);
            (best, nearness) = product > nearness ? (i, product) : (best, nearness);
        }

        return best;
    }
}
