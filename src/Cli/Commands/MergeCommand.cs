using System.CommandLine;
using Hornscan.Evaluation;
using Hornscan.Formats;
using Hornscan.Reports;

namespace Hornscan.Cli;

internal sealed class MergeCommand : Subcommand
{
    private readonly CommonOptions common;
    private readonly Argument<string[]> folders = new("DIR")
    {
        Description = "The shards' folders, or the folder that holds them.",
        Arity = ArgumentArity.OneOrMore,
    };

    public MergeCommand(CommonOptions common)
        : base("merge", "Joins the shards of a run, trace or compare into its results.")
    {
        this.common = common;
        Add(folders);
        AddAll(common.Out, common.Force, common.Paths, common.Rays);
    }

    public override void Execute(Invocation call)
    {
        var shards = Check([.. call.Get(folders).SelectMany(Expand).Select(Open)]);
        var identity = shards[0].Identity.Whole;
        var loaded = new StudyLoader(Path.Combine(shards[0].Folder, "study.toml"), []).Load(call.Cancellation);
        if (loaded.Fingerprint != identity.Fingerprint)
        {
            throw new InvalidInputException(
                $"{shards[0].Folder}: its study.toml, or a mesh, pattern or positions file that it names, has "
                    + $"changed since the shards were made. Restore it, or run them again."
            );
        }

        var paths = call.Get(common.Paths) is null
            ? identity.KeepsPaths
                ? PathFormat.Csv
                : PathFormat.None
            : RunIdentity.PathFormatOf(call.Get(common.Paths), identity.Job);
        if (paths != PathFormat.None && !identity.KeepsPaths)
        {
            throw new InvalidInputException("The shards were made with --paths none, so they hold no paths. Merge them without --paths.");
        }

        var experiment = identity.Prepare(loaded);
        using var folder = common.OpenFolder(call, loaded.Name, identity.ToString(), loaded.Inputs.Keys);
        using var blocks = Blocks(shards, experiment).GetEnumerator();
        var outcome = new StudyResults(folder, loaded, experiment) { Paths = paths, WritesRays = call.Get(common.Rays) }.Write(
            _ => blocks.MoveNext() ? blocks.Current : throw new InvalidOperationException("The shards ran out of blocks."),
            call.Clock,
            call.Cancellation
        );
        call.Terminal.Notes(loaded.Notes);
        StudyRun.Print(call.Terminal, loaded, outcome);
        call.Terminal.Line($"Results: {folder.Root}");
    }

    // Shards are consecutive, so only one is open at a time.
    private static IEnumerable<Block> Blocks(List<ShardFolder> shards, Experiment experiment)
    {
        foreach (var (folder, identity) in shards)
        {
            var path = Path.Combine(folder, ResultFolder.JournalName);
            using var journal = InputFiles.About(path, () =>
                new BlockJournal(File.Exists(path) ? File.OpenRead(path) : Stream.Null, identity.Whole.ToString())
            );
            foreach (var block in experiment.BlocksOf(identity.Shard!.Index, identity.Shard.Count))
            {
                yield return journal.Contains(block)
                    ? journal.Read(block)
                    : throw new InvalidInputException(
                        $"{folder}: shard {identity.Shard} is damaged or incomplete. Run it again; what is whole is kept."
                    );
            }
        }
    }

    private static IEnumerable<string> Expand(string folder)
    {
        static bool IsShard(string path) => FolderMarker.Of(path) is { } marker && RunIdentity.Parse(marker.Identity)?.Shard is not null;

        return
            Directory.Exists(folder)
            && !IsShard(folder)
            && Directory.GetDirectories(folder).Where(IsShard).Order(StringComparer.Ordinal).ToList() is { Count: > 0 } inner
            ? inner
            : [folder];
    }

    private static ShardFolder Open(string folder) =>
        FolderMarker.Of(folder) is { } marker && RunIdentity.Parse(marker.Identity) is { Shard: not null } identity
            ? marker.IsFinished
                ? new(folder, identity)
                : throw new InvalidInputException($"{folder}: shard {identity.Shard} is not finished. Run it again to resume it.")
            : throw new InvalidInputException(
                $"{folder} {(Path.Exists(folder) ? "is not a shard" : "does not exist")}. Give the folders that were written with --shard."
            );

    private static List<ShardFolder> Check(List<ShardFolder> shards)
    {
        var (model, count) = shards
            .GroupBy(shard => (shard.Identity.Whole, shard.Identity.Shard!.Count))
            .MaxBy(group => group.Count())!
            .Key;
        var example = shards.First(shard => (shard.Identity.Whole, shard.Identity.Shard!.Count) == (model, count));
        if (shards.Find(shard => (shard.Identity.Whole, shard.Identity.Shard!.Count) != (model, count)) is { } foreign)
        {
            var difference =
                foreign.Identity.Whole == model
                    ? $"is one of {foreign.Identity.Shard!.Count} shards, not of {count}"
                    : "is from another study or command";
            throw new InvalidInputException($"{foreign.Folder} does not belong with {example.Folder}: it {difference}. Leave it out.");
        }

        if (shards.GroupBy(shard => shard.Identity.Shard).FirstOrDefault(group => group.Count() > 1) is { } repeated)
        {
            throw new InvalidInputException(
                $"Shard {repeated.Key} is given more than once: {string.Join(" and ", repeated.Select(shard => shard.Folder))}. Keep one."
            );
        }

        var missing = Enumerable
            .Range(0, count)
            .Except(shards.Select(shard => shard.Identity.Shard!.Index))
            .Select(index => new Shard(index, count))
            .ToList();
        return missing.Count == 0
            ? [.. shards.OrderBy(shard => shard.Identity.Shard!.Index)]
            : throw new InvalidInputException(
                $"Missing: shard "
                    + $"{string.Join(", ", missing.Take(20))}{(missing.Count > 20 ? " and more" : "")}. Run "
                    + $"each with --shard, and give its folder too."
            );
    }

    private sealed record ShardFolder(string Folder, RunIdentity Identity);
}
