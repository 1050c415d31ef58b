using System.Numerics;
using Hornscan.RayTracer;

namespace Hornscan.Formats;

/// <summary>An affine map in doubles: where it sends the three axes, and the origin.</summary>
internal readonly record struct Transform(Vector3d X, Vector3d Y, Vector3d Z, Vector3d Origin)
{
    public static Transform Identity { get; } = Scale(new(1, 1, 1));

    public static Transform Scale(Vector3d by) => new(new(by.X, 0, 0), new(0, by.Y, 0), new(0, 0, by.Z), default);

    public static Transform From(Matrix4x4 m) =>
        new(new(m.M11, m.M12, m.M13), new(m.M21, m.M22, m.M23), new(m.M31, m.M32, m.M33), new(m.M41, m.M42, m.M43));

    /// <summary>By the right-hand rule about a unit axis (Rodrigues).</summary>
    public static Transform Rotation(Vector3d axis, double degrees)
    {
        var (sine, cosine) = double.SinCosPi(degrees / 180);
        return new(Turn(Identity.X), Turn(Identity.Y), Turn(Identity.Z), default);

        Vector3d Turn(Vector3d v) => (v * cosine) + (axis.Cross(v) * sine) + (axis * (axis.Dot(v) * (1 - cosine)));
    }

    public Vector3d Apply(Vector3d point) => Direction(point) + Origin;

    /// <summary>This map, then the outer one.</summary>
    public Transform Then(Transform outer) => new(outer.Direction(X), outer.Direction(Y), outer.Direction(Z), outer.Apply(Origin));

    private Vector3d Direction(Vector3d v) => (X * v.X) + (Y * v.Y) + (Z * v.Z);
}
