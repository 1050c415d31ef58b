using System.Numerics;
using System.Runtime.CompilerServices;
using Hornscan.Compute;

namespace Hornscan.RayTracer;

/// <summary>What single precision can tell of a path. kernels/trace.cl uses the same numbers.</summary>
internal enum Verdict
{
    Clear = 0,
    Unsure = 1,
    Blocked = 2,
}

/// <summary>A segment in single precision.</summary>
/// <param name="From">Its start.</param>
/// <param name="To">Its end.</param>
/// <param name="SideError">A bound on its error across its direction.</param>
/// <param name="EndError">A bound on the error of its ends, which grows at grazing incidence.</param>
/// <param name="FromRegion">The region that it starts on, which cannot block it; −1 for none.</param>
/// <param name="ToRegion">The same for its end.</param>
internal readonly record struct Segment(Vector3 From, Vector3 To, float SideError, float EndError, int FromRegion, int ToRegion);

/// <summary>The facets in single precision, 16 to a leaf of a <see cref="BoxTree"/>, for testing segments in vector lanes.</summary>
internal sealed class Blockers
{
    /// <summary>A leaf's rows of 16 floats: the plane, the four edge planes and the region.</summary>
    public const int FloatsPerLeaf = 21 * Width;

    private const int Width = BoxTree.Width;

    public Blockers(Facet[] facets)
    {
        Tree = BoxTreeBuilder.Build(Array.ConvertAll(facets, facet => facet.Bounds));
        LeafOf = new int[Tree.NodeCount];
        var leaves = 0;
        for (var node = 0; node < LeafOf.Length; node++)
        {
            LeafOf[node] = Tree.IsLeaf(node) ? leaves++ : -1;
        }

        Leaves = new float[leaves * FloatsPerLeaf];
        for (var slot = 0; slot < Tree.Children.Length; slot++)
        {
            var (node, lane) = Math.DivRem(slot, Width);
            if (LeafOf[node] >= 0)
            {
                var isUsed = Tree.Bounds[(node * BoxTree.FloatsPerNode) + lane] < 1e29f;
                Store(isUsed ? facets[~Tree.Children[slot]] : null, Leaves.AsSpan((LeafOf[node] * FloatsPerLeaf) + lane));
            }
        }
    }

    public BoxTree Tree { get; }

    /// <summary>Each node's place in <see cref="Leaves"/>, or −1.</summary>
    public int[] LeafOf { get; }

    public float[] Leaves { get; }

    /// <summary>Lists every facet that the segment may pass through, for doubles to decide.</summary>
    public void Near(Vector3d from, Vector3d to, double margin, List<int> facets)
    {
        facets.Clear();
        var error = (float)((4 * Tolerances.FloatRounding * (from.Length + to.Length)) + margin + Tolerances.Sliver);
        var segment = new Segment(from.ToFloats(), to.ToFloats(), error, error, -1, -1);
        _ = Lanes512.IsSupported ? Test<Lanes512>(segment, facets) : Test<NativeLanes>(segment, facets);
    }

    /// <summary>Tests a segment. With a list, it does not stop at a clear hit and lists every possible one.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Verdict Test<T>(in Segment segment, List<int>? possibleHits)
        where T : unmanaged, IFloatLanes<T>
    {
        var step = segment.To - segment.From;
        var inverse = Vector3.One / Vector3.CopySign(Vector3.MaxNative(Vector3.Abs(step), new(1e-7f)), step);
        var pad = Vector3.CopySign(new(segment.EndError + 1e-7f), step);
        var (nearOrigin, farOrigin) = (segment.From + pad, segment.From - pad);
        var (nearX, nearY, nearZ) = (inverse.X < 0 ? 3 * Width : 0, inverse.Y < 0 ? 4 * Width : Width, inverse.Z < 0 ? 5 * Width : 2 * Width);
        var edgeError = segment.SideError * (step.Length() + segment.EndError);
        var verdict = Verdict.Clear;
        Span<int> stack = stackalloc int[BoxTree.StackSize];
        stack[0] = 0;
        for (var waiting = 1; waiting > 0;)
        {
            var node = stack[--waiting];
            var leaf = LeafOf[node];
            for (var lane = 0; lane < Width; lane += T.Count)
            {
                if (leaf >= 0)
                {
                    var possible = TestFacets<T>(ref Leaves[(leaf * FloatsPerLeaf) + lane], segment, edgeError, out var isBlocked);
                    if (possibleHits is null && isBlocked)
                    {
                        return Verdict.Blocked;
                    }

                    for (; possible != 0; possible &= possible - 1)
                    {
                        verdict = Verdict.Unsure;
                        possibleHits?.Add(~Tree.Children[(node * Width) + lane + BitOperations.TrailingZeroCount(possible)]);
                    }

                    continue;
                }

                ref var boxes = ref Tree.Bounds[(node * BoxTree.FloatsPerNode) + lane];
                var enter = T.Max(
                    T.Max(Slab<T>(ref boxes, nearX, nearOrigin.X, inverse.X), Slab<T>(ref boxes, nearY, nearOrigin.Y, inverse.Y)),
                    T.Max(Slab<T>(ref boxes, nearZ, nearOrigin.Z, inverse.Z), T.Broadcast(0)));
                var leave = T.Min(
                    T.Min(Slab<T>(ref boxes, (3 * Width) - nearX, farOrigin.X, inverse.X), Slab<T>(ref boxes, (5 * Width) - nearY, farOrigin.Y, inverse.Y)),
                    T.Min(Slab<T>(ref boxes, (7 * Width) - nearZ, farOrigin.Z, inverse.Z), T.Broadcast(1)));
                for (var hits = T.LessThanBits(enter, leave); hits != 0; hits &= hits - 1)
                {
                    stack[waiting++] = Tree.Children[(node * Width) + lane + BitOperations.TrailingZeroCount(hits)];
                }
            }
        }

        return verdict;
    }

