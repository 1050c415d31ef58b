using System.Diagnostics;
using Hornscan.Reports;

namespace Hornscan.Pipeline;

/// <summary>Where a study is worked.</summary>
public enum Backend
{
    /// <summary>On a GPU that works and is faster, else on the CPU.</summary>
    Auto,

    /// <summary>On the CPU, without loading OpenCL.</summary>
    Cpu,

    /// <summary>On any OpenCL device that works.</summary>
    OpenCl,
}

/// <summary>How far some work has come.</summary>
/// <param name="Done">Links finished, those of an earlier run included.</param>
/// <param name="Total">Links in all.</param>
public readonly record struct RunProgress(long Done, long Total);

/// <summary>How to run a study. None of it changes the results.</summary>
public sealed record RunOptions
{
    /// <summary>Where to save the blocks, the tables and the report; null to write nothing.</summary>
    public string? Folder { get; init; }

    /// <summary>Whether to write into a folder that holds something else, as <c>--force</c> does.</summary>
    public bool Force { get; init; }

    /// <summary>Where to work.</summary>
    public Backend Backend { get; init; }

    /// <summary>An OpenCL device by number or name, a list with commas, or "all"; null for the best.</summary>
    public string? Device { get; init; }

    /// <summary>Threads on the host; null for one for each processor.</summary>
    public int? Threads { get; init; }

    /// <summary>Whether <see cref="LinkResults.Paths"/> is filled in. That takes about 110 bytes for each path.</summary>
    public bool ReturnsPaths { get; init; }

    /// <summary>Is told after each block, by one thread at a time.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>Is told what is assumed and which device is taken.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Is told each warning as it arises.</summary>
    public Action<string>? Warning { get; init; }

    internal Job Job { get; init; } = Job.Run;

    /// <summary>Null for the job's default.</summary>
    internal PathFormat? Paths { get; init; }

    internal bool WritesRays { get; init; }

    internal Shard? Shard { get; init; }

    /// <summary>A command saves even where no folder is named, and keeps no link in memory.</summary>
    internal bool IsCommand { get; init; }

    /// <summary>Runs from the start of the command.</summary>
    internal Stopwatch? Clock { get; init; }

    internal PathFormat PathFormat => Paths ?? Job.DefaultPaths;

    internal int ThreadCount => Threads ?? Allotment.Processors();

    internal void Check()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads ?? 1, 1, nameof(Threads));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Threads ?? 1, 4096, nameof(Threads));
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)Backend, (uint)Backend.OpenCl, nameof(Backend));
    }

    internal ResultFolder OpenFolder(string name, string identity, IEnumerable<string> inputs) =>
        new(FolderFor(name, identity), identity, Force, inputs);

    internal string FolderFor(string name, string identity)
    {
        if (Folder is "")
        {
            throw new InvalidInputException("--out is empty. Name a folder, or leave it out.");
        }

        return Folder ?? FolderNames.Default(name, identity);
    }
}
