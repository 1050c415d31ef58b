namespace Hornscan.RayTracer;

/// <summary>Touching triangles that lie in one plane, within the tolerance.</summary>
internal sealed record PlanarRegion(Plane Plane, List<int> Triangles, double Area);

/// <summary>
/// Grows planar regions from the largest triangles. Touching is judged by distance, not by shared corners, so T-junctions,
/// overlaps and the seams of a scan do not split a wall.
/// </summary>
internal sealed class PlanarRegions
{
    // Steeper triangles wait for the second pass, or a table top would take a band out of the wall that it touches.
    private const double LeastCosine = 0.7;
    private const int MostRegrowths = 6;

    private readonly WeldedMesh mesh;
    private readonly double tolerance;
    private readonly int[] owners;
    private readonly Vector3d[] normals;
    private readonly double[] areas;
    private readonly List<int> near = [];

    private PlanarRegions(WeldedMesh mesh, double tolerance)
    {
        (this.mesh, this.tolerance) = (mesh, tolerance);
        owners = new int[mesh.Triangles.Length];
        Array.Fill(owners, -1);
        normals = Array.ConvertAll(mesh.Triangles, triangle => triangle.AreaVector.Normalized());
        areas = Array.ConvertAll(mesh.Triangles, triangle => triangle.Area);
    }

    /// <summary>Every triangle in one region, the largest regions first.</summary>
    public static List<PlanarRegion> Find(WeldedMesh mesh, double tolerance)
    {
        var finder = new PlanarRegions(mesh, tolerance);
        var regions = new List<PlanarRegion>();
        foreach (var seed in LargestFirst(finder.areas))
        {
            if (finder.owners[seed] < 0)
            {
                regions.Add(finder.GrowUntilSettled(seed, regions.Count));
            }
        }

        var order = LargestFirst([.. regions.Select(region => region.Area)]);
        var settled = new bool[regions.Count];
        var result = new List<PlanarRegion>();
        foreach (var index in order)
        {
            if (!settled[index])
            {
                settled[index] = true;
                result.Add(finder.AbsorbBumps(regions[index], regions, settled));
            }
        }

        return result;
    }

    private static int[] LargestFirst(double[] sizes)
    {
        int[] order = [.. Enumerable.Range(0, sizes.Length)];
        Array.Sort(order, (a, b) => sizes[a] != sizes[b] ? sizes[b].CompareTo(sizes[a]) : a - b);
        return order;
    }

    private static bool HasGapBeyondAnEdge(in Triangle triangle, in Triangle other, Vector3d normal, double gap)
    {
        ReadOnlySpan<Vector3d> corners = [triangle.A, triangle.B, triangle.C, triangle.A, triangle.B];
        for (var i = 0; i < 3; i++)
        {
            var outward = (corners[i + 1] - corners[i]).Cross(normal);
            outward = outward.Dot(corners[i + 2] - corners[i]) > 0 ? -outward : outward;
            var nearest = Math.Min(outward.Dot(other.A), Math.Min(outward.Dot(other.B), outward.Dot(other.C)));
            if (nearest - outward.Dot(corners[i]) > gap * outward.Length)
            {
                return true;
            }
        }

        return false;
    }

    // A rough seed gives a tilted plane at first, so the region is grown again from its own fit while that gains area.
    private PlanarRegion GrowUntilSettled(int seed, int number)
    {
        var region = Grow(seed, Plane.Through(mesh.Triangles[seed].A, normals[seed]), number, refitAsItGrows: true);
        for (var i = 0; i < MostRegrowths && region.Triangles.Count > 2 && !IsExactlyFlat(region); i++)
        {
            region.Triangles.ForEach(triangle => owners[triangle] = -1);
            var previous = region.Area;
            var start = region.Triangles.MinBy(triangle => Deviation(triangle, region.Plane));
            region = Grow(IsWithin(seed, region.Plane) ? seed : start, region.Plane, number, refitAsItGrows: false);
            if (region.Area < previous * 1.01)
            {
                break;
            }
        }

        if (owners[seed] < 0)
        {
            // The fit has moved away from its seed, which every later seed is smaller than.
            region.Triangles.ForEach(triangle => owners[triangle] = -1);
            return Grow(seed, Plane.Through(mesh.Triangles[seed].A, normals[seed]), number, refitAsItGrows: false);
        }

        return region;
    }

