using System.Numerics;
using System.Runtime.CompilerServices;
using Hornscan.Compute;

namespace Hornscan.RayTracer;

/// <summary>A segment in single precision.</summary>
/// <param name="From">Its start.</param>
/// <param name="To">Its end.</param>
/// <param name="SideError">A bound on its error across its direction.</param>
/// <param name="EndError">A bound on the error of its ends, which grows at grazing incidence.</param>
/// <param name="FromRegion">The region that it starts on, which cannot block it; −1 for none.</param>
/// <param name="ToRegion">The same for its end.</param>
internal readonly record struct Segment(Vector3 From, Vector3 To, float SideError, float EndError, int FromRegion, int ToRegion);

/// <summary>Segments in lanes: one in all of them, to be tested against a facet in each, or one in each, against a single facet.</summary>
internal readonly struct SegmentLanes<T>
    where T : unmanaged, IFloatLanes<T>
{
    /// <summary>The numbers in a <see cref="Segment"/>.</summary>
    public const int Rows = 10;

    public const int EndErrorRow = 7;

    private const int Width = BoxTree.Width;

    private readonly T fromX, fromY, fromZ;
    private readonly T stepX, stepY, stepZ;
    private readonly T endError, edgeError;
    private readonly T fromRegion, toRegion;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SegmentLanes(in Segment segment)
    {
        var step = segment.To - segment.From;
        (fromX, fromY, fromZ) = (T.Broadcast(segment.From.X), T.Broadcast(segment.From.Y), T.Broadcast(segment.From.Z));
        (stepX, stepY, stepZ) = (T.Broadcast(step.X), T.Broadcast(step.Y), T.Broadcast(step.Z));
        (fromRegion, toRegion) = (T.Broadcast(segment.FromRegion), T.Broadcast(segment.ToRegion));
        endError = T.Broadcast(segment.EndError);
        edgeError = T.Broadcast(segment.SideError * (step.Length() + segment.EndError));
    }

    /// <summary>From the rows that <see cref="Transpose"/> wrote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SegmentLanes(ref float rows)
    {
        (fromX, fromY, fromZ) = (T.Load(in rows, 0), T.Load(in rows, Width), T.Load(in rows, 2 * Width));
        stepX = T.Load(in rows, 3 * Width) - fromX;
        stepY = T.Load(in rows, 4 * Width) - fromY;
        stepZ = T.Load(in rows, 5 * Width) - fromZ;
        (fromRegion, toRegion) = (T.BitsToFloat(T.Load(in rows, 8 * Width)), T.BitsToFloat(T.Load(in rows, 9 * Width)));
        endError = T.Load(in rows, EndErrorRow * Width);
        edgeError = T.Load(in rows, 6 * Width) * (T.Sqrt((stepX * stepX) + (stepY * stepY) + (stepZ * stepZ)) + endError);
    }

    /// <summary>The lanes where it may pass through. Those where it clearly does are added to <paramref name="blocked"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Test(ref float rows, bool isOneFacet, ref uint blocked)
    {
        var start = Distance(ref rows, 0, fromX, fromY, fromZ, isOneFacet);
        var climb = Product(ref rows, 0, stepX, stepY, stepZ, default, isOneFacet);

        // Positive where the ends lie on opposite sides, by that much; far below zero for the regions that it starts and ends on.
        var regions = Row(ref rows, 20, isOneFacet);
        var isForeign = T.MultiplyAdd(T.Abs((regions - fromRegion) * (regions - toRegion)), T.Broadcast(2e9f), T.Broadcast(-1e9f));
        var straddle = T.Min(T.Min(T.Max(start, start + climb), default(T) - T.Min(start, start + climb)), isForeign);

        // Many segments seldom all miss a plane, and guessing wrongly that they do costs more than going on.
        if (!isOneFacet && T.LessThanBits(default, straddle + endError) == 0)
        {
            return 0;
        }

        var share = start * climb / (T.Broadcast(-1e-30f) - (climb * climb));
        share = T.Min(T.Max(share, T.Broadcast(-1e3f)), T.Broadcast(1e3f));
        var (x, y, z) = (T.MultiplyAdd(stepX, share, fromX), T.MultiplyAdd(stepY, share, fromY), T.MultiplyAdd(stepZ, share, fromZ));

        // The crossing point's error is the side error over the cosine of incidence, which is climb over length.
        var inside =
            T.Abs(climb)
            * T.Min(
                T.Min(Distance(ref rows, 4, x, y, z, isOneFacet), Distance(ref rows, 8, x, y, z, isOneFacet)),
                T.Min(Distance(ref rows, 12, x, y, z, isOneFacet), Distance(ref rows, 16, x, y, z, isOneFacet))
            );
        blocked |= T.LessThanBits(default, T.Min(inside - edgeError, straddle - endError));
        return T.LessThanBits(default, T.Min(inside + edgeError, straddle + endError));
    }

    /// <summary>Writes <see cref="Rows"/> rows of 16 floats. The last segment is repeated in the lanes that are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Transpose(ReadOnlySpan<Segment> segments, Span<float> rows)
    {
        for (var lane = 0; lane < T.Count; lane++)
        {
            ref readonly var segment = ref segments[Math.Min(lane, segments.Length - 1)];
            var column = rows.Slice(lane, ((Rows - 1) * Width) + 1);
            (column[0], column[Width], column[2 * Width]) = (segment.From.X, segment.From.Y, segment.From.Z);
            (column[3 * Width], column[4 * Width], column[5 * Width]) = (segment.To.X, segment.To.Y, segment.To.Z);
            (column[6 * Width], column[EndErrorRow * Width]) = (segment.SideError, segment.EndError);
            column[8 * Width] = BitConverter.Int32BitsToSingle(segment.FromRegion);
            column[9 * Width] = BitConverter.Int32BitsToSingle(segment.ToRegion);
        }
    }

    /// <summary>n·p + w for the planes whose four rows of 16 floats start at <paramref name="row"/>, or for the first of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Distance(ref float rows, int row, T x, T y, T z, bool isOne) =>
        Product(ref rows, row, x, y, z, Row(ref rows, row + 3, isOne), isOne);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Row(ref float rows, int row, bool isOne) =>
        isOne ? T.Broadcast(Unsafe.Add(ref rows, row * Width)) : T.Load(in rows, row * Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Product(ref float rows, int row, T x, T y, T z, T offset, bool isOne) =>
        T.MultiplyAdd(
            Row(ref rows, row, isOne),
            x,
            T.MultiplyAdd(Row(ref rows, row + 1, isOne), y, T.MultiplyAdd(Row(ref rows, row + 2, isOne), z, offset))
        );
}
