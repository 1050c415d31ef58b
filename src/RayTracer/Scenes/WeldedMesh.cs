namespace Hornscan.RayTracer;

/// <summary>A mesh's triangles without those of no area and without repeats, and with equal corners numbered alike.</summary>
internal sealed class WeldedMesh
{
    private readonly List<int> corners = [];

    public WeldedMesh(Mesh mesh, Vector3d origin)
    {
        var numbers = new Dictionary<Vector3d, int>();
        var seen = new HashSet<(int, int, int)>();
        var triangles = new List<Triangle>();
        foreach (var read in mesh.Triangles)
        {
            var triangle = new Triangle(read.A - origin, read.B - origin, read.C - origin, read.Material);
            if (2 * triangle.Area <= Tolerances.Rounding * triangle.Bounds.Size.Length)
            {
                continue;
            }

            var (a, b, c) = (Number(triangle.A), Number(triangle.B), Number(triangle.C));
            var (least, most) = (Math.Min(a, Math.Min(b, c)), Math.Max(a, Math.Max(b, c)));
            if (seen.Add((least, a + b + c - least - most, most)))
            {
                triangles.Add(triangle);
                corners.AddRange([a, b, c]);
            }
        }

        Triangles = [.. triangles];
        Points = [.. numbers.Keys];
        Tree = BoxTreeBuilder.Build(Array.ConvertAll(Triangles, triangle => triangle.Bounds));

        int Number(Vector3d point) => numbers.TryAdd(point, numbers.Count) ? numbers.Count - 1 : numbers[point];
    }

    public Triangle[] Triangles { get; }

    public Vector3d[] Points { get; }

    public BoxTree Tree { get; }

    /// <summary>The number of a triangle's corner; <paramref name="corner"/> counts on round the triangle.</summary>
    public int Corner(int triangle, int corner) => corners[(3 * triangle) + (corner % 3)];

    /// <summary>A key for the edge that starts at a corner, the same in both directions.</summary>
    public (int, int) Edge(int triangle, int corner)
    {
        var (from, to) = (Corner(triangle, corner), Corner(triangle, corner + 1));
        return (Math.Min(from, to), Math.Max(from, to));
    }
}
