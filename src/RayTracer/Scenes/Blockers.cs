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

/// <summary>The facets in single precision, 16 to a leaf of a <see cref="BoxTree"/>, for testing segments in vector lanes.</summary>
internal sealed class Blockers
{
    private const int Width = BoxTree.Width;

    // A leaf's rows of 16 floats: the plane, the four edge planes and the region.
    public const int RowsPerLeaf = 21;
    private const int FloatsPerLeaf = RowsPerLeaf * Width;

    // Up to here, testing segments together is faster than descending.
    private const int MostVectorsWithoutTree = 8;
    private const int LeavesPerMask = 64 / Width;

    private readonly int[] leafNodes;

    public Blockers(Facet[] facets)
    {
        Tree = BoxTreeBuilder.Build(Array.ConvertAll(facets, facet => facet.Bounds));
        leafNodes = [.. Enumerable.Range(0, Tree.NodeCount).Where(Tree.IsLeaf)];
        LeafOf = new int[Tree.NodeCount];
        Array.Fill(LeafOf, -1);
        for (var leaf = 0; leaf < leafNodes.Length; leaf++)
        {
            LeafOf[leafNodes[leaf]] = leaf;
        }

        Leaves = new float[leafNodes.Length * FloatsPerLeaf];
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
        _ = Lanes512.IsSupported ? Search<Lanes512>(segment, facets) : Search<NativeLanes>(segment, facets);
    }

    /// <summary>Tests segments against every facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Test<T>(ReadOnlySpan<Segment> segments, Span<Verdict> verdicts)
        where T : unmanaged, IFloatLanes<T>
    {
        if (Leaves.Length > MostVectorsWithoutTree * T.Count * RowsPerLeaf)
        {
            for (var i = 0; i < segments.Length; i++)
            {
                verdicts[i] = Search<T>(segments[i], null);
            }

            return;
        }

        for (var first = 0; first < segments.Length; first += T.Count)
        {
            TestTogether<T>(segments.Slice(first, Math.Min(T.Count, segments.Length - first)), verdicts[first..]);
        }
    }

