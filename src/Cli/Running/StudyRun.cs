using Hornscan.Evaluation;
using Hornscan.Reports;

namespace Hornscan.Cli;

/// <summary>Takes one study through its folder: works the blocks that are not yet saved, then writes the results.</summary>
internal sealed class StudyRun(Invocation call, LoadedStudy loaded, RunIdentity identity)
{
    private readonly Experiment experiment = identity.Prepare(loaded);

    /// <summary>Null for a shard, whose results come from <c>merge</c>. The saved blocks are left for the caller to delete.</summary>
    public StudyOutcome? Execute(ResultFolder folder, Machine machine, PathFormat paths, bool writesRays)
    {
        using var journal = new BlockJournal(folder.OpenJournal(), identity.Whole.ToString());
        try
        {
            WorkBlocks(journal, machine);
        }
        catch (InvalidInputException)
        {
            // A study that is too large would stop at the same place again, so there is nothing to resume.
            journal.Dispose();
            File.Delete(folder[ResultFolder.JournalName]);
            throw;
        }

        if (identity.Shard is not null)
        {
            folder.Write("study.toml", loaded.Text);
            folder.Commit();
            return null;
        }

        return new StudyResults(folder, loaded, experiment) { Paths = paths, WritesRays = writesRays }.Write(
            journal.Read,
            call.Clock,
            call.Cancellation
        );
    }

    /// <summary>The closing tables.</summary>
    public static void Print(Terminal terminal, LoadedStudy loaded, StudyOutcome outcome)
    {
        var (totals, comparison, tracks) = outcome;
        terminal.Line(
            $"{loaded.Name}: {Show.Count(totals.Links, "link")}, {Show.Count(totals.Paths, "path")}"
                + (totals.LinksWithoutPaths > 0 ? $", {Show.Count(totals.LinksWithoutPaths, "link")} with none." : ".")
        );
        if (comparison is not null)
        {
            terminal.Table(
                "The best estimator for each horn and step:",
                ResultTables.Choices(comparison, comparison.Ranked.DistinctBy(choice => choice.Setup))
            );
            comparison.Remarks().Prepend(comparison.Recommendation).ToList().ForEach(terminal.Line);
        }
        else if (totals.Experiment.Job == Job.Run)
        {
            terminal.Table(
                $"Isolated: each path alone, without noise. "
                    + $"{StudyWords.UnknownToEstimators(loaded.Study) ?? "HAED is exact here by construction."}",
                ResultTables.Isolated(totals)
            );
            terminal.Table("Superposed: what a sounder would record.", ResultTables.Superposed(totals));
            tracks.ForEach(track => terminal.Table("Along the simulated array:", ResultTables.Track(track, loaded.Study.Estimators)));
        }
    }

    private void WorkBlocks(BlockJournal journal, Machine machine)
    {
        var own = experiment.BlocksOf(identity.Shard?.Index ?? 0, identity.Shard?.Count ?? 1).ToList();
        var missing = own.FindAll(block => !journal.Contains(block));
        long Links(List<int> blocks) => blocks.Sum(block => (long)experiment.LinksOf(block).Count);

        if (missing.Count < own.Count)
        {
            call.Terminal.Note(
                $"Resuming: {Show.Count(Links(own) - Links(missing))} of {Show.Count(Links(own), "link")} are already saved."
            );
        }

        using var scratch = new ThreadLocal<MemoryStream>(() => new());
        call.Terminal.WithProgress("Links", Links(own), Links(own) - Links(missing), advance => new BlockRunner(
                experiment,
                machine,
                call.Terminal.Warn
            ).Run(
                missing,
                block =>
                {
                    journal.Append(block, scratch.Value!);
                    advance(block.Links.Length);
                },
                call.Cancellation
            ));
    }
}
