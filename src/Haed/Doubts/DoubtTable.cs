using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hornscan.Haed;

/// <summary>The root mean square errors of a horn's amplitude: at the centre of the band, and in its change across the band.</summary>
internal readonly record struct Doubt(float Value, float Slope)
{
    public float Larger => float.MaxNative(Value, Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubt operator +(Doubt a, Doubt b) => new(a.Value + b.Value, a.Slope + b.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubt operator *(Doubt doubt, float factor) => new(doubt.Value * factor, doubt.Slope * factor);
}

/// <summary>The doubt about one horn, as a share of its peak, against the offset from its beam along each of its two axes.</summary>
internal sealed class DoubtTable(Doubt[] atKnots)
{
    public const int Size = 8;
    public const int Cells = Size * Size;

    /// <summary>The offsets of the table's rows and columns, in beamwidths.</summary>
    public static ReadOnlySpan<double> Knots => [0, 0.5, 1, 1.5, 2.5, 4, 7, 12];

    // About half of what a standard-gain horn's E-plane, the worst in common use, differs from the Gaussian of its width.
    private static readonly float[] Usual = [0.003f, 0.01f, 0.07f, 0.14f, 0.09f, 0.05f, 0.03f, 0.025f];

    // Likewise for a band of a sixth of the carrier, with the aperture some centimetres ahead of the axis.
    private static readonly float[] UsualSlopes = [0.002f, 0.025f, 0.06f, 0.06f, 0.035f, 0.02f, 0.012f, 0.01f];

    private static readonly double[] Distances = [.. Enumerable.Range(0, Cells).Select(cell => OffsetOf(cell).Length)];
    private static readonly double[] MainBeam = Array.ConvertAll(Distances, distance => Math.Pow(4, -distance * distance));

    /// <summary>For a horn of which nothing has been seen yet.</summary>
    public static DoubtTable Prior { get; } = new(Array.ConvertAll(Distances, UsualAt));

    // For each half beamwidth, the last knot at or before it but for the very last.
    private static ReadOnlySpan<byte> KnotBeforeHalves => [0, 1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 5, 5, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6];

    public float Largest { get; } = LargestOf(atKnots);

    public Doubt this[int cell] => atKnots[cell];

    public static Offset OffsetOf(int cell) => new(Knots[cell % Size], Knots[cell / Size]);

    /// <summary>The cell whose knots are nearest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CellOf(Offset offset) => NearestKnot(offset.First) + (offset.Second == 0 ? 0 : Size * NearestKnot(offset.Second));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Doubt At(Offset offset)
    {
        var (column, across) = Locate(offset.First);
        var (row, up) = Locate(offset.Second);
        var cells = MemoryMarshal.Cast<Doubt, Vector2>(atKnots.AsSpan((row * Size) + column));
        var doubt = Vector2.Lerp(Vector2.Lerp(cells[0], cells[1], across), Vector2.Lerp(cells[Size], cells[Size + 1], across), up);
        return new(doubt.X, doubt.Y);
    }

    /// <summary>With a slope across the band that all directions share, as the root mean square share of the amplitude.</summary>
    public DoubtTable WithSlope(double slope)
    {
        if (slope == 0)
        {
            return this;
        }

        var doubts = new Doubt[Cells];
        for (var cell = 0; cell < Cells; cell++)
        {
            var (own, shared) = ((double)atKnots[cell].Slope, slope * MainBeam[cell]);
            doubts[cell] = atKnots[cell] with { Slope = (float)Math.Sqrt((own * own) + (shared * shared)) };
        }

        return new(doubts);
    }

    private static float LargestOf(Doubt[] doubts)
    {
        var largest = 0f;
        foreach (var doubt in doubts)
        {
            largest = Math.Max(largest, doubt.Larger);
        }

        return largest;
    }

    private static Doubt UsualAt(double distance)
    {
        var (knot, share) = Locate(distance);
        return new(float.Lerp(Usual[knot], Usual[knot + 1], share), float.Lerp(UsualSlopes[knot], UsualSlopes[knot + 1], share));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NearestKnot(double offset)
    {
        var (knot, share) = Locate(offset);
        return knot + (share < 0.5 ? 0 : 1);
    }

    /// <summary>The knot before an offset, and the share of the way to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Knot, float Share) Locate(double offset)
    {
        var distance = float.MinNative((float)Math.Abs(offset), 12);
        var knot = KnotBeforeHalves[(int)(2 * distance)];
        return (knot, (distance - (float)Knots[knot]) / (float)(Knots[knot + 1] - Knots[knot]));
    }
}
