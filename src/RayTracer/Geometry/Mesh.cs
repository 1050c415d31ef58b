namespace Hornscan.RayTracer;

/// <summary>A room as loose triangles, in metres with Z up.</summary>
/// <param name="triangles">The triangles.</param>
/// <param name="materialNames">The names that <see cref="Triangle.Material"/> indexes; empty text where there is no name.</param>
public sealed class Mesh(IReadOnlyList<Triangle> triangles, IReadOnlyList<string> materialNames)
{
    /// <summary>The triangles.</summary>
    public IReadOnlyList<Triangle> Triangles { get; } = triangles;

    /// <summary>The names that <see cref="Triangle.Material"/> indexes.</summary>
    public IReadOnlyList<string> MaterialNames { get; } = materialNames;

    internal Box Bounds { get; } = triangles.Aggregate(Box.Empty, (box, triangle) => box.Including(triangle.Bounds));

    internal double Area => Triangles.Sum(triangle => triangle.Area);
}
