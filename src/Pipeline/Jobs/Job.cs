using Hornscan.Evaluation;
using Hornscan.Reports;

namespace Hornscan.Pipeline;

/// <summary>What a job made of its blocks.</summary>
/// <param name="Totals">Their sums.</param>
/// <param name="AddFindings">Adds the job's own part of summary.json.</param>
/// <param name="Closing">Its closing tables and sentences.</param>
internal sealed record Conclusion(Totals Totals, Action<Json> AddFindings, IReadOnlyList<Passage> Closing);

/// <summary>One thing to do with a study's links. Each is a command, and can be cut into shards and merged.</summary>
internal abstract class Job
{
    public static Job Run { get; } = new RunJob();

    public static Job Trace { get; } = new TraceJob();

    public static Job Compare { get; } = new CompareJob();

    public static IReadOnlyList<Job> All { get; } = [Run, Trace, Compare];

    /// <summary>Its command. Users' folders store it.</summary>
    public abstract string Name { get; }

    public abstract string Description { get; }

    public virtual PathFormat DefaultPaths => PathFormat.Csv;

    public static Job? Named(string name) => All.FirstOrDefault(job => job.Name == name);

    /// <summary>What to work out for each link.</summary>
    /// <exception cref="InvalidInputException">The study does not allow it.</exception>
    public abstract Experiment Plan(ResolvedStudy study, Notes notes);

    /// <summary>Sums the blocks, and writes the job's own tables and report.</summary>
    public abstract Conclusion Conclude(ResultWriter results);

    /// <summary>The line that says what to open next.</summary>
    public virtual Passage Signpost(ResultFolder folder) => folder.ReportLine;
}