    private PlanarRegion Grow(int seed, Plane plane, int number, bool refitAsItGrows)
    {
        List<int> members = [seed];
        owners[seed] = number;
        var (area, fittedArea) = (areas[seed], areas[seed]);
        for (var next = 0; next < members.Count; next++)
        {
            mesh.Tree.Overlapping(mesh.Triangles[members[next]].Bounds.Grown(tolerance), near);
            foreach (var other in near)
            {
                if (
                    owners[other] < 0
                    && Math.Abs(normals[other].Dot(plane.Normal)) > LeastCosine
                    && IsWithin(other, plane)
                    && Touch(members[next], other, plane.Normal)
                )
                {
                    owners[other] = number;
                    members.Add(other);
                    area += areas[other];
                }
            }

            if (refitAsItGrows && area > 1.5 * fittedArea)
            {
                (plane, fittedArea) = (Fit(members, plane), area);
            }
        }

        return new(Fit(members, plane), members, area);
    }

    private PlanarRegion AbsorbBumps(PlanarRegion region, List<PlanarRegion> regions, bool[] settled)
    {
        var (members, area) = (region.Triangles, region.Area);
        var refused = new HashSet<int>();
        for (var next = 0; next < members.Count; next++)
        {
            mesh.Tree.Overlapping(mesh.Triangles[members[next]].Bounds.Grown(tolerance), near);
            foreach (var other in near)
            {
                var owner = owners[other];
                if (
                    settled[owner]
                    || !IsWithin(other, region.Plane)
                    || !Touch(members[next], other, region.Plane.Normal)
                    || !refused.Add(owner)
                    || !regions[owner].Triangles.TrueForAll(triangle => IsWithin(triangle, region.Plane))
                )
                {
                    continue;
                }

                settled[owner] = true;
                members.AddRange(regions[owner].Triangles);
                area += regions[owner].Area;
            }
        }

        return region with
        {
            Area = area,
        };
    }

    private bool Touch(int first, int second, Vector3d normal) =>
        !HasGapBeyondAnEdge(mesh.Triangles[first], mesh.Triangles[second], normal, tolerance)
        && !HasGapBeyondAnEdge(mesh.Triangles[second], mesh.Triangles[first], normal, tolerance);

    private bool IsWithin(int triangle, Plane plane) => Deviation(triangle, plane) <= tolerance;

    private bool IsExactlyFlat(PlanarRegion region) =>
        region.Triangles.TrueForAll(triangle => Deviation(triangle, region.Plane) <= tolerance / 100);

    private double Deviation(int triangle, Plane plane) => mesh.Triangles[triangle].Deviation(plane);

    // Least squares on the heights above the present plane, which therefore stays as it is where they are all zero.
    private Plane Fit(List<int> members, Plane plane)
    {
        if (members.Count == 1)
        {
            return Plane.Through(mesh.Triangles[members[0]].A, normals[members[0]]);
        }

        var (centre, total) = (default(Vector3d), 0.0);
        foreach (var member in members)
        {
            (centre, total) = (centre + (mesh.Triangles[member].Centroid * areas[member]), total + areas[member]);
        }

        centre *= 1 / total;
        var uAxis = plane.Normal.Perpendicular();
        var vAxis = plane.Normal.Cross(uAxis);
        double uu = 0,
            uv = 0,
            vv = 0,
            uh = 0,
            vh = 0,
            height = 0;
        foreach (var member in members)
        {
            for (var corner = 0; corner < 3; corner++)
            {
                var point = mesh.Points[mesh.Corner(member, corner)];
                var (u, v, h, w) = (uAxis.Dot(point - centre), vAxis.Dot(point - centre), plane.Distance(point), areas[member]);
                (uu, uv, vv) = (uu + (w * u * u), uv + (w * u * v), vv + (w * v * v));
                (uh, vh, height) = (uh + (w * u * h), vh + (w * v * h), height + (w * h));
            }
        }

        var determinant = (uu * vv) - (uv * uv);
        if ((uh == 0 && vh == 0 && height == 0) || determinant <= 1e-12 * (uu + vv) * (uu + vv))
        {
            return plane;
        }

        var slope = (uAxis * ((uh * vv) - (vh * uv))) + (vAxis * ((vh * uu) - (uh * uv)));
        return Plane.Through(centre, (plane.Normal - (slope * (1 / determinant))).Normalized());
    }
}
