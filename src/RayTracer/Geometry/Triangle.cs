namespace Hornscan.RayTracer;

/// <summary>A two-sided triangle: the order of its corners does not matter.</summary>
/// <param name="A">The first corner.</param>
/// <param name="B">The second corner.</param>
/// <param name="C">The third corner.</param>
/// <param name="Material">The index of its material.</param>
public readonly record struct Triangle(Vector3d A, Vector3d B, Vector3d C, int Material)
{
    /// <summary>The normal, as long as the area is large.</summary>
    internal Vector3d AreaVector => (B - A).Cross(C - A) * 0.5;

    internal double Area => AreaVector.Length;

    internal Vector3d Centroid => (A + B + C) * (1.0 / 3);

    internal Box Bounds => new(Vector3d.Min(A, Vector3d.Min(B, C)), Vector3d.Max(A, Vector3d.Max(B, C)));

    /// <summary>How far its farthest corner is from the plane.</summary>
    internal double Deviation(Plane plane) =>
        Math.Max(Math.Abs(plane.Distance(A)), Math.Max(Math.Abs(plane.Distance(B)), Math.Abs(plane.Distance(C))));
}
