using System.Numerics;

namespace Hornscan.RayTracer.Tests;

/// <summary>What the tests compare of a path.</summary>
internal sealed record PlainPath(int Order, double Length, Vector3d Arrival, Vector3d Departure, Complex Amplitude)
{
    public static PlainPath Of(PropagationPath path) =>
        new(
            path.Order,
            path.Arrival.DelaySeconds * Physics.SpeedOfLight,
            Direction(path.Arrival.Azimuth, path.Arrival.Elevation),
            Direction(path.DepartureAzimuth, path.DepartureElevation),
            path.Arrival.Amplitude
        );

    public static Vector3d Direction(Angle azimuth, Angle elevation) =>
        new(
            Math.Cos(azimuth.Radians) * Math.Cos(elevation.Radians),
            Math.Sin(azimuth.Radians) * Math.Cos(elevation.Radians),
            Math.Sin(elevation.Radians)
        );

    /// <summary>Each expected path is there once, and no other is.</summary>
    public static void AssertSame(
        IEnumerable<PlainPath> expected,
        IEnumerable<PropagationPath> actual,
        double tolerance = 1e-7,
        bool comparesGains = true
    )
    {
        var left = actual.Select(Of).ToList();
        foreach (var path in expected)
        {
            var match = left.Find(other => path.IsSameRay(other, tolerance));
            Assert.True(match is not null, $"Missing: {path}");
            Assert.True(
                !comparesGains || (match.Amplitude - path.Amplitude).Magnitude <= (1000 * tolerance * path.Amplitude.Magnitude) + 1e-14,
                $"Expected {path}, but got {match}"
            );
            left.Remove(match);
        }

        Assert.Empty(left);
    }

    public bool IsSameRay(PlainPath other, double tolerance) =>
        Order == other.Order
        && Math.Abs(Length - other.Length) < tolerance
        && (Arrival - other.Arrival).Length < tolerance
        && (Departure - other.Departure).Length < tolerance;
}

/// <summary>The oracle: every sequence of triangles, with no merging, tree or clipping, and the field as a complex vector.</summary>
internal sealed class BruteForceTracer(Mesh mesh, IReadOnlyList<Material> materials, TraceOptions options)
{
    private readonly (Triangle Triangle, Vector3d Normal)[] faces =
    [
        .. mesh.Triangles.Where(triangle => triangle.Area > 1e-12).Select(triangle => (triangle, triangle.AreaVector.Normalized())),
    ];

    public List<PlainPath> Trace(Vector3d tx, Vector3d rx)
    {
        var (found, sequence, images) = (new List<PlainPath>(), new int[options.MaxOrder], new Vector3d[options.MaxOrder + 1]);
        images[0] = tx;
        Extend(0);
        return found;

        void Extend(int order)
        {
            if (
                Points(sequence, images, order, rx) is { } points
                && Measure(sequence, points) is var path
                && !found.Exists(other => other.IsSameRay(path, 2e-5))
            )
            {
                found.Add(path);
            }

            for (var face = 0; face < faces.Length && order < options.MaxOrder; face++)
            {
                var (triangle, normal) = faces[face];
                (sequence[order], images[order + 1]) = (face, images[order] - (normal * (2 * normal.Dot(images[order] - triangle.A))));
                Extend(order + 1);
            }
        }
    }

    private static Vector3d Antenna(Vector3d k, Polarization polarization)
    {
        var (theta, phi) = (Math.Acos(k.Z), Math.Atan2(k.Y, k.X));
        return polarization == Polarization.Vertical
            ? new(Math.Cos(theta) * Math.Cos(phi), Math.Cos(theta) * Math.Sin(phi), -Math.Sin(theta))
            : new(-Math.Sin(phi), Math.Cos(phi), 0);
    }

    /// <summary>Where the open segment passes through a triangle, by Möller and Trumbore's method.</summary>
    private Vector3d? Hit(int face, Vector3d from, Vector3d to)
    {
        var (triangle, step) = (faces[face].Triangle, to - from);
        var (ab, ac, offset) = (triangle.B - triangle.A, triangle.C - triangle.A, from - triangle.A);
        var determinant = ab.Dot(step.Cross(ac));
        var (u, v, t) = (
            offset.Dot(step.Cross(ac)) / determinant,
            step.Dot(offset.Cross(ab)) / determinant,
            ac.Dot(offset.Cross(ab)) / determinant
        );
        return u >= 0 && v >= 0 && u + v <= 1 && Math.Min(t, 1 - t) * step.Length > 1e-6 ? from + (step * t) : null;
    }

    private Vector3d[]? Points(int[] sequence, Vector3d[] images, int order, Vector3d rx)
    {
        if (order > 0 && Hit(sequence[order - 1], rx, images[order]) is null)
        {
            return null;
        }

        var points = new Vector3d[order + 2];
        (points[0], points[^1]) = (images[0], rx);
        for (var i = order; i > 0; i--)
        {
            if (Hit(sequence[i - 1], points[i + 1], images[i]) is not { } point)
            {
                return null;
            }

            points[i] = point;
        }

        return Enumerable
            .Range(0, order + 1)
            .Any(i => Enumerable.Range(0, faces.Length).Any(face => Hit(face, points[i], points[i + 1]) is not null))
            ? null
            : points;
    }

    private PlainPath Measure(int[] sequence, Vector3d[] points)
    {
        var rays = points.Zip(points.Skip(1), (from, to) => to - from).ToList();
        var (length, wavelength) = (rays.Sum(ray => ray.Length), Physics.SpeedOfLight / options.FrequencyHz);
        var ways = rays.ConvertAll(ray => ray.Normalized());
        List<(Complex Weight, Vector3d Axis)> field = [(1, Antenna(ways[0], options.Polarization))];
        Complex Along(Vector3d axis) => field.Aggregate(Complex.Zero, (sum, part) => sum + (part.Weight * part.Axis.Dot(axis)));

        for (var i = 0; i + 1 < ways.Count; i++)
        {
            var (triangle, normal) = faces[sequence[i]];
            var (material, te, cosine) = (materials[triangle.Material], ways[i].Cross(normal).Normalized(), Math.Abs(ways[i].Dot(normal)));
            var eta = material.RelativePermittivity(options.FrequencyHz);
            var s = Complex.Sqrt(eta - (1 - (cosine * cosine)));
            var x = material.ThicknessMetres is { } t ? Complex.Exp(-Complex.ImaginaryOne * 4 * Math.PI * t * s / wavelength) : 0;
            Complex Slab(Complex r) => r * (1 - x) / (1 - (r * r * x));

            field =
            [
                (Slab((cosine - s) / (cosine + s)) * Along(te), te),
                (Slab(((eta * cosine) - s) / ((eta * cosine) + s)) * Along(ways[i].Cross(te)), ways[i + 1].Cross(te)),
            ];
        }

        return new(
            ways.Count - 1,
            length,
            -ways[^1],
            ways[0],
            Along(Antenna(ways[^1], options.Polarization)) * wavelength / (4 * Math.PI * length)
        );
    }
}
