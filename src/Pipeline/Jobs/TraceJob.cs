using Hornscan.Evaluation;
using Hornscan.Reports;

namespace Hornscan.Pipeline;

/// <summary>Traces the links, and nothing more.</summary>
internal sealed class TraceJob : Job
{
    public override string Name => "trace";

    public override string Description => "Traces a room and saves its paths.";

    public override Experiment Plan(ResolvedStudy study, Notes notes) => Experiment.Tracing(study);

    public override Conclusion Conclude(ResultWriter results) => new(results.SumBlocks(), _ => { }, []);

    public override Passage Signpost(ResultFolder folder) => folder.ResultsLine;
}
