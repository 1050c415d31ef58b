using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hornscan.RayTracer;

/// <summary>A convex polygon around the part of a reflector that a beam lights.</summary>
internal readonly record struct LitAperture(int Reflector, int Start, int Length);

/// <summary>Finds what each beam lights, and keeps the answers on a stack while the image tree descends.</summary>
internal sealed class LitApertures(Scene scene)
{
    private const int Front = 1;
    private const int Back = 2;

    private readonly List<LitAperture> apertures = [];
    private readonly List<Vector3d> corners = [];
    private readonly List<LitAperture> pieces = [];
    private readonly List<Vector3d> pooled = [];
    private readonly List<Vector3d> hull = [];
    private readonly List<int> near = [];
    private readonly List<int> earlierPieces = [];
    private readonly List<double> distances = [];
    private readonly int[] latestPiece = new int[scene.Reflectors.Length];
    private readonly byte[] reachableSides = new byte[scene.Reflectors.Length];
    private readonly bool[] canHide = new bool[scene.Occluders.Facets.Length];
    private readonly BeamCells cells = new();
    private readonly Plane[] planes = new Plane[ConvexPolygon.MaxCorners + 2];
    private readonly Vector4[] floatPlanes = new Vector4[ConvexPolygon.MaxCorners + 2];
    private readonly PlaneLanes planeLanes = new((float)FloatMargin(scene));
    private Vector3d[] pieceCorners = new Vector3d[ConvexPolygon.MaxCorners];
    private int pieceCornerCount;
    private bool canAnyHide;

    public int Count => apertures.Count;

    public LitAperture this[int index] => apertures[index];

    /// <summary>
    /// The inward planes through the apex and the longest edges of a polygon of directions, at most <paramref name="most"/>.
    /// </summary>
    [SkipLocalsInit]
    public static int SidePlanes(Vector3d apex, ReadOnlySpan<Vector3d> directions, Span<Plane> sides, int most)
    {
        Span<double> lengths = stackalloc double[ConvexPolygon.MaxCorners];
        var turn = ConvexPolygon.AreaVector(directions).Dot(directions[0]) > 0 ? 1 : -1;
        var count = 0;
        for (int i = 0, previous = directions.Length - 1; i < directions.Length; previous = i++)
        {
            // A very short edge has no direction to speak of.
            var edge = directions[i] - directions[previous];
            if (edge.LengthSquared > 1e-14)
            {
                var normal = directions[previous].Cross(edge);
                lengths[count] = edge.LengthSquared;
                sides[count++] = Plane.Through(apex, normal * (turn / normal.Length));
            }
        }

        for (; count > most; count--)
        {
            var shortest = 0;
            for (var i = 1; i < count; i++)
            {
                shortest = lengths[i] < lengths[shortest] ? i : shortest;
            }

            (sides[shortest], lengths[shortest]) = (sides[count - 1], lengths[count - 1]);
        }

        return count;
    }

    public ReadOnlySpan<Vector3d> Corners(LitAperture aperture) =>
        CollectionsMarshal.AsSpan(corners).Slice(aperture.Start, aperture.Length);

    /// <summary>The inward planes of an image's beam through an aperture, the reflector's last. Returns their number.</summary>
    [SkipLocalsInit]
    public int BeamThrough(LitAperture aperture, Vector3d image, Span<Plane> bounds)
    {
        Span<Vector3d> directions = stackalloc Vector3d[ConvexPolygon.MaxCorners / 4];
        var outline = Corners(aperture);
        for (var corner = 0; corner < outline.Length; corner++)
        {
            directions[corner] = outline[corner] - image;
        }

        var sides = SidePlanes(image, directions[..outline.Length], bounds, ImageTree.PlanesPerBeam - 1);
        var plane = scene.Reflectors[aperture.Reflector].Plane;
        bounds[sides] = plane.Distance(image) < 0 ? plane : plane.Flipped();
        return sides + 1;
    }

