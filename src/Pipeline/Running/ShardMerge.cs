using Hornscan.Evaluation;
using Hornscan.Reports;

namespace Hornscan.Pipeline;

/// <summary>Joins finished shards into the results of the whole run.</summary>
internal static class ShardMerge
{
    public static IReadOnlyList<Passage> Run(IEnumerable<string> folders, RunOptions options, CancellationToken cancellation)
    {
        var shards = ShardFolders.Find(folders);
        var identity = shards[0].Identity.Whole;
        var study = Study.Load(Path.Combine(shards[0].Folder, "study.toml")).Resolve(cancellation);
        if (study.Fingerprint != identity.Fingerprint)
        {
            throw new InvalidInputException(
                $"{shards[0].Folder}: its study.toml, or a mesh, pattern or positions file that it names, has "
                    + $"changed since the shards were made. Restore it, or run them again."
            );
        }

        var paths = options.Paths ?? (identity.KeepsPaths ? PathFormat.Csv : PathFormat.None);
        if (paths != PathFormat.None && !identity.KeepsPaths)
        {
            throw new InvalidInputException("The shards were made with --paths none, so they hold no paths. Merge them without --paths.");
        }

        var listener = new Listener(options);
        var run = new StudyRun(study, options with { Job = identity.Job, Paths = paths }, listener, cancellation);
        var made = shards.SelectMany(shard => Survey(shard, run.Experiment)).ToList();
        using var folder = options.OpenFolder(
            study.Name,
            identity.ToString(),
            [.. study.Inputs.Keys, .. shards.Select(shard => shard.JournalPath)]
        );
        Conclusion conclusion;
        if (made.TrueForAll(entry => entry.Methods == made[0].Methods))
        {
            WarnIfOutdated(run, made[0].Methods!.Value);
            conclusion = run.Write(folder, Blocks(shards, run.Experiment, redone: null));
        }
        else
        {
            using var redone = new BlockJournal(folder.OpenJournal(), identity.ToString());
            RedoOutdated(run, made, redone, listener, cancellation);
            conclusion = run.Write(folder, Blocks(shards, run.Experiment, redone));
        }

        folder.DeleteJournal();
        listener.Tell(run.Notes);

        // Scripts look for the folder in a merge's last line.
        Passage[] signposts = [identity.Job.Signpost(folder), folder.ResultsLine];
        return [.. conclusion.Closing, .. signposts.Distinct()];
    }

    private static List<(int Block, MethodRevisions? Methods)> Survey(ShardFolder shard, Experiment experiment)
    {
        var blocks = shard.Survey(experiment);
        if (blocks.Exists(entry => entry.Methods is null))
        {
            throw new InvalidInputException(
                $"{shard.Folder}: shard {shard.Shard} is damaged or incomplete. Run it again; what is whole is kept."
            );
        }

        return blocks;
    }

    private static void WarnIfOutdated(StudyRun run, MethodRevisions stored)
    {
        if (MethodRevisions.Of(run.Experiment).ChangedSince([stored]) is { Length: > 0 } changed)
        {
            run.Notes.Warn(
                $"Another version of {changed} made the shards, and they are merged as they were stored. Only the report's one link "
                    + $"and its array use the present version. Run the shards again to bring all of it up to date."
            );
        }
    }

    // The shards stay as they are: the new blocks go into the merged folder's own journal, from which a merge resumes.
    private static void RedoOutdated(
        StudyRun run,
        List<(int Block, MethodRevisions? Methods)> made,
        BlockJournal redone,
        Listener listener,
        CancellationToken cancellation
    )
    {
        var present = MethodRevisions.Of(run.Experiment);
        var outdated = made.FindAll(entry => entry.Methods != present);
        run.NoteOutdated(outdated);
        List<int> due = [.. outdated.Select(entry => entry.Block).Where(block => redone.MethodsOf(block) != present)];
        listener.Begin(0, run.LinksIn(due));
        using var machine = DeviceChoice.Open(run.Options, run.Experiment, listener, cancellation);
        run.Save(due, redone, machine);
    }

    // Shards are consecutive, so only one is open at a time.
    private static IEnumerable<Block> Blocks(List<ShardFolder> shards, Experiment experiment, BlockJournal? redone)
    {
        var present = MethodRevisions.Of(experiment);
        foreach (var shard in shards)
        {
            using var journal = shard.OpenJournal();
            foreach (var block in experiment.BlocksOf(shard.Shard.Index, shard.Shard.Count))
            {
                yield return (redone is null || journal.MethodsOf(block) == present ? journal : redone).Read(block);
            }
        }
    }
}
