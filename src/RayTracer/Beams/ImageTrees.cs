namespace Hornscan.RayTracer;

/// <summary>The image trees of a set of links, built when first needed and shared among threads.</summary>
internal sealed class ImageTrees(Scene scene, LinkSet links, int maxOrder)
{
    private const long KeptBytes = 128 << 20;

    // With more receivers than this, a tree for each Tx is a small share of the work, and only one is needed at a time.
    private const int MostReceiverTrees = 64;

    private readonly Lock gate = new();
    private readonly Dictionary<int, TaskCompletionSource<ImageTree>> trees = [];
    private readonly Lock decision = new();
    private bool? growFromReceivers;

    /// <summary>Paths are reciprocal, so trees grow from the end with fewer points, provided that all of those trees can be kept.</summary>
    public bool GrowFromReceivers(ImageTreeBuilder builder, CancellationToken cancellation)
    {
        lock (decision)
        {
            return growFromReceivers ??=
                links.Receivers.Count < links.Transmitters.Count
                && links.Receivers.Count <= MostReceiverTrees
                && (Get(~0, builder, cancellation).Bytes * (links.Receivers.Count - 1) <= KeptBytes);
        }
    }

    /// <summary>The tree of a Tx, or of an Rx given as ~index.</summary>
    public ImageTree Get(int source, ImageTreeBuilder builder, CancellationToken cancellation)
    {
        var tree = Start(source, builder, cancellation);

        // Rather than wait for another thread, build the tree that will be needed next.
        var next = source < 0 ? source - 1 : source + 1;
        if (!tree.IsCompleted && (next < 0 ? ~next < links.Receivers.Count : next < links.Transmitters.Count))
        {
            _ = Start(next, builder, cancellation);
        }

        return tree.GetAwaiter().GetResult();
    }

    private Task<ImageTree> Start(int source, ImageTreeBuilder builder, CancellationToken cancellation)
    {
        var promise = new TaskCompletionSource<ImageTree>();
        lock (gate)
        {
            if (!trees.TryAdd(source, promise))
            {
                return trees[source].Task;
            }

            // Links come in order, so the trees of much earlier transmitters are done with.
            foreach (var old in trees.Keys.Where(other => other >= 0 && other < source - 2).ToList())
            {
                trees.Remove(old);
            }
        }

        try
        {
            var position = source < 0 ? links.Receivers[~source] : links.Transmitters[source];
            promise.SetResult(builder.TryBuild(position - scene.Origin, maxOrder, ImageTree.MaxNodes, cancellation) ?? throw TooLarge());
        }
        catch (Exception failure)
        {
            promise.SetException(failure);
        }

        return promise.Task;
    }

    private InvalidInputException TooLarge() =>
        new(
            Invariant(
                $"The image tree of {scene.Reflectors.Length:N0} reflectors at order {maxOrder} has more than "
                    + $"{ImageTree.MaxNodes:N0} nodes. Lower trace.max_order, or raise scene.min_reflector_area_m2."
            )
        );
}
