using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hornscan.Compute;

namespace Hornscan.RayTracer;

/// <summary>A node whose beam holds a target, and whose path is not clearly blocked.</summary>
internal readonly record struct Candidate(int Target, int Node, Verdict Verdict);

/// <summary>The single-precision stage of tracing. It may pass too much, never too little. For one thread.</summary>
internal interface ICandidateSearch
{
    /// <summary>Adds the candidates of every target, in any order.</summary>
    void Find(ImageTree tree, ReadOnlySpan<Vector3> targets, List<Candidate> candidates);
}

/// <summary>
/// The search in the processor's vector lanes. kernels/trace.cl is its twin. Many paths are walked back from their targets together,
/// a segment at a time, so that no test waits for the one before it. What cannot be predicted is counted rather than branched on.
/// </summary>
internal sealed class CandidateSearch(Scene scene) : ICandidateSearch
{
    // Enough to fill the lanes to the last segment, and few enough to stay in the cache.
    private const int MostTargets = 32;
    private const int MostHits = 128;
    private const int MostWalks = MostHits * BoxTree.Width;

    private readonly Vector4[] mirrors = Mirrors(scene);
    private readonly float leastError = LeastError(scene);
    private readonly Hit[] hits = new Hit[MostHits];
    private readonly Walk[] walks = new Walk[MostWalks];
    private readonly Segment[] segments = new Segment[MostWalks];
    private readonly Verdict[] verdicts = new Verdict[MostWalks];

    public static Vector4[] Mirrors(Scene scene) => Array.ConvertAll(scene.Reflectors, reflector => reflector.Plane.ToFloats());

    /// <summary>Covers the distances by which <see cref="PathValidator"/> widens facets and moves bounces.</summary>
    public static float LeastError(Scene scene) => (float)((2 * Tolerances.SharedEdge) + (4 * scene.LargestMargin));

