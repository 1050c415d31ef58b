using System.CommandLine;
using System.CommandLine.Parsing;
using Hornscan.Evaluation;
using Hornscan.Formats;
using Hornscan.Reports;

namespace Hornscan.Cli;

internal sealed class SubmitCommand : Subcommand
{
    private static readonly string[] Reserved = ["--array", "-a", "--wrap", "--dependency", "-d"];

    private readonly CommonOptions common;
    private readonly Argument<string> study = new("STUDY") { Description = "A study file or a mesh, where every node can read it." };
    private readonly Argument<string[]> passed = new("SBATCH_OPTION")
    {
        Description = "After --, options for sbatch, as in -- --partition=gpu --gres=gpu:1.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<int?> shards = CommonOptions.Whole("--shards", "N", "How many array tasks share the links.", 1, Shard.MaxCount);
    private readonly Option<string> job = CommonOptions.Choice(
        "--command",
        "What the shards do. The default is run.",
        "run",
        "trace",
        "compare"
    );
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Prints the scripts and the sbatch commands, and changes nothing.",
    };

    public SubmitCommand(CommonOptions common)
        : base("submit", "Runs a study as a Slurm job array, then merges it. Submitting again runs only what is missing.")
    {
        (this.common, shards.Required) = (common, true);
        Add(study);
        Add(passed);
        AddAll([shards, job, dryRun, .. common.OfStudies]);
    }

    public override void Execute(Invocation call)
    {
        var (extra, count, kind) = (
            call.Arguments.GetValue(passed) ?? [],
            call.Get(shards)!.Value,
            Enum.Parse<Job>(call.Get(job) ?? "run", ignoreCase: true)
        );
        if (call.Arguments.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count() < extra.Length)
        {
            throw new InvalidInputException(
                $"submit has no option {extra[0]}. Options for sbatch go after --; see `hornscan submit --help`."
            );
        }

        if (Array.Find(extra, word => Reserved.Contains(word is ['-', not '-', ..] ? word[..2] : word.Split('=')[0])) is { } clash)
        {
            throw new InvalidInputException($"{clash} cannot be passed to sbatch: submit sets the array and the dependency itself.");
        }

        var loaded = new StudyLoader(call.Get(study), common.Settings(call)).Load(call.Cancellation);
        var identity = new RunIdentity(kind, loaded.Fingerprint, RunIdentity.PathFormatOf(call.Get(common.Paths), kind) != PathFormat.None);
        identity.Prepare(loaded);
        ResultFolder.ProtectStudy(call.Get(common.Out), loaded);
        call.Terminal.Notes(loaded.Notes);
        var root = Path.GetFullPath(call.Get(common.Out) ?? ResultFolder.Default(loaded.Name, identity.ToString()));
        var (scripts, jobsFile) = (Path.Combine(root, ResultFolder.SlurmName), Path.Combine(root, ResultFolder.SlurmName, "jobs"));
        if (!call.Get(dryRun) && File.Exists(jobsFile) && File.ReadAllLines(jobsFile).FirstOrDefault(Slurm.IsActive) is { } active)
        {
            throw new InvalidInputException(
                $"Job {active} for {root} is still waiting or running. Let it end, or cancel it with `scancel {active}`."
            );
        }

        var missing = Enumerable.Range(0, count).Where(index => !IsSaved(root, identity with { Shard = new(index, count) })).ToList();
        var (shardScript, mergeScript) = Scripts(call, root, identity, count);
        List<string> Arguments(string name, string log, params string[] own) =>
            [
                "--parsable",
                $"--job-name=hornscan-{name}",
                $"--output={Slurm.LogPattern(scripts, log)}",
                .. extra,
                .. own,
                Path.Combine(scripts, $"{name}.sh"),
            ];
        List<string> Merge(string? after) =>
            Arguments("merge", "merge.log", after is null ? [] : [$"--dependency=afterok:{after}", "--kill-on-invalid-dep=yes"]);

        var array = missing.Count == 0 ? null : Arguments("shard", "shard-%a.log", $"--array={Slurm.Ranges(missing)}");
        if (call.Get(dryRun))
        {
            var commands = new[] { array, Merge(array is null ? null : "ARRAY_JOB") }
                .OfType<List<string>>()
                .Select(words => $"sbatch {Slurm.CommandLine(words)}\n");
            call.Terminal.Answer($"# shard.sh\n{shardScript}\n# merge.sh\n{mergeScript}\n{string.Concat(commands)}");
            return;
        }

        // The folder is let go before any job can start, since the merge must lock it.
        using (var folder = new ResultFolder(root, identity.ToString(), call.Get(common.Force), loaded.Inputs.Keys))
        {
            Directory.CreateDirectory(scripts);
            File.WriteAllText(Path.Combine(scripts, "study.toml"), loaded.Text);
            File.WriteAllText(Path.Combine(scripts, "shard.sh"), shardScript);
            File.WriteAllText(Path.Combine(scripts, "merge.sh"), mergeScript);
        }

        var first = array is null ? null : Slurm.Submit(array);
        File.WriteAllLines(jobsFile, first is null ? [] : [first]);
        var second = Slurm.Submit(Merge(first));
        File.AppendAllLines(jobsFile, [second]);
        call.Terminal.Line(
            first is null
                ? $"All {count} shards are saved. Submitted only the merge, as job {second}."
                : $"Submitted {missing.Count} of {count} shards as job {first}, and their merge as job {second}."
        );
        call.Terminal.Line($"The results will be in {root}, and the logs in {scripts}.");
    }

    private static bool IsSaved(string root, RunIdentity identity) =>
        Path.Combine(root, identity.Shard!.FolderName) is var folder
        && FolderMarker.Of(folder) is { IsFinished: true } marker
        && marker.Identity == identity.ToString()
        && File.Exists(Path.Combine(folder, ResultFolder.JournalName));

    private (string Shard, string Merge) Scripts(Invocation call, string root, RunIdentity identity, int count)
    {
        IEnumerable<string> Repeat(params Option[] options) =>
            options
                .Select(option => call.Arguments.GetResult(option))
                .Where(result => result is { Implicit: false })
                .SelectMany(result => result!.Tokens.Select(token => token.Value).Prepend(result.Option.Name));

        var assembly = typeof(SubmitCommand).Assembly.Location;
        string[] self =
            Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "hornscan"
                ? [Environment.ProcessPath!]
                : [Environment.ProcessPath!, assembly];
        string[] work =
        [
            .. self,
            identity.Command,
            Path.Combine(root, ResultFolder.SlurmName, "study.toml"),
            .. Repeat(common.Backend, common.Device, common.Threads, common.Paths, common.Force),
        ];
        var prefix = Slurm.Quote(Path.Combine(root, "shard-"));
        return (
            $"#!/bin/sh\nexec {Slurm.CommandLine(work)} --shard "
                + $"\"$SLURM_ARRAY_TASK_ID/{count}\" --out "
                + $"{prefix}\"$SLURM_ARRAY_TASK_ID\"-of-{count}\n",
            $"#!/bin/sh\nexec "
                + $"{Slurm.CommandLine([.. self, "merge", "--out", root, .. Repeat(common.Paths, common.Rays, common.Force)])} "
                + $"{prefix}*-of-{count}\n"
        );
    }
}
