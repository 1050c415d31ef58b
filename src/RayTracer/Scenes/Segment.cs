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

/// <summary>A segment in every lane, to be tested against a facet in each.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct SegmentLanes<T>(in Segment segment)
    where T : unmanaged, IFloatLanes<T>
{
    private readonly T fromX = T.Broadcast(segment.From.X),
        fromY = T.Broadcast(segment.From.Y),
        fromZ = T.Broadcast(segment.From.Z);
    private readonly T stepX = T.Broadcast(segment.To.X - segment.From.X),
        stepY = T.Broadcast(segment.To.Y - segment.From.Y);
    private readonly T stepZ = T.Broadcast(segment.To.Z - segment.From.Z),
        endError = T.Broadcast(segment.EndError);
    private readonly T fromRegion = T.Broadcast(segment.FromRegion),
        toRegion = T.Broadcast(segment.ToRegion);
    private readonly T edgeError = T.Broadcast(segment.SideError * (Vector3.Distance(segment.From, segment.To) + segment.EndError));

    /// <summary>n·p + w for the planes whose four rows of 16 floats start at <paramref name="row"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Distance(ref float rows, int row, T x, T y, T z) =>
        Product(ref rows, row, x, y, z, T.Load(in rows, (row + 3) * BoxTree.Width));

    /// <summary>The lanes whose facets it may pass through. Those that it clearly does are added to <paramref name="blocked"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Test(ref float rows, bool leavesEarly, ref uint blocked)
    {
        var start = Distance(ref rows, 0, fromX, fromY, fromZ);
        var climb = Product(ref rows, 0, stepX, stepY, stepZ, default);

        // Positive where the ends lie on opposite sides, by that much; far below zero for the regions that it starts and ends on.
        var regions = T.Load(in rows, 20 * BoxTree.Width);
        var isForeign = T.MultiplyAdd(T.Abs((regions - fromRegion) * (regions - toRegion)), T.Broadcast(2e9f), T.Broadcast(-1e9f));
        var straddle = T.Min(T.Min(T.Max(start, start + climb), default(T) - T.Min(start, start + climb)), isForeign);
        if (leavesEarly && T.LessThanBits(default, straddle + endError) == 0)
        {
            return 0;
        }

        var share = T.Min(T.Max(start * climb / T.MultiplyAdd(climb, climb, T.Broadcast(1e-30f)), T.Broadcast(-1e3f)), T.Broadcast(1e3f));
        var (x, y, z) = (fromX - (stepX * share), fromY - (stepY * share), fromZ - (stepZ * share));

        // The crossing point's error is the side error over the cosine of incidence, which is climb over length.
        var inside =
            T.Abs(climb)
            * T.Min(
                T.Min(Distance(ref rows, 4, x, y, z), Distance(ref rows, 8, x, y, z)),
                T.Min(Distance(ref rows, 12, x, y, z), Distance(ref rows, 16, x, y, z))
            );
        blocked |= T.LessThanBits(default, T.Min(inside - edgeError, straddle - endError));
        return T.LessThanBits(default, T.Min(inside + edgeError, straddle + endError));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Product(ref float rows, int row, T x, T y, T z, T offset) =>
        T.MultiplyAdd(
            T.Load(in rows, row * BoxTree.Width),
            x,
            T.MultiplyAdd(
                T.Load(in rows, (row + 1) * BoxTree.Width),
                y,
                T.MultiplyAdd(T.Load(in rows, (row + 2) * BoxTree.Width), z, offset)
            )
        );
}