    public void Find(ImageTree tree, ReadOnlySpan<Vector3> targets, List<Candidate> candidates)
    {
        for (var first = 0; first < targets.Length; first += MostTargets)
        {
            var some = targets[..Math.Min(targets.Length, first + MostTargets)];
            if (Lanes512.IsSupported)
            {
                Find<Lanes512>(tree, some, first, candidates);
            }
            else
            {
                Find<NativeLanes>(tree, some, first, candidates);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find<T>(ImageTree tree, ReadOnlySpan<Vector3> targets, int firstTarget, List<Candidate> candidates)
        where T : unmanaged, IFloatLanes<T>
    {
        var held = 0;
        for (var first = 0; first < tree.Count; first += T.Count)
        {
            ref var rows = ref tree.Beams[(first / BoxTree.Width * ImageTree.FloatsPerGroup) + (first % BoxTree.Width)];
            var (a, b, c) = (new Side<T>(ref rows, 0), new Side<T>(ref rows, 1), new Side<T>(ref rows, 2));
            var (d, e, f) = (new Side<T>(ref rows, 3), new Side<T>(ref rows, 4), new Side<T>(ref rows, 5));
            for (var target = firstTarget; target < targets.Length; target++)
            {
                ref readonly var position = ref targets[target];
                var (x, y, z) = (T.Broadcast(position.X), T.Broadcast(position.Y), T.Broadcast(position.Z));
                var least = T.Min(T.Min(a.Distance(x, y, z), b.Distance(x, y, z)), T.Min(c.Distance(x, y, z), d.Distance(x, y, z)));
                least = T.Min(least, T.Min(e.Distance(x, y, z), f.Distance(x, y, z)));
                var lanes = T.LessThanBits(default, least);
                hits[held] = new(target, first, lanes);
                held += lanes != 0 ? 1 : 0;
            }

            if (held > hits.Length - MostTargets || first + T.Count >= tree.Count)
            {
                Follow<T>(tree.Nodes, Begin(tree.Nodes, targets, held), candidates);
                held = 0;
            }
        }
    }

    // Vector3.Dot takes an instruction that is slower than this on some processors.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(Vector3 a, Vector3 b)
    {
        var products = a * b;
        return products.X + products.Y + products.Z;
    }

    /// <summary>Starts a walk for each beam that holds a target, and returns their number.</summary>
    private int Begin(ImageNode[] nodes, ReadOnlySpan<Vector3> targets, int held)
    {
        var count = 0;
        for (var next = 0; next < held; count++)
        {
            ref var hit = ref hits[next];
            ref var walk = ref walks[count];
            walk.Target = hit.Target;
            walk.Next = walk.Node = hit.FirstNode + BitOperations.TrailingZeroCount(hit.Lanes);
            hit.Lanes &= hit.Lanes - 1;
            next += hit.Lanes == 0 ? 1 : 0;

            ref readonly var node = ref nodes[walk.Node];
            var point = targets[walk.Target];
            var reach = Vector3.Distance(node.Image, point) + point.Length();
            walk.PointError = walk.SideError = leastError + ((float)Tolerances.FloatRounding * (node.Order + 2) * reach);
            walk.Point = point;
            walk.Region = -1;
            walk.Verdict = Verdict.Clear;
        }

        return count;
    }

    /// <summary>Takes the walks from their targets back to the source, testing each segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Follow<T>(ImageNode[] nodes, int count, List<Candidate> candidates)
        where T : unmanaged, IFloatLanes<T>
    {
        while (count > 0)
        {
            count = Step(nodes, count, candidates);
            scene.Stoppers.Test<T>(segments.AsSpan(0, count), verdicts);
            count = KeepOpen(count, candidates);
        }
    }

    /// <summary>Moves each walk to its next bounce, and notes the segment. One whose bounce is in doubt is left to doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Step(ImageNode[] nodes, int count, List<Candidate> candidates)
    {
        var kept = 0;
        foreach (ref readonly var walk in walks.AsSpan(0, count))
        {
            ref readonly var node = ref nodes[walk.Next];
            var (from, to, toError) = (walk.Point, node.Image, walk.SideError);
            if (node.Parent >= 0)
            {
                var mirror = mirrors[node.Reflector];
                var step = node.Image - from;
                var rise = Dot(mirror.AsVector3(), step);
                var share = -(Dot(mirror.AsVector3(), from) + mirror.W) / rise;
                var length = MathF.Sqrt(Dot(step, step));
                to = from + (step * share);
                toError = walk.SideError * length / Math.Abs(rise);
                if (!(share * length > walk.PointError + toError && share < 1))
                {
                    candidates.Add(new(walk.Target, walk.Node, Verdict.Unsure));
                    continue;
                }
            }

            segments[kept] = new(from, to, walk.SideError, walk.PointError + toError, walk.Region, node.Reflector);
            ref var moved = ref walks[kept++];
            moved = walk;
            moved.Point = to;
            moved.PointError = toError;
            moved.Region = node.Reflector;
            moved.Next = node.Parent;
        }

        return kept;
    }

    /// <summary>Drops the walks that are blocked, and makes candidates of those that have reached the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int KeepOpen(int count, List<Candidate> candidates)
    {
        var (listed, kept) = (candidates.Count, 0);
        CollectionsMarshal.SetCount(candidates, listed + count);
        var list = CollectionsMarshal.AsSpan(candidates);
        for (var i = 0; i < count; i++)
        {
            ref readonly var walk = ref walks[i];
            var verdict = walk.Verdict | verdicts[i];
            var isOpen = verdict < Verdict.Blocked;
            var isHome = walk.Next < 0;
            list[listed] = new(walk.Target, walk.Node, verdict);
            listed += isOpen & isHome ? 1 : 0;
            walks[kept] = walk;
            walks[kept].Verdict = verdict;
            kept += isOpen & !isHome ? 1 : 0;
        }

        CollectionsMarshal.SetCount(candidates, listed);
        return kept;
    }

    /// <summary>One of the six planes of a vector of beams, which stays in registers while the targets pass.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Side<T>(ref float rows, int plane)
        where T : unmanaged, IFloatLanes<T>
    {
        private readonly T normalX = T.Load(in rows, 4 * plane * BoxTree.Width);
        private readonly T normalY = T.Load(in rows, ((4 * plane) + 1) * BoxTree.Width);
        private readonly T normalZ = T.Load(in rows, ((4 * plane) + 2) * BoxTree.Width);
        private readonly T offset = T.Load(in rows, ((4 * plane) + 3) * BoxTree.Width);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Distance(T x, T y, T z) => T.MultiplyAdd(normalX, x, T.MultiplyAdd(normalY, y, T.MultiplyAdd(normalZ, z, offset)));
    }

    /// <summary>The beams of one vector of nodes that hold a target, as a bit for each.</summary>
    private record struct Hit(int Target, int FirstNode, uint Lanes);

    /// <summary>The path of a node to a target, followed back as far as a point in a region. It heads for the next node's image.</summary>
    private struct Walk
    {
        public int Target;
        public int Node;
        public Vector3 Point;
        public float PointError;
        public int Region;
        public int Next;
        public float SideError;
        public Verdict Verdict;
    }
}
