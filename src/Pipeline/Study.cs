using Hornscan.Evaluation;
using Hornscan.Formats;

namespace Hornscan.Pipeline;

/// <summary>A study as its author wrote it. It never changes, so it may be run again, or from several threads.</summary>
public sealed class Study
{
    private Study(WrittenStudy written) => Written = written;

    internal WrittenStudy Written { get; }

    /// <summary>Reads a study and checks its keys. The files that it names are read when it runs.</summary>
    /// <param name="path">A study file, or a mesh that stands for a study with only <c>scene.mesh</c>.</param>
    /// <exception cref="InvalidInputException">The file is missing, or a key is unknown or out of range.</exception>
    public static Study Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Load(path, []);
    }

    /// <summary>The same study with some keys overruled.</summary>
    /// <param name="settings">Each <c>section.key=value</c>, such as <c>sounder.asi_deg=5</c>.</param>
    /// <exception cref="InvalidInputException">A key is unknown or out of range.</exception>
    public Study With(params IEnumerable<string> settings) => new(Written.With(Checked(settings)));

    /// <summary>Traces every link, simulates its scan, runs the estimators and scores them.</summary>
    /// <param name="options">Null to write no files, and to take a GPU if one works.</param>
    /// <param name="cancellationToken">Stops the work. With a folder, the same call then resumes it.</param>
    /// <exception cref="InvalidInputException">A file is missing or damaged, or the folder holds something else.</exception>
    /// <exception cref="InvalidOperationException">OpenCL was asked for, and cannot be used.</exception>
    public StudyResults Run(RunOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        options.Check();
        return StudyRuns.RunOne(this, options, cancellationToken);
    }

    /// <summary>With the keys that a command line overrules.</summary>
    internal static Study Load(string path, params IEnumerable<string> settings) => new(WrittenStudy.Read(path, [.. settings]));

    /// <summary>For a comparison of beamwidths alone.</summary>
    internal Study WithoutNamedHorns()
    {
        var settings = Written.Settings;
        return new(Written with { Settings = settings with { Compare = settings.Compare with { Antennas = [] } } });
    }

    internal ResolvedStudy Resolve(CancellationToken cancellation) => new StudyResolver(Written).Resolve(cancellation);

    private static List<string> Checked(IEnumerable<string> settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        List<string> all = [.. settings];
        all.ForEach(setting => ArgumentNullException.ThrowIfNull(setting, nameof(settings)));
        return all;
    }
}
