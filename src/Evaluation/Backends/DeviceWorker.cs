using Hornscan.Compute;
using Hornscan.RayTracer;

namespace Hornscan.Evaluation;

/// <summary>The stages of a batch of blocks in their order, on a device: the twin of <see cref="CpuWorker"/>.</summary>
internal sealed class DeviceWorker(Experiment experiment, ImageTrees trees, DeviceSession session, Crew crew) : IBlockWorker
{
    private readonly DeviceWorkspace device = new(session, crew.Sharers);
    private readonly DeviceSuperposedMode?[] superposed = new DeviceSuperposedMode?[experiment.Setups.Count];
    private readonly MethodRevisions methods = MethodRevisions.Of(experiment);
    private int mostBlocks = int.MaxValue;

    private DeviceTracer Tracer => field ??= new(experiment.Scene, experiment.Links, experiment.Study.TraceOptions, trees, device);

    private DeviceIsolatedMode Isolated => field ??= new(device, experiment.Setups[0], experiment.Estimators);

    public IEnumerable<Block> Process(Batch batch, CancellationToken cancellation)
    {
        while (batch.Blocks > 0)
        {
            foreach (var block in TryWork(batch with { Blocks = Math.Min(batch.Blocks, mostBlocks) }, cancellation))
            {
                batch = new(batch.FirstBlock + 1, batch.Blocks - 1);
                yield return block;
            }
        }
    }

    public void Dispose() => device.Dispose();

    /// <summary>Gives no blocks if they are too many for the device, and takes half as many from then on.</summary>
    private IEnumerable<Block> TryWork(Batch batch, CancellationToken cancellation)
    {
        // Buffers that grew for earlier batches may be what leaves no room.
        var hasLeftovers = device.HasBuffers;
        try
        {
            return Work(batch, cancellation);
        }
        catch (BatchTooLargeException) when (batch.Blocks > 1 || hasLeftovers)
        {
            mostBlocks = Math.Max(1, batch.Blocks / 2);
            device.FreeBuffers();
            return [];
        }
    }

    /// <summary>The device is done when it returns. Each block's objects are made when it is asked for, so that they die young.</summary>
    private IEnumerable<Block> Work(Batch batch, CancellationToken cancellation)
    {
        var clock = new StageClock(crew.Threads);
        var first = experiment.LinksOf(batch.FirstBlock).First;
        var count = Math.Min(batch.Blocks * experiment.LinksPerBlock, experiment.Links.Count - first);
        var paths = Tracer.Trace(first, count, cancellation);
        var kept = experiment.KeepsPaths ? paths.Read() : null;
        clock.Charge(Stage.Trace);

        var truth = new DeviceTruth(device, experiment, paths, first);
        var best = experiment.ScoresEachPath ? new DeviceBestDirection(device, experiment.Setups[0], truth.Paths) : null;
        var scores = new Func<int, LinkScore[]>[superposed.Length];
        for (var setup = 0; setup < scores.Length; setup++)
        {
            var mode = superposed[setup] ?? new(device, experiment.Setups[setup], experiment.Estimators);
            scores[setup] = mode.Score(truth, best, clock, cancellation);
            superposed[setup] = experiment.KeepsScans ? mode : null;
        }

        var isolated = experiment.ScoresEachPath ? Isolated.Score(truth.Paths, experiment.LinksPerBlock) : null;
        var summaries = truth.Summarize();
        var (bestGains, sights) = (best?.Read(), best is null ? null : paths.HaveSight());
        clock.Charge(Stage.Score);
        var seconds = Array.ConvertAll(clock.Seconds, whole => whole / batch.Blocks);
        return Enumerable.Range(0, count).Select(ResultOf).Chunk(experiment.LinksPerBlock).Select(BlockOf);

        LinkResult ResultOf(int link)
        {
            var own = scores is [var only] ? only(link) : [.. scores.SelectMany(setup => setup(link))];
            return new(truth.Paths.LengthOf(link), summaries[link].Aliased, summaries[link].Statistics, own, kept?.Invoke(link) ?? [])
            {
                HasSight = sights?[link],
                Best = bestGains?[link],
                Mechanisms = paths.OnHost?[link] is { } decided
                    ? LinkMechanisms.Of(decided, experiment, () => LinkTruth.Of(decided, experiment.Study, first + link))
                    : null,
            };
        }

        Block BlockOf(LinkResult[] links, int block) =>
            new(batch.FirstBlock + block, methods, session.Device.Name, seconds, isolated?.Invoke(block) ?? [], links);
    }
}
