using System.Numerics;
using System.Runtime.CompilerServices;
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

/// <summary>The search in the processor's vector lanes. kernels/trace.cl is its twin.</summary>
internal sealed class CandidateSearch(Scene scene) : ICandidateSearch
{
    private readonly Vector4[] mirrors = Mirrors(scene);
    private readonly float leastError = LeastError(scene);

    public static Vector4[] Mirrors(Scene scene) => Array.ConvertAll(scene.Reflectors, reflector => reflector.Plane.ToFloats());

    /// <summary>Covers the distances by which <see cref="PathValidator"/> widens facets and moves bounces.</summary>
    public static float LeastError(Scene scene) => (float)((2 * Tolerances.SharedEdge) + (4 * scene.LargestMargin));

    public void Find(ImageTree tree, ReadOnlySpan<Vector3> targets, List<Candidate> candidates)
    {
        for (var target = 0; target < targets.Length; target++)
        {
            if (Lanes512.IsSupported)
            {
                Find<Lanes512>(tree, target, targets[target], candidates);
            }
            else
            {
                Find<NativeLanes>(tree, target, targets[target], candidates);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find<T>(ImageTree tree, int target, Vector3 position, List<Candidate> candidates)
        where T : unmanaged, IFloatLanes<T>
    {
        var (x, y, z) = (T.Broadcast(position.X), T.Broadcast(position.Y), T.Broadcast(position.Z));
        for (var first = 0; first < tree.Count; first += T.Count)
        {
            ref var rows = ref tree.Beams[(first / BoxTree.Width * ImageTree.FloatsPerGroup) + (first % BoxTree.Width)];
            var least = T.Min(SegmentLanes<T>.Distance(ref rows, 0, x, y, z), SegmentLanes<T>.Distance(ref rows, 4, x, y, z));
            for (var row = 8; row < 4 * ImageTree.PlanesPerBeam; row += 4)
            {
                least = T.Min(least, SegmentLanes<T>.Distance(ref rows, row, x, y, z));
            }

            for (var hits = T.LessThanBits(T.Broadcast(0), least); hits != 0; hits &= hits - 1)
            {
                var node = first + BitOperations.TrailingZeroCount(hits);
                if (Follow<T>(tree.Nodes, node, position) is not Verdict.Blocked and var verdict)
                {
                    candidates.Add(new(target, node, verdict));
                }
            }
        }
    }

    /// <summary>Walks from the target back to the source, testing each segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Verdict Follow<T>(ImageNode[] nodes, int index, Vector3 from)
        where T : unmanaged, IFloatLanes<T>
    {
        var reach = Vector3.Distance(nodes[index].Image, from) + from.Length();
        var sideError = leastError + ((float)Tolerances.FloatRounding * (nodes[index].Order + 2) * reach);
        var (verdict, fromError, fromRegion) = (Verdict.Clear, sideError, -1);
        for (; index >= 0; index = nodes[index].Parent)
        {
            ref readonly var node = ref nodes[index];
            var (to, toError) = (node.Image, sideError);
            if (node.Parent >= 0)
            {
                var mirror = mirrors[node.Reflector];
                var step = node.Image - from;
                var rise = Vector3.Dot(mirror.AsVector3(), step);
                var share = -(Vector3.Dot(mirror.AsVector3(), from) + mirror.W) / rise;
                var length = step.Length();
                (to, toError) = (from + (step * share), sideError * length / Math.Abs(rise));
                if (!(share * length > fromError + toError && share < 1))
                {
                    return Verdict.Unsure;
                }
            }

            var found = scene.Blockers.Test<T>(new(from, to, sideError, fromError + toError, fromRegion, node.Reflector));
            if (found == Verdict.Blocked)
            {
                return found;
            }

            (verdict, from, fromError, fromRegion) = (verdict | found, to, toError, node.Reflector);
        }

        return verdict;
    }
}
