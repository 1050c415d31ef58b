using System.Runtime.CompilerServices;

namespace Hornscan.RayTracer;

/// <summary>A point or direction in metres, right-handed with Z up.</summary>
/// <param name="X">The first horizontal coordinate.</param>
/// <param name="Y">The second horizontal coordinate.</param>
/// <param name="Z">The height.</param>
public readonly record struct Vector3d(double X, double Y, double Z)
{
    internal double LengthSquared => Dot(this);

    internal double Length => Math.Sqrt(LengthSquared);

    internal bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);

    internal double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3d operator +(Vector3d left, Vector3d right) => new(left.X + right.X, left.Y + right.Y, left.Z + right.Z);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3d operator -(Vector3d left, Vector3d right) => new(left.X - right.X, left.Y - right.Y, left.Z - right.Z);

    /// <summary>The opposite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3d operator -(Vector3d value) => new(-value.X, -value.Y, -value.Z);

    /// <summary>The vector scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3d operator *(Vector3d value, double scale) => new(value.X * scale, value.Y * scale, value.Z * scale);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"({X:0.###}, {Y:0.###}, {Z:0.###})");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector3d Min(Vector3d a, Vector3d b) =>
        new(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y), double.MinNative(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector3d Max(Vector3d a, Vector3d b) =>
        new(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y), double.MaxNative(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Dot(Vector3d other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Vector3d Cross(Vector3d other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Vector3d Normalized() => this * (1 / Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal System.Numerics.Vector3 ToFloats() => new((float)X, (float)Y, (float)Z);

    /// <summary>Some unit vector at right angles to this one.</summary>
    internal Vector3d Perpendicular() => Cross(Math.Abs(Z) < 0.7 * Length ? new(0, 0, 1) : new(1, 0, 0)).Normalized();
}
