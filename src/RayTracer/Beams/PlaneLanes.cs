using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hornscan.RayTracer;

/// <summary>The planes around a beam in single precision, side by side, which tell at a glance which of them can cut a polygon.</summary>
/// <param name="margin">More than the error of a distance in single precision.</param>
internal sealed class PlaneLanes(float margin)
{
    private const int Most = 32;

    private readonly float[] rows = new float[4 * Most];

    /// <summary>Sets a plane, whose distances already have the margin added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, Vector4 plane) =>
        (rows[index], rows[Most + index], rows[(2 * Most) + index], rows[(3 * Most) + index]) = (plane.X, plane.Y, plane.Z, plane.W);

    /// <summary>A bit for each of the first planes that may cut the polygon; null where it clearly lies behind one of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint? Cutting(ReadOnlySpan<Vector3> polygon, int count)
    {
        var (behind, cutting) = (0u, 0u);
        for (var first = 0; first < count; first += Vector256<float>.Count)
        {
            var (least, most) = (Vector256.Create(float.MaxValue), Vector256.Create(float.MinValue));
            var (x, y, z) = (Row(0, first), Row(1, first), Row(2, first));
            foreach (ref readonly var corner in polygon)
            {
                var distance = (x * corner.X) + (y * corner.Y) + (z * corner.Z);
                least = Vector256.MinNative(least, distance);
                most = Vector256.MaxNative(most, distance);
            }

            behind |= (most + Row(3, first)).ExtractMostSignificantBits() << first;
            cutting |= (least + Row(3, first) - Vector256.Create(2 * margin)).ExtractMostSignificantBits() << first;
        }

        var used = (1u << count) - 1;
        return (behind & used) != 0 ? null : cutting & used;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Row(int row, int first) => Vector256.LoadUnsafe(ref rows[0], (uint)((row * Most) + first));
}
