using Hornscan.Compute;
using Hornscan.RayTracer;

namespace Hornscan.Evaluation;

/// <summary>Takes blocks through every stage, on the CPU or with one device. For one thread.</summary>
internal sealed class BlockWorker(Experiment experiment, ImageTrees trees, DeviceSession? session, int threads) : IDisposable
{
    private readonly SetupEvaluator?[] evaluators = new SetupEvaluator?[experiment.Setups.Count];
    private DeviceWorkspace? device;
    private LinkTracer? tracer;

    public Block Process(int index, CancellationToken cancellation)
    {
        var (clock, study) = (new StageClock(threads), experiment.Study);
        var (first, count) = experiment.LinksOf(index);
        device ??= session is null ? null : new(session, threads);
        tracer ??= new(
            experiment.Scene,
            experiment.Links,
            experiment.TraceOptions,
            trees,
            device is null ? new CandidateSearch(experiment.Scene) : new DeviceCandidateSearch(experiment.Scene, device)
        );
        var paths = tracer.Trace(first, count, cancellation);
        clock.Charge(Stage.Trace);

        var truths = Array.ConvertAll(paths, link => Truth(study, evaluators.Length == 0 ? [] : link));
        var scores = Array.ConvertAll(paths, _ => new LinkScore[evaluators.Length * study.Estimators.Count]);
        clock.Charge(Stage.Score);
        for (var i = 0; i < evaluators.Length; i++)
        {
            (evaluators[i] ??= new(study, experiment.Setups[i], device)).ScoreScans(
                truths,
                first,
                scores,
                i * study.Estimators.Count,
                clock,
                cancellation
            );
        }

        Errors[] isolated = experiment.Job == Job.Run ? [.. study.Estimators.Select(_ => new Errors())] : [];
        var latest = experiment.Setups.Select(setup => setup.Sounder.Sweep.UnambiguousDelaySeconds).DefaultIfEmpty().Min();
        var links = new LinkResult[count];
        for (var i = 0; i < count; i++)
        {
            if (isolated.Length > 0)
            {
                evaluators[0]!.ScoreEachPath(truths[i].Paths, isolated);
            }

            var aliased = truths[i].Paths.Length - 1 - Array.FindLastIndex(truths[i].Paths, path => path.DelaySeconds <= latest);
            links[i] = new(
                paths[i].Length,
                aliased,
                Statistics.Of(Haed.ChannelStatistics.Of(truths[i].InRange)),
                scores[i],
                experiment.KeepsPaths ? paths[i] : []
            );
        }

        clock.Charge(Stage.Score);
        return new(index, session?.Device.Name ?? "", clock.Seconds, isolated, links);
    }

    public static LinkTruth Truth(Study study, PropagationPath[] paths) =>
        new(Array.ConvertAll(paths, path => path.Arrival), new(study.DynamicRangeDb), Angle.FromDegrees(study.MatchAngleDeg));

    public void Dispose() => device?.Dispose();
}
