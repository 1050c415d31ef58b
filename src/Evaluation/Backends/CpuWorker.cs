using Hornscan.RayTracer;

namespace Hornscan.Evaluation;

/// <summary>The stages of a block in their order, on the CPU. <see cref="DeviceWorker"/> is its twin.</summary>
internal sealed class CpuWorker(Experiment experiment, ImageTrees trees, int threads) : IBlockWorker
{
    private readonly SuperposedMode?[] superposed = new SuperposedMode?[experiment.Setups.Count];
    private readonly MethodRevisions methods = MethodRevisions.Of(experiment);

    private LinkTracer Tracer =>
        field ??= new(experiment.Scene, experiment.Links, experiment.Study.TraceOptions, trees, new CandidateSearch(experiment.Scene));

    private IsolatedMode Isolated => field ??= new(experiment.Setups[0], experiment.Estimators);

    public IEnumerable<Block> Process(Batch batch, CancellationToken cancellation) =>
        Enumerable.Range(batch.FirstBlock, batch.Blocks).Select(index => Process(index, cancellation));

    public void Dispose() { }

    private Block Process(int index, CancellationToken cancellation)
    {
        var clock = new StageClock(threads);
        var (first, count) = experiment.LinksOf(index);
        var paths = Tracer.Trace(first, count, cancellation);
        clock.Charge(Stage.Trace);

        LinkTruth[] truths = [.. paths.Select((link, i) => LinkTruth.Of(superposed.Length == 0 ? [] : link, experiment.Study, first + i))];
        clock.Charge(Stage.Score);
        var best = experiment.ScoresEachPath ? new BestGains[count] : null;
        var scores = new LinkScore[superposed.Length][][];
        for (var setup = 0; setup < scores.Length; setup++)
        {
            var mode = superposed[setup] ?? new(experiment.Setups[setup], experiment.Estimators);
            scores[setup] = mode.Score(truths, first, best, clock, cancellation);
            superposed[setup] = experiment.KeepsScans ? mode : null;
        }

        var isolated = experiment.ScoresEachPath ? Isolated.Score(truths.Select(truth => truth.Paths)) : [];
        var links = new LinkResult[count];
        for (var i = 0; i < count; i++)
        {
            var (statistics, aliased) = LinkSummary.Of(truths[i], experiment);
            LinkScore[] own = [.. scores.SelectMany(setup => setup[i])];
            var mechanisms = LinkMechanisms.Of(paths[i], experiment, () => truths[i]);
            var pathCount = paths[i].Length - (mechanisms?.DiffuseRays ?? 0);
            links[i] = new(pathCount, aliased, statistics, own, experiment.KeepsPaths ? paths[i] : [])
            {
                HasSight = best is null ? null : LinkResult.HasSightAmong(paths[i]),
                Best = best?[i],
                Mechanisms = mechanisms,
            };
        }

        clock.Charge(Stage.Score);
        return new(index, methods, "", clock.Seconds, isolated, links);
    }
}
