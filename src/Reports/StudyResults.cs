using System.Diagnostics;
using Hornscan.Evaluation;

namespace Hornscan.Reports;

/// <summary>What a finished study came to.</summary>
internal sealed record StudyOutcome(Totals Totals, Comparison? Comparison, List<ArrayTrack> Tracks);

/// <summary>Writes a study's final files from its saved blocks, so that they are the same however the blocks were made.</summary>
internal sealed class StudyResults(ResultFolder folder, LoadedStudy loaded, Experiment experiment)
{
    public PathFormat Paths { get; init; }

    public bool WritesRays { get; init; }

    /// <param name="read">Gives each block, in order.</param>
    /// <param name="sinceStart">The time since the command began.</param>
    /// <param name="cancellation">Stops the work.</param>
    public StudyOutcome Write(Func<int, Block> read, Stopwatch sinceStart, CancellationToken cancellation)
    {
        var started = sinceStart.Elapsed;

        // The report's link does not depend on the blocks, so it is worked while they are read.
        var sample = Task.Run(() => WorkSample(cancellation), CancellationToken.None);
        Totals totals;
        try
        {
            totals = WriteLinks(read, cancellation);
        }
        finally
        {
            ((Task)sample).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        var (figures, tracks) = sample.GetAwaiter().GetResult();
        totals.Warnings().ToList().ForEach(warning => loaded.Notes.Warn($"{warning}"));
        var comparison = experiment.Job == Job.Compare ? new Comparison(totals) : null;
        if (comparison is not null)
        {
            StudyCsv.WriteComparison(folder, comparison);
            ComparePage.Write(folder, loaded, totals, comparison);
        }
        else if (experiment.Job == Job.Run)
        {
            StudyCsv.WriteCdfs(folder, totals);
            RunPage.Write(folder, loaded, totals, figures, tracks);
        }

        folder.Write("study.toml", loaded.Text);
        folder.Write(
            "summary.json",
            Summaries.OfStudy(loaded, totals, comparison, (sinceStart.Elapsed - started).TotalSeconds, sinceStart.Elapsed.TotalSeconds)
        );
        cancellation.ThrowIfCancellationRequested();
        folder.Commit();
        return new(totals, comparison, tracks);
    }

    private ((string, Chart, string)[] Figures, List<ArrayTrack> Tracks) WorkSample(CancellationToken cancellation)
    {
        var (study, isRun) = (loaded.Study, experiment.Job == Job.Run);
        var link = isRun || WritesRays ? new LinkView(experiment, study.ReportTx, study.ReportRx, cancellation) : null;
        if (WritesRays)
        {
            RaysGlb.Write(folder, experiment, link!);
        }

        var tracks = isRun && study.FollowArray ? ArrayTrack.Follow(experiment, cancellation) : [];
        if (tracks.Count > 0)
        {
            StudyCsv.WriteArray(folder, tracks, study.Estimators);
        }

        return (isRun ? RunPage.LinkFigures(experiment, link!) : [], tracks);
    }

    private Totals WriteLinks(Func<int, Block> read, CancellationToken cancellation)
    {
        var totals = new Totals(experiment);
        using var paths = PathTable.Create(Paths, folder, experiment.Scene);
        using var links = experiment.Job == Job.Run ? StudyCsv.OpenLinks(folder) : null;
        for (var index = 0; index < experiment.BlockCount; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (block, first) = (read(index), experiment.LinksOf(index).First);
            totals.Add(block);
            for (var i = 0; i < block.Links.Length; i++)
            {
                var (tx, rx) = experiment.Links[first + i];
                paths?.Add(tx, rx, block.Links[i].Paths);
                if (links is not null && !experiment.Links.IsCoincident(first + i))
                {
                    StudyCsv.AddLink(links, tx, rx, block.Links[i], loaded.Study.Estimators);
                }
            }
        }

        paths?.Finish();
        return totals;
    }
}
