namespace Hornscan.DssSynth;

/// <summary>The directions of a scan, counter-clockwise, and which of them are neighbours.</summary>
internal sealed class ScanGrid
{
    // One missing direction leaves a gap of two steps, which is bridged. A wider gap is the end of a sector.
    private const double WidestGapInSteps = 2.5;

    private readonly double[] gaps;

    /// <param name="azimuths">In radians, ascending within one turn.</param>
    public ScanGrid(double[] azimuths)
    {
        Azimuths = azimuths;
        var count = azimuths.Length;
        gaps = [.. azimuths.Select((azimuth, i) => (i + 1 < count ? azimuths[i + 1] : azimuths[0] + Math.Tau) - azimuth)];
        (Before, After) = (new int[count], new int[count]);
        for (var i = 0; i < count; i++)
        {
            var next = (i + 1) % count;
            var isJoined = gaps[i] < Math.PI && gaps[i] <= WidestGapInSteps * Math.Max(gaps[(i + count - 1) % count], gaps[next]);
            (After[i], Before[next]) = isJoined ? (next, i) : (-1, -1);
        }

        var steps = gaps.Where((_, i) => After[i] >= 0).DefaultIfEmpty(Math.PI).ToList();
        (MeanStep, WidestStep) = (steps.Average(), steps.Max());
        (Cosines, Sines) = (Array.ConvertAll(azimuths, Math.Cos), Array.ConvertAll(azimuths, Math.Sin));
    }

    public int Count => Azimuths.Length;

    public double[] Azimuths { get; }

    public double[] Cosines { get; }

    public double[] Sines { get; }

    /// <summary>Each direction's clockwise neighbour; −1 at the edge of a sector.</summary>
    public int[] Before { get; }

    /// <summary>Each direction's counter-clockwise neighbour; −1 at the edge of a sector.</summary>
    public int[] After { get; }

    public double MeanStep { get; }

    public double WidestStep { get; }

    /// <summary>⌈360°/step⌉ directions from 0°. The last gap is shorter where the step does not divide the circle.</summary>
    public static ScanGrid Circle(Angle step) => new([.. Enumerable.Range(0, CountFor(step)).Select(i => i * step.Radians)]);

    public static int CountFor(Angle step) => (int)Math.Ceiling((Math.Tau / step.Radians) - 1e-9);

    /// <summary>The angle to the neighbour on a side, −1 or +1. At an edge, the other side's is taken.</summary>
    public double Gap(int direction, int side)
    {
        var (before, after) = (Before[direction], After[direction]);
        return (side > 0 || before < 0) && after >= 0 ? gaps[direction]
            : before >= 0 ? gaps[before]
            : MeanStep;
    }

    public int Nearest(double azimuth)
    {
        var (sine, cosine) = Math.SinCos(azimuth);
        var (best, nearness) = (0, -2.0);
        for (var i = 0; i < Count; i++)
        {
            var product = (cosine * Cosines[i]) + (sine * Sines[i]);
            (best, nearness) = product > nearness ? (i, product) : (best, nearness);
        }

        return best;
    }
}
