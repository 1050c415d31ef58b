using System.Globalization;
using Hornscan.Evaluation;
using Hornscan.Reports;

namespace Hornscan.Cli;

/// <summary>One part of a study that is cut into <paramref name="Count"/>.</summary>
internal sealed record Shard(int Index, int Count)
{
    public const int MaxCount = 100_000;

    public string FolderName => $"shard-{Index}-of-{Count}";

    public static Shard? Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out var index)
        && int.TryParse(second, CultureInfo.InvariantCulture, out var count)
        && index >= 0
        && index < count
        && count <= MaxCount
            ? new(index, count)
            : null;

    public override string ToString() => $"{Index}/{Count}";
}

/// <summary>Whose blocks a folder holds. Its text is stored in users' folders, so its form must stay readable.</summary>
internal sealed record RunIdentity(Job Job, string Fingerprint, bool KeepsPaths, Shard? Shard = null)
{
    /// <summary>What all the shards of one run share.</summary>
    public RunIdentity Whole => this with { Shard = null };

    public string Command => Job.ToString().ToLowerInvariant();

    public static RunIdentity? Parse(string text) =>
        text.Split(' ') is [var command, var fingerprint, var paths, .. var rest]
        && Enum.TryParse<Job>(command, ignoreCase: true, out var job)
            ? new(job, fingerprint, paths == "paths", rest is [var shard] ? Shard.Parse(shard) : null)
            : null;

    public static PathFormat PathFormatOf(string? option, Job job) =>
        option is null
            ? job == Job.Compare
                ? PathFormat.None
                : PathFormat.Csv
            : Enum.Parse<PathFormat>(option, ignoreCase: true);

    /// <exception cref="InvalidInputException">A comparison's scans would be too large.</exception>
    public Experiment Prepare(LoadedStudy loaded)
    {
        var experiment = new Experiment(loaded.Study, loaded.Room.Scene, loaded.Links, Job) { KeepsPaths = KeepsPaths };
        experiment.Setups.ToList().ForEach(setup => setup.Sounder.Sweep.Check(DssSynth.ScanGrid.CountFor(setup.Sounder.Step)));
        if (Job == Job.Compare && loaded.Study.Assumed.Pattern is not null)
        {
            loaded.Notes.Warn($"compare leaves out evaluation.assumed_*: the estimators know each horn's true pattern.");
        }

        if (
            Job == Job.Run
            && experiment.Setups[0].Sounder is var sounder
            && Setup.WideStepWarning(sounder.Step, sounder.Antenna) is { } wide
        )
        {
            loaded.Notes.Warn($"{wide}");
        }

        return experiment;
    }

    public override string ToString() =>
        $"{Command} {Fingerprint} {(KeepsPaths ? "paths" : "no-paths")}{(Shard is null ? "" : $" {Shard}")}";
}
