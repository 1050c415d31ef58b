using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hornscan.RayTracer;

/// <summary>Builds a source's image tree depth first, from the parts of reflectors that each beam lights. For one thread.</summary>
internal sealed class ImageTreeBuilder(Scene scene)
{
    private readonly List<ImageNode> nodes = [];
    private readonly List<float> beams = [];
    private readonly LitApertures lit = new(scene);
    private readonly double margin = Tolerances.BeamMargin + (4 * Tolerances.FloatRounding * scene.Radius);

    /// <summary>The tree, or null if it has more than <paramref name="maxNodes"/> nodes.</summary>
    public ImageTree? TryBuild(Vector3d source, int maxOrder, int maxNodes, CancellationToken cancellation)
    {
        nodes.Clear();
        beams.Clear();
        lit.Begin(source);
        AddNode(new(source.ToFloats(), -1, -1, 0), []);
        return maxOrder == 0 || Expand(0, source, default, maxOrder, maxNodes, cancellation) ? new([.. nodes], [.. beams]) : null;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Expand(int parent, Vector3d apex, LitAperture through, int maxOrder, int maxNodes, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Span<Plane> planes = stackalloc Plane[ConvexPolygon.MaxCorners];
        Span<Vector3d> directions = stackalloc Vector3d[ConvexPolygon.MaxCorners];
        var (order, first) = (nodes[parent].Order + 1, lit.Count);
        lit.Push(apex, parent == 0 ? null : through);
        for (int i = first, end = lit.Count; i < end; i++)
        {
            var child = lit[i];
            var plane = scene.Reflectors[child.Reflector].Plane;
            var image = plane.Mirror(apex);
            var corners = lit.Corners(child);
            for (var corner = 0; corner < corners.Length; corner++)
            {
                directions[corner] = corners[corner] - image;
            }

            var sides = LitApertures.SidePlanes(image, directions[..corners.Length], planes, ImageTree.PlanesPerBeam - 1);
            planes[sides] = plane.Distance(image) < 0 ? plane : plane.Flipped();
            AddNode(new(image.ToFloats(), parent, child.Reflector, order), planes[..(sides + 1)]);
            if (nodes.Count > maxNodes || (order < maxOrder && !Expand(nodes.Count - 1, image, child, maxOrder, maxNodes, cancellation)))
            {
                return false;
            }
        }

        lit.PopTo(first);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNode(ImageNode node, ReadOnlySpan<Plane> planes)
    {
        var (group, lane) = Math.DivRem(nodes.Count, BoxTree.Width);
        if (lane == 0)
        {
            // All zeros is a beam that holds nothing, as the unused lanes must be.
            CollectionsMarshal.SetCount(beams, beams.Count + ImageTree.FloatsPerGroup);
            CollectionsMarshal.AsSpan(beams)[^ImageTree.FloatsPerGroup..].Clear();
        }

        nodes.Add(node);
        var rows = CollectionsMarshal.AsSpan(beams)[((group * ImageTree.FloatsPerGroup) + lane)..];
        for (var i = 0; i < ImageTree.PlanesPerBeam; i++)
        {
            var plane = i < planes.Length ? planes[i].ToFloats(margin) : Vector4.UnitW;
            var row = rows[(4 * i * BoxTree.Width)..];
            (row[0], row[BoxTree.Width], row[2 * BoxTree.Width], row[3 * BoxTree.Width]) = (plane.X, plane.Y, plane.Z, plane.W);
        }
    }
}
