using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hornscan.RayTracer;

/// <summary>The points p with Normal·p = Offset. The normal has length 1 and points to the front.</summary>
internal readonly record struct Plane(Vector3d Normal, double Offset)
{
    public Plane Flipped() => new(-Normal, -Offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Plane Through(Vector3d point, Vector3d unitNormal) => new(unitNormal, unitNormal.Dot(point));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(Vector3d point) => Normal.Dot(point) - Offset;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3d Mirror(Vector3d point) => point - (Normal * (2 * Distance(point)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3d MirrorDirection(Vector3d direction) => direction - (Normal * (2 * Normal.Dot(direction)));

    public Vector3d Project(Vector3d point) => point - (Normal * Distance(point));

    /// <summary>(n, w) in single precision, with n·p + w the distance plus <paramref name="margin"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 ToFloats(double margin = 0) => new((float)Normal.X, (float)Normal.Y, (float)Normal.Z, (float)(margin - Offset));
}
