using System.Collections.Concurrent;

namespace Hornscan.RayTracer;

/// <summary>The image trees of a set of links, built when first needed and shared among threads.</summary>
internal sealed class ImageTrees(Scene scene, LinkSet links, TraceOptions options)
{
    private const int KeptBytes = 128 << 20;

    // With more receivers than this, a tree for each Tx is a small share of the work, and only one is needed at a time.
    private const int MostReceiverTrees = 64;

    private readonly Lazy<BoxTree?> transmitters = ImageTreeBuilder.TargetsOf(scene, links.Transmitters);
    private readonly Lazy<BoxTree?> receivers = ImageTreeBuilder.TargetsOf(scene, links.Receivers);
    private readonly Lock gate = new();
    private readonly Dictionary<int, TaskCompletionSource<ImageTree>> trees = [];
    private readonly Lock decision = new();
    private readonly ConcurrentDictionary<int, Coverage> sampled = [];

    // Each holds a large table, which the next source can use again.
    private readonly ConcurrentBag<SampledSearch> idle = [];
    private bool? growFromReceivers;

    // Rays have nothing to add to the first order, whose tree is no larger than the scene.
    private bool AlwaysSamples => options.Search == PathSearch.Sampled && options.MaxOrder > 1;

    public static bool MayGrowFromReceivers(LinkSet links) =>
        links.Receivers.Count < links.Transmitters.Count && links.Receivers.Count <= MostReceiverTrees;

    /// <summary>
    /// Paths are reciprocal, so exact trees grow from the end with fewer points, provided that all of those trees can be kept.
    /// Rays start at the Tx, so that what they miss on a link does not depend on how many others there are.
    /// </summary>
    public bool GrowFromReceivers(ImageTreeBuilder builder, CancellationToken cancellation)
    {
        lock (decision)
        {
            return growFromReceivers ??= !AlwaysSamples && MayGrowFromReceivers(links) && KeepFirstReceiverTree(builder, cancellation);
        }
    }

    /// <summary>How complete the paths of some links are, once they have been traced; null if all were searched exactly.</summary>
    public Coverage? CoverageOf(int firstLink, int count) => sampled.IsEmpty ? null : MeanCoverage(firstLink, count);

    private Coverage? MeanCoverage(int firstLink, int count)
    {
        var sources = Enumerable.Range(firstLink, count).Select(link => links.SourceOf(link, growFromReceivers == true));
        List<Coverage> parts = [.. sources.Select(source => sampled.GetValueOrDefault(source, new(options.MaxOrder)))];
        var order = parts.Min(part => part.ExactToOrder);
        return order == options.MaxOrder
            ? null
            : new(order, parts.Average(part => part.MissedPaths), parts.Average(part => part.MissedPower));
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

            // Links come in order, so the trees of much earlier transmitters are done with, unless they are still being built.
            foreach (var old in trees.Keys.Where(other => other >= 0 && other < source - 2 && trees[other].Task.IsCompleted).ToList())
            {
                trees.Remove(old);
            }
        }

        try
        {
            promise.SetResult(Build(source, builder, cancellation));
        }
        catch (Exception failure)
        {
            promise.SetException(failure);
        }

        return promise.Task;
    }

    private bool KeepFirstReceiverTree(ImageTreeBuilder builder, CancellationToken cancellation)
    {
        var others = links.Receivers.Count - 1;
        var nodes = others == 0 ? TreeLimits.MostNodes : KeptBytes / ImageTree.BytesPerNode / others;
        if (builder.TryBuild(links.Receivers[0] - scene.Origin, options.MaxOrder, nodes, transmitters, cancellation) is not { } tree)
        {
            return false;
        }

        lock (gate)
        {
            trees[~0] = new();
            trees[~0].SetResult(tree);
        }

        return true;
    }

    private ImageTree Build(int source, ImageTreeBuilder builder, CancellationToken cancellation)
    {
        var position = source < 0 ? links.Receivers[~source] : links.Transmitters[source];
        var (start, targets) = (position - scene.Origin, source < 0 ? transmitters : receivers);
        if (!AlwaysSamples && builder.TryBuild(start, options.MaxOrder, TreeLimits.MostNodes, targets, cancellation) is { } exact)
        {
            return exact;
        }

        if (options.Search == PathSearch.Exact)
        {
            throw TreeLimits.Refusal(scene, links, position, options.MaxOrder, cancellation);
        }

        var search = idle.TryTake(out var spare) ? spare : new(scene, options);
        var (tree, coverage) = search.Grow(position, source < 0 ? links.Transmitters : links.Receivers, cancellation);
        idle.Add(search);
        sampled[source] = coverage;
        return tree;
    }
}
