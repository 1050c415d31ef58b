namespace Hornscan.RayTracer;

/// <summary>An axis-aligned bounding box.</summary>
internal readonly record struct Box(Vector3d Min, Vector3d Max)
{
    public static Box Empty { get; } =
        new(
            new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity),
            new(double.NegativeInfinity, double.NegativeInfinity, double.NegativeInfinity)
        );

    public Vector3d Size => Max - Min;

    public Vector3d Centre => (Min + Max) * 0.5;

    public double SurfaceArea => 2 * ((Size.X * Size.Y) + (Size.Y * Size.Z) + (Size.Z * Size.X));

    public static Box Around(ReadOnlySpan<Vector3d> points)
    {
        var box = Empty;
        foreach (var point in points)
        {
            box = box.Including(point);
        }

        return box;
    }

    public Box Including(Vector3d point) => new(Vector3d.Min(Min, point), Vector3d.Max(Max, point));

    public Box Including(Box other) => new(Vector3d.Min(Min, other.Min), Vector3d.Max(Max, other.Max));

    public Box Grown(double margin) => new(Min - new Vector3d(margin, margin, margin), Max + new Vector3d(margin, margin, margin));

    public bool Contains(Vector3d point) => Overlaps(new(point, point));

    public bool Overlaps(Box other) =>
        Min.X <= other.Max.X
        && other.Min.X <= Max.X
        && Min.Y <= other.Max.Y
        && other.Min.Y <= Max.Y
        && Min.Z <= other.Max.Z
        && other.Min.Z <= Max.Z;
}
