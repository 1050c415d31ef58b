using System.Runtime.CompilerServices;
using Hornscan.Compute;

namespace Hornscan.RayTracer;

/// <summary>A segment in each lane, to be tested against single boxes that are grown by its error.</summary>
/// <param name="rows">As <see cref="SegmentLanes{T}.Transpose"/> wrote them.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct SlabLanes<T>(ref float rows)
    where T : unmanaged, IFloatLanes<T>
{
    private const int Width = BoxTree.Width;

    // A shorter step along an axis counts as this long, which moves the segment's end by up to twice as much.
    private const float LeastStep = 1e-7f;

    private readonly Axis x = new(ref rows, 0);
    private readonly Axis y = new(ref rows, 1);
    private readonly Axis z = new(ref rows, 2);

    /// <summary>Whether any segment reaches one box of <see cref="BoxTree.Bounds"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AnyReaches(ref float box)
    {
        var (enter, leave) = (default(T), T.Broadcast(1));
        x.Narrow(ref box, 0, ref enter, ref leave);
        y.Narrow(ref box, 1, ref enter, ref leave);
        z.Narrow(ref box, 2, ref enter, ref leave);
        return T.LessThanBits(leave, enter) != (1u << T.Count) - 1;
    }

    private readonly struct Axis
    {
        private readonly T above, below, inverse;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Axis(ref float rows, int axis)
        {
            var (from, least) = (T.Load(in rows, axis * Width), T.Broadcast(LeastStep));
            var step = T.Load(in rows, (axis + 3) * Width) - from;
            var pad = T.Load(in rows, SegmentLanes<T>.EndErrorRow * Width) + least + least;
            (above, below) = (from + pad, from - pad);
            inverse = T.Broadcast(1) / T.Select(T.LessThan(T.Abs(step), least), least, step);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Narrow(ref float box, int axis, ref T enter, ref T leave)
        {
            var atMin = (T.Broadcast(Unsafe.Add(ref box, axis * Width)) - above) * inverse;
            var atMax = (T.Broadcast(Unsafe.Add(ref box, (axis + 3) * Width)) - below) * inverse;
            enter = T.Max(enter, T.Min(atMin, atMax));
            leave = T.Min(leave, T.Max(atMin, atMax));
        }
    }
}
