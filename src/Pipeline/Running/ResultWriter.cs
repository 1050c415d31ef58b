using Hornscan.Evaluation;
using Hornscan.Reports;

namespace Hornscan.Pipeline;

/// <summary>Writes a study's final files from its saved blocks, so that they are the same however the blocks were made.</summary>
internal sealed class ResultWriter(StudyRun run, ResultFolder folder, IEnumerable<Block> blocks, CancellationToken cancellation)
{
    private readonly List<Task> helpers = [];
    private readonly Lazy<LinkView> reportLink = new(() => LinkView.OfReport(run.Study, cancellation));

    public IResultFiles Folder => folder;

    public ResolvedStudy Study => run.Study;

    public Experiment Experiment => run.Experiment;

    public Notes Notes => run.Notes;

    /// <summary>For parallel queries, which take at most 512.</summary>
    public int Threads => Math.Min(run.Options.ThreadCount, 512);

    public CancellationToken Cancellation => cancellation;

    /// <summary>The link that the report shows, traced again.</summary>
    public LinkView ReportLink => reportLink.Value;

    public Conclusion Write()
    {
        var started = run.Clock.Elapsed;
        var conclusion = Conclude();
        var now = run.Clock.Elapsed;
        var times = ((now - started).TotalSeconds, now.TotalSeconds);
        folder.Write("study.toml", Study.Text);
        folder.Write("summary.json", Summaries.OfStudy(conclusion.Totals, Notes, times, conclusion.AddFindings));
        cancellation.ThrowIfCancellationRequested();
        folder.Commit();
        return conclusion with { Closing = [new(ResultTables.Describe(conclusion.Totals)), .. conclusion.Closing] };
    }

    /// <summary>Starts work that does not depend on the blocks, so that it is done while they are read.</summary>
    public Task<T> Beside<T>(Func<T> work)
    {
        var task = Task.Run(work, CancellationToken.None);
        helpers.Add(task);
        return task;
    }

    /// <summary>Reads the blocks in order, writes their paths, and passes on each link that was worked with its Tx and Rx.</summary>
    public Totals SumBlocks(Action<int, int, LinkResult>? onLink = null)
    {
        var totals = new Totals(Experiment);
        using (var paths = PathTable.Create(run.Options.PathFormat, folder, Experiment.Scene))
        {
            foreach (var block in blocks)
            {
                cancellation.ThrowIfCancellationRequested();
                run.Garbage.CollectIfDue();
                var writing = paths is null ? Task.CompletedTask : Task.Run(() => WritePaths(block, paths), CancellationToken.None);
                try
                {
                    totals.Add(block);
                    run.Keep(block);
                    ForEachLink(block, onLink);
                }
                finally
                {
                    writing.GetAwaiter().GetResult();
                }
            }

            paths?.Finish();
        }

        if (run.Options.PathFormat != PathFormat.None)
        {
            // The disk works while the report is drawn, and the commit then has little to wait for.
            helpers.Add(Task.Run(() => folder.Secure(PathTable.FileName(run.Options.PathFormat)), CancellationToken.None));
        }

        run.Notes.WarnAll(totals.Warnings());
        return totals;
    }

    private void WritePaths(Block block, PathTable paths) => ForEachLink(block, (tx, rx, link) => paths.Add(tx, rx, link.Paths));

    private void ForEachLink(Block block, Action<int, int, LinkResult>? onLink)
    {
        foreach (var (index, link) in Experiment.Worked(block))
        {
            var (tx, rx) = Experiment.Links[index];
            onLink?.Invoke(tx, rx, link);
        }
    }

    private Conclusion Conclude()
    {
        try
        {
            var shown = run.Options.WritesRays ? Beside(() => ReportLink) : null;
            var conclusion = run.Options.Job.Conclude(this);
            if (shown is not null)
            {
                RaysGlb.Write(folder, Study, shown.GetAwaiter().GetResult());
            }

            Task.WhenAll(helpers).GetAwaiter().GetResult();
            return conclusion;
        }
        finally
        {
            // No thread outlives the call, even where it fails.
            Task.WhenAll(helpers).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }
}