    /// <summary>n·p + w for the planes whose four rows start at <paramref name="row"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T Distance<T>(ref float rows, int row, T x, T y, T z)
        where T : unmanaged, IFloatLanes<T> =>
        T.MultiplyAdd(T.Load(in rows, row * Width), x, T.MultiplyAdd(T.Load(in rows, (row + 1) * Width), y,
            T.MultiplyAdd(T.Load(in rows, (row + 2) * Width), z, T.Load(in rows, (row + 3) * Width))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Slab<T>(ref float boxes, int offset, float origin, float inverse)
        where T : unmanaged, IFloatLanes<T> => (T.Load(in boxes, offset) - T.Broadcast(origin)) * T.Broadcast(inverse);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint TestFacets<T>(ref float rows, in Segment segment, float edgeError, out bool isBlocked)
        where T : unmanaged, IFloatLanes<T>
    {
        var (x, y, z) = (T.Broadcast(segment.From.X), T.Broadcast(segment.From.Y), T.Broadcast(segment.From.Z));
        var (toX, toY, toZ) = (T.Broadcast(segment.To.X), T.Broadcast(segment.To.Y), T.Broadcast(segment.To.Z));
        var (start, end) = (Distance(ref rows, 0, x, y, z), Distance(ref rows, 0, toX, toY, toZ));

        // Positive where the ends lie on opposite sides, by that much.
        var straddle = T.Min(T.Max(start, end), T.Broadcast(0) - T.Min(start, end));
        var regions = T.Load(in rows, 20 * Width);
        var isForeign = T.Abs((regions - T.Broadcast(segment.FromRegion)) * (regions - T.Broadcast(segment.ToRegion)));
        var possible = T.LessThanBits(T.Broadcast(-segment.EndError), straddle) & T.LessThanBits(T.Broadcast(0.5f), isForeign);
        isBlocked = false;
        if (possible == 0)
        {
            return 0;
        }

        var rise = T.Max(T.Abs(start - end), T.Broadcast(1e-20f));
        var share = T.Min(T.Max(start * (start - end) / (rise * rise + T.Broadcast(1e-30f)), T.Broadcast(-1e3f)), T.Broadcast(1e3f));
        (x, y, z) = (T.MultiplyAdd(toX - x, share, x), T.MultiplyAdd(toY - y, share, y), T.MultiplyAdd(toZ - z, share, z));

        // The crossing point's error is the side error over the cosine of incidence, which is rise over length.
        var inside = rise * T.Min(
            T.Min(Distance(ref rows, 4, x, y, z), Distance(ref rows, 8, x, y, z)),
            T.Min(Distance(ref rows, 12, x, y, z), Distance(ref rows, 16, x, y, z)));
        possible &= T.LessThanBits(T.Broadcast(-edgeError), inside);
        isBlocked = (possible & T.LessThanBits(T.Broadcast(edgeError), inside) & T.LessThanBits(T.Broadcast(segment.EndError), straddle)) != 0;
        return possible;
    }

    private static void Store(Facet? facet, Span<float> lane)
    {
        for (var i = 0; i < 5; i++)
        {
            var plane = facet is null ? new(0, 0, 0, -1e15f) : (i == 0 ? facet.Plane : facet.Edges[i - 1]).ToFloats();
            for (var part = 0; part < 4; part++)
            {
                lane[((4 * i) + part) * Width] = plane[part];
            }
        }

        lane[20 * Width] = facet?.Region ?? 0;
    }
}