    /// <summary>Starts on a new source.</summary>
    public void Begin(Vector3d source)
    {
        PopTo(0);
        var isReached = new bool[scene.Solids.Count];
        for (var solid = 0; solid < isReached.Length; solid++)
        {
            isReached[solid] = scene.Fillings is { } fillings ? fillings[solid] != Filling.Inside : scene.Solids.Reaches(solid, source);
        }

        for (var i = 0; i < reachableSides.Length; i++)
        {
            var sides = scene.Reflectors[i].Solids.Length == 0 ? Front | Back : 0;
            foreach (var (solid, facesOut) in scene.Reflectors[i].Solids)
            {
                sides |=
                    isReached[solid] ? Front | Back
                    : facesOut ? Front
                    : Back;
            }

            (reachableSides[i], latestPiece[i]) = ((byte)sides, -1);
        }

        canAnyHide = false;
        for (var i = 0; i < canHide.Length; i++)
        {
            canAnyHide |= canHide[i] = scene.Occluders.CanHideFrom(i, source);
        }
    }

    /// <summary>Adds what is lit from the apex through an aperture or, with none, in every direction.</summary>
    public void Push(Vector3d apex, LitAperture? through)
    {
        var own = through?.Reflector ?? -1;
        Plane? start = own < 0 ? null : Facing(scene.Reflectors[own].Plane, apex).Flipped();
        cells.Reset(apex, through is { } aperture ? Corners(aperture) : []);
        if (canAnyHide)
        {
            Occlude(apex, start, own);
        }

        for (var cell = 0; cell < cells.Count; cell++)
        {
            LightCell(cell, apex, start, own);
        }

        PushPieces();
    }

    /// <summary>Adds the parts of some reflectors that lie in the beam through an aperture, whatever stands before them.</summary>
    public void PushAmong(Vector3d apex, LitAperture through, List<int> reflectors)
    {
        cells.Reset(apex, Corners(through));
        var planeCount = Bound(0, apex, Facing(scene.Reflectors[through.Reflector].Plane, apex).Flipped());
        foreach (var reflector in reflectors)
        {
            Light(reflector, apex, planeCount);
        }

        PushPieces();
    }

    public void PopTo(int count)
    {
        if (count < apertures.Count)
        {
            CollectionsMarshal.SetCount(corners, apertures[count].Start);
            CollectionsMarshal.SetCount(apertures, count);
        }
    }

    private static double FloatMargin(Scene scene) => Tolerances.Sliver + (4 * Tolerances.FloatRounding * scene.Radius);

    private static Plane Facing(Plane plane, Vector3d point) => plane.Distance(point) > 0 ? plane : plane.Flipped();

    private void PushPieces()
    {
        for (var piece = 0; piece < pieces.Count; piece++)
        {
            if (latestPiece[pieces[piece].Reflector] == piece)
            {
                JoinPieces(piece);
            }
        }

        pieces.Clear();
        pieceCornerCount = 0;
        earlierPieces.Clear();
    }

    // Near occluders go first, so that most far ones are dismissed as lying behind a cap.
    private void Occlude(Vector3d apex, Plane? start, int own)
    {
        var centre = start is null ? apex : apex + Box.Around(cells.Corners(0)).Centre;
        Search(scene.Occluders.Tree, start is null ? 0 : Bound(0, apex, start));
        distances.Clear();
        foreach (var occluder in near)
        {
            var bounds = scene.Occluders.Facets[occluder].Bounds;
            distances.Add((Vector3d.Min(Vector3d.Max(centre, bounds.Min), bounds.Max) - centre).LengthSquared);
        }

        CollectionsMarshal.AsSpan(distances).Sort(CollectionsMarshal.AsSpan(near));
        foreach (var occluder in near)
        {
            if (canHide[occluder] && scene.Occluders.Facets[occluder].Region != own)
            {
                cells.Occlude(scene.Occluders.Facets[occluder], start);
            }
        }
    }

