using System.Numerics;
using Hornscan.Compute;

namespace Hornscan.RayTracer;

/// <summary>The single-precision search on an OpenCL device.</summary>
/// <param name="scene">The room.</param>
/// <param name="device">This thread's queue.</param>
/// <param name="capacity">Candidates for each launch, at least 16. A launch that finds more is done again in halves.</param>
internal sealed class DeviceCandidateSearch(Scene scene, DeviceWorkspace device, int capacity = 1 << 18) : ICandidateSearch
{
    private const string Source = "trace.cl";

    // Keeps each launch far below the two seconds of a display watchdog.
    private const long MostTestsPerLaunch = 1 << 26;

    private readonly DeviceBuffer<Vector4> mirrors = device.Upload<Vector4>("mirrors", CandidateSearch.Mirrors(scene));
    private readonly DeviceBuffer<float> bounds = device.Upload<float>("bounds", scene.Blockers.Tree.Bounds);
    private readonly DeviceBuffer<int> children = device.Upload<int>("children", scene.Blockers.Tree.Children);
    private readonly DeviceBuffer<int> leafOf = device.Upload<int>("leafOf", scene.Blockers.LeafOf);
    private readonly DeviceBuffer<float> leaves = device.Upload<float>("leaves", scene.Blockers.Leaves);
    private readonly DeviceBuffer<Candidate> found = device.Buffer<Candidate>("candidates", capacity);
    private readonly Candidate[] readBack = GC.AllocateUninitializedArray<Candidate>(capacity);
    private ImageTree? uploaded;

    public void Find(ImageTree tree, ReadOnlySpan<Vector3> targets, List<Candidate> candidates)
    {
        if (!ReferenceEquals(uploaded, tree))
        {
            device.Upload<float>("beams", tree.Beams.AsSpan(0, tree.GroupCount * ImageTree.FloatsPerGroup));
            device.Upload<ImageNode>("nodes", tree.Nodes.AsSpan(0, tree.Count));
            uploaded = tree;
        }

        Search(tree, device.Upload("targets", targets), new(0, targets.Length, 0, tree.GroupCount), candidates);
    }

    private void Search(ImageTree tree, DeviceBuffer<Vector3> targets, Batch batch, List<Candidate> candidates)
    {
        var count =
            (long)batch.Targets * batch.Groups * BoxTree.Width <= MostTestsPerLaunch ? TestBeams(tree, targets, batch) : int.MaxValue;
        if (count > capacity)
        {
            var (first, second) = batch.Halves();
            Search(tree, targets, first, candidates);
            Search(tree, targets, second, candidates);
            return;
        }

        var kernel = device
            .Kernel(Source, "follow_candidates")
            .With(found)
            .With(count)
            .With(targets)
            .With(device.Buffer<ImageNode>("nodes", tree.Count))
            .With(mirrors)
            .With(CandidateSearch.LeastError(scene));
        device.Run(kernel.With(bounds).With(children).With(leafOf).With(leaves), count);
        device.Queue.Read(found, readBack.AsSpan(0, count));
        foreach (var candidate in readBack.AsSpan(0, count))
        {
            if (candidate.Verdict != Verdict.Blocked)
            {
                candidates.Add(candidate);
            }
        }
    }

    private int TestBeams(ImageTree tree, DeviceBuffer<Vector3> targets, Batch batch)
    {
        Span<int> count = [0];
        var counter = device.Upload<int>("counter", count);
        var nodes = batch.Groups * BoxTree.Width;
        var kernel = device
            .Kernel(Source, "test_beams")
            .With(device.Buffer<float>("beams", tree.GroupCount * ImageTree.FloatsPerGroup))
            .With(batch.FirstGroup * BoxTree.Width)
            .With(nodes)
            .With(targets)
            .With(batch.FirstTarget)
            .With(found)
            .With(capacity)
            .With(counter);
        device.Run(kernel, nodes / device.Shape.Lanes, batch.Targets);
        device.Queue.Read(counter, count);
        return count[0];
    }

    private readonly record struct Batch(int FirstTarget, int Targets, int FirstGroup, int Groups)
    {
        public (Batch, Batch) Halves() =>
            Targets > 1
                ? (
                    this with
                    {
                        Targets = Targets / 2,
                    },
                    this with
                    {
                        FirstTarget = FirstTarget + (Targets / 2),
                        Targets = Targets - (Targets / 2),
                    }
                )
                : (this with { Groups = Groups / 2 }, this with { FirstGroup = FirstGroup + (Groups / 2), Groups = Groups - (Groups / 2) });
    }
}