    /// <summary>Descends the tree. With a list, it does not stop at a clear hit and lists every possible one.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Verdict Search<T>(in Segment segment, List<int>? possibleHits)
        where T : unmanaged, IFloatLanes<T>
    {
        var step = segment.To - segment.From;
        var inverse = Vector3.One / Vector3.CopySign(Vector3.MaxNative(Vector3.Abs(step), new(1e-7f)), step);
        var pad = Vector3.CopySign(new(segment.EndError + 1e-7f), step);
        var (nearOrigin, farOrigin) = (segment.From + pad, segment.From - pad);
        var (nearX, nearY, nearZ) = (
            inverse.X < 0 ? 3 * Width : 0,
            inverse.Y < 0 ? 4 * Width : Width,
            inverse.Z < 0 ? 5 * Width : 2 * Width
        );
        var (ends, verdict, blocked) = (new SegmentLanes<T>(segment), Verdict.Clear, 0u);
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
                    var possible = ends.Test(ref Leaves[(leaf * FloatsPerLeaf) + lane], isOneFacet: false, ref blocked);
                    if (possibleHits is null && blocked != 0)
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
                    T.Max(Slab<T>(ref boxes, nearZ, nearOrigin.Z, inverse.Z), T.Broadcast(0))
                );
                var leave = T.Min(
                    T.Min(
                        Slab<T>(ref boxes, (3 * Width) - nearX, farOrigin.X, inverse.X),
                        Slab<T>(ref boxes, (5 * Width) - nearY, farOrigin.Y, inverse.Y)
                    ),
                    T.Min(Slab<T>(ref boxes, (7 * Width) - nearZ, farOrigin.Z, inverse.Z), T.Broadcast(1))
                );
                for (var hits = T.LessThanBits(enter, leave); hits != 0; hits &= hits - 1)
                {
                    stack[waiting++] = Tree.Children[(node * Width) + lane + BitOperations.TrailingZeroCount(hits)];
                }
            }
        }

        return verdict;
    }

    /// <summary>Puts a segment in each lane, and takes in turn the facets whose boxes any of them reaches.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TestTogether<T>(ReadOnlySpan<Segment> segments, Span<Verdict> verdicts)
        where T : unmanaged, IFloatLanes<T>
    {
        Span<float> rows = stackalloc float[SegmentLanes<T>.Rows * Width];
        SegmentLanes<T>.Transpose(segments, rows);
        var (possible, blocked) = (0u, 0u);
        for (var firstLeaf = 0; firstLeaf < leafNodes.Length; firstLeaf += LeavesPerMask)
        {
            var near = Reached<T>(ref rows[0], firstLeaf, Around<T>(segments, firstLeaf));
            var lanes = new SegmentLanes<T>(ref rows[0]);
            for (; near != 0; near &= near - 1)
            {
                var slot = (uint)BitOperations.TrailingZeroCount(near);
                ref var facet = ref Leaves[((firstLeaf + (slot / Width)) * FloatsPerLeaf) + (slot % Width)];
                possible |= lanes.Test(ref facet, isOneFacet: true, ref blocked);
            }
        }

        for (var i = 0; i < segments.Length; i++)
        {
            // What clearly blocks also possibly does, so the two bits add up to the verdict.
            verdicts[i] = (Verdict)(((possible >> i) & 1) + ((blocked >> i) & 1));
        }
    }

    /// <summary>A bit for each facet of a few leaves that reaches the box around some segments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ulong Around<T>(ReadOnlySpan<Segment> segments, int firstLeaf)
        where T : unmanaged, IFloatLanes<T>
    {
        var (min, max) = (new Vector3(float.MaxValue), new Vector3(float.MinValue));
        foreach (ref readonly var segment in segments)
        {
            min = Vector3.MinNative(min, Vector3.MinNative(segment.From, segment.To) - new Vector3(segment.EndError));
            max = Vector3.MaxNative(max, Vector3.MaxNative(segment.From, segment.To) + new Vector3(segment.EndError));
        }

        var (near, slot) = (0UL, 0);
        foreach (var node in leafNodes.AsSpan(firstLeaf, Math.Min(LeavesPerMask, leafNodes.Length - firstLeaf)))
        {
            for (var lane = 0; lane < Width; lane += T.Count, slot += T.Count)
            {
                ref var boxes = ref Tree.Bounds[(node * BoxTree.FloatsPerNode) + lane];
                var overlap = T.Min(Overlap<T>(ref boxes, 0, min.X, max.X), Overlap<T>(ref boxes, 1, min.Y, max.Y));
                near |= (ulong)T.LessThanBits(default, T.Min(overlap, Overlap<T>(ref boxes, 2, min.Z, max.Z))) << slot;
            }
        }

        return near;
    }

    /// <summary>Keeps the bits of those facets whose own box some segment reaches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ulong Reached<T>(ref float rows, int firstLeaf, ulong near)
        where T : unmanaged, IFloatLanes<T>
    {
        var slabs = new SlabLanes<T>(ref rows);
        var reached = 0UL;
        for (; near != 0; near &= near - 1)
        {
            var slot = (uint)BitOperations.TrailingZeroCount(near);
            ref var box = ref Tree.Bounds[(leafNodes[firstLeaf + (slot / Width)] * BoxTree.FloatsPerNode) + (slot % Width)];
            reached |= (slabs.AnyReaches(ref box) ? 1UL : 0) << (int)slot;
        }

        return reached;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Overlap<T>(ref float boxes, int axis, float min, float max)
        where T : unmanaged, IFloatLanes<T> =>
        T.Min(T.Broadcast(max) - T.Load(in boxes, axis * Width), T.Load(in boxes, (axis + 3) * Width) - T.Broadcast(min));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Slab<T>(ref float boxes, int offset, float origin, float inverse)
        where T : unmanaged, IFloatLanes<T> => (T.Load(in boxes, offset) - T.Broadcast(origin)) * T.Broadcast(inverse);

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