    /// <summary>Puts the cell's sides, start and cap in <see cref="planes"/>, in that order.</summary>
    private int Bound(int cell, Vector3d apex, Plane? start)
    {
        var count = SidePlanes(apex, cells.Corners(cell), planes, ConvexPolygon.MaxCorners / 4);
        if (start is { } plane)
        {
            planes[count++] = plane;
        }

        if (cells.Cap(cell) is { } cap)
        {
            planes[count++] = Facing(cap.Plane, apex);
        }

        for (var i = 0; i < count; i++)
        {
            floatPlanes[i] = planes[i].ToFloats(FloatMargin(scene));
            planeLanes.Set(i, floatPlanes[i]);
        }

        return count;
    }

    private void Search(BoxTree tree, int planeCount) => tree.Inside(floatPlanes.AsSpan(0, planeCount), near);

    private void LightCell(int cell, Vector3d apex, Plane? start, int own)
    {
        var planeCount = Bound(cell, apex, start);
        Search(scene.ReflectorTree, planeCount);

        // A cap does not hide its own reflector, even where that one's plane lies behind a bump.
        var capped = cells.Cap(cell)?.Region ?? -1;
        if (capped >= 0)
        {
            Light(capped, apex, planeCount - 1);
        }

        foreach (var reflector in near)
        {
            if (reflector != own && reflector != capped)
            {
                Light(reflector, apex, planeCount);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Light(int index, Vector3d apex, int planeCount)
    {
        var reflector = scene.Reflectors[index];
        var height = reflector.Plane.Distance(apex);
        if (Math.Abs(height) <= Tolerances.AntennaContact || (reachableSides[index] & (height > 0 ? Front : Back)) == 0)
        {
            return;
        }

        if (planeLanes.Cutting(reflector.FloatAperture, planeCount) is not { } cutting)
        {
            return;
        }

        // Clipping straight in the list spares a copy, which would wait for the corners that were just written.
        var (start, count) = (pieceCornerCount, 0);
        if (pieceCorners.Length < start + ConvexPolygon.MaxCorners)
        {
            Array.Resize(ref pieceCorners, 2 * pieceCorners.Length);
        }

        var polygon = pieceCorners.AsSpan(start, ConvexPolygon.MaxCorners);
        foreach (ref readonly var corner in reflector.Aperture.AsSpan())
        {
            polygon[count++] = corner;
        }

        while (cutting != 0 && count > 0)
        {
            var i = BitOperations.Log2(cutting);
            cutting ^= 1u << i;
            count = ConvexPolygon.Clip(polygon, count, planes[i].Normal, planes[i].Offset);
        }

        if (count > 0 && !ConvexPolygon.IsSliver(polygon[..count]))
        {
            earlierPieces.Add(latestPiece[index]);
            latestPiece[index] = pieces.Count;
            pieces.Add(new(index, start, count));
            pieceCornerCount += count;
        }
    }

    // One aperture for each reflector keeps each sequence of reflectors in the tree once.
    private void JoinPieces(int latest)
    {
        var reflector = pieces[latest].Reflector;
        latestPiece[reflector] = -1;
        var joined = pieceCorners.AsSpan(pieces[latest].Start, pieces[latest].Length);
        var normal = scene.Reflectors[reflector].Plane.Normal;
        if (earlierPieces[latest] >= 0)
        {
            pooled.Clear();
            for (var piece = latest; piece >= 0; piece = earlierPieces[piece])
            {
                pooled.AddRange(pieceCorners.AsSpan(pieces[piece].Start, pieces[piece].Length));
            }

            CollectionsMarshal.SetCount(hull, 2 * pooled.Count);
            joined = CollectionsMarshal.AsSpan(hull);
            joined = joined[..ConvexPolygon.Hull(CollectionsMarshal.AsSpan(pooled), normal, Tolerances.Rounding, joined)];
        }

        joined = joined.Length > ConvexPolygon.MaxCorners / 4 ? ConvexPolygon.BoundingRectangle(joined, normal) : joined;
        apertures.Add(new(reflector, corners.Count, joined.Length));
        corners.AddRange(joined);
    }
}
