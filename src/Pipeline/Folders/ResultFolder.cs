using System.Text;
using Hornscan.Evaluation;
using Hornscan.Formats;
using Hornscan.Reports;

namespace Hornscan.Pipeline;

/// <summary>
/// A folder that one run owns. Files are written aside and moved into place together, so each appears whole or not at all.
/// </summary>
internal sealed class ResultFolder : IResultFiles, IDisposable
{
    public const string JournalName = "blocks.journal";
    public const string SlurmName = "slurm";
    public const string StagingName = ".partial";

    public static readonly string[] AlwaysOurs = [FolderMarker.FileName, JournalName, SlurmName, StagingName];

    private readonly FileStream marker;
    private readonly HashSet<string> earlier;
    private readonly ProtectedInputs inputs;
    private readonly List<string> staged = [];
    private readonly bool isNew;

    /// <param name="path">The folder, which is made if need be.</param>
    /// <param name="identity">One line that differs whenever the results would.</param>
    /// <param name="force">Whether to write beside other files, and in place of other results.</param>
    /// <param name="inputs">Files that must survive.</param>
    /// <exception cref="InvalidInputException">It is in use, or holds something else.</exception>
    public ResultFolder(string path, string identity, bool force, IEnumerable<string> inputs)
    {
        Root = path;
        isNew = !Directory.Exists(path);
        this.inputs = new(inputs);
        if (File.Exists(path))
        {
            throw new InvalidInputException($"{path} is a file, where a folder for the results is needed. Choose another --out.");
        }

        if (!force && !isNew && Obstacle(path, FolderMarker.Of(path), identity) is { } obstacle)
        {
            throw new InvalidInputException($"{path} holds {obstacle}. Choose another --out, or give --force to write there anyway.");
        }

        // The journal and the staged files are cleared without being listed, so an input among them stops the run here.
        this.inputs.Spare(this[JournalName]);
        foreach (
            var file in Directory.Exists(this[StagingName]) ? Directory.GetFiles(this[StagingName], "*", SearchOption.AllDirectories) : []
        )
        {
            this.inputs.Spare(file);
        }

        MakeDirectory(path);
        marker = FolderMarker.Open(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        var found = FolderMarker.Read(marker);
        earlier = [.. (found?.Files ?? []).Where(name => !Path.IsPathRooted(name) && !name.Split('/', '\\').Contains(".."))];
        DeleteStaging();
        if (found?.Identity != identity)
        {
            DeleteJournal();
            DeleteEarlier();
            marker.SetLength(0);
            Append([FolderMarker.Title, identity, .. earlier.Select(name => FolderMarker.FilePrefix + name)]);
        }
    }

    public string Root { get; }

    public Passage ResultsLine => new($"Results: {Root}");

    public Passage ReportLine => new($"Report: {this["report.html"]}");

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>A study in its own results' folder may be run again there only if that would leave it as it is.</summary>
    /// <exception cref="InvalidInputException">The results would replace it.</exception>
    public static void ProtectStudy(string? path, ResolvedStudy study)
    {
        if (path is not { Length: > 0 })
        {
            return;
        }

        var inputs = new ProtectedInputs(study.Inputs.Keys);
        foreach (var file in new[] { Path.Combine(path, "study.toml"), Path.Combine(path, SlurmName, "study.toml") }.Where(inputs.Contains))
        {
            if (Encoding.UTF8.GetString(InputFiles.ReadShared(file)) != study.Text || FolderMarker.Of(path) is null)
            {
                throw ProtectedInputs.WouldBeLost(file);
            }
        }
    }

    /// <summary>Makes a folder that --out names, and returns its full path.</summary>
    public static string MakeDirectory(string path)
    {
        try
        {
            return Directory.CreateDirectory(path).FullName;
        }
        catch (Exception failure)
            when (failure is UnauthorizedAccessException or DirectoryNotFoundException or FileNotFoundException || File.Exists(path))
        {
            throw new InvalidInputException($"The folder {path} cannot be made: {failure.Message} Choose another --out.", failure);
        }
    }

    public FileStream OpenJournal() => new(this[JournalName], FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

    public void DeleteJournal() => File.Delete(this[JournalName]);

    /// <summary>A file that appears on <see cref="Commit"/>. Threads may call it together.</summary>
    public Stream Create(string name)
    {
        if (inputs.Contains(this[name]) && !earlier.Contains(name))
        {
            throw ProtectedInputs.WouldBeLost(this[name]);
        }

        lock (staged)
        {
            staged.Add(name);
        }

        var path = Path.Combine(Root, StagingName, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 1 << 16);
    }

    public void Write(string name, string text)
    {
        using var stream = Create(name);
        stream.Write(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Waits until a file that was made and closed is on the disk, if it is to replace saved blocks.</summary>
    public void Secure(string name)
    {
        if (File.Exists(this[JournalName]))
        {
            using var handle = File.OpenHandle(Path.Combine(Root, StagingName, name), FileMode.Open, FileAccess.Write);
            RandomAccess.FlushToDisk(handle);
        }
    }

    /// <summary>Moves the files into place, in the order in which they were made.</summary>
    public void Commit()
    {
        // An earlier result that is an input may be written again, but only as it is.
        foreach (var name in staged.Where(name => inputs.Contains(this[name])))
        {
            if (!ProtectedInputs.HaveSameBytes(this[name], Path.Combine(Root, StagingName, name)))
            {
                throw ProtectedInputs.WouldBeLost(this[name]);
            }
        }

        // The saved blocks are deleted next, so the large files must first be safe from a power cut.
        foreach (var name in staged.Where(name => Path.GetExtension(name) is ".csv" or ".parquet"))
        {
            Secure(name);
        }

        Append(staged.Except(earlier).Select(name => FolderMarker.FilePrefix + name));
        earlier.ExceptWith(staged);
        DeleteEarlier();
        foreach (var name in staged)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
            MoveIntoPlace(name);
        }

        Append([FolderMarker.Finished]);
        staged.Clear();
    }

    /// <summary>Drops what was not committed. A folder with neither results nor saved blocks is left as it was found.</summary>
    public void Dispose()
    {
        DeleteStaging();
        marker.Position = 0;
        var isEmpty =
            FolderMarker.Read(marker) is not { Files.Count: > 0 }
            && !File.Exists(this[JournalName])
            && !Directory.Exists(this[SlurmName])
            && !Directory.EnumerateDirectories(Root).Any(child => File.Exists(Path.Combine(child, FolderMarker.FileName)));
        marker.Dispose();
        if (isEmpty)
        {
            File.Delete(this[FolderMarker.FileName]);
            if (isNew && !Directory.EnumerateFileSystemEntries(Root).Any())
            {
                Directory.Delete(Root);
            }
        }
    }

    /// <summary>What a folder holds that is in the way of these results, or null.</summary>
    public static string? Obstacle(string path, FolderMarker? marker, string identity)
    {
        var ours = marker is null ? [FolderMarker.FileName] : AlwaysOurs.Concat(marker.Files.Select(name => name.Split('/')[0])).ToList();
        var foreign = Directory
            .EnumerateFileSystemEntries(path)
            .Where(entry => !Litter.Is(entry) && !File.Exists(Path.Combine(entry, FolderMarker.FileName)))
            .Select(Path.GetFileName)
            .Except(ours)
            .Order(StringComparer.Ordinal)
            .FirstOrDefault();
        return marker is not null && marker.Identity != identity
                ? "the results of another study or command, or of this study before it, its mesh or its pattern changed"
            : foreign is not null ? $"other files, such as {foreign}"
            : null;
    }

    private void MoveIntoPlace(string name)
    {
        try
        {
            File.Move(Path.Combine(Root, StagingName, name), this[name], overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException && File.Exists(this[name]))
        {
            throw new IOException(
                $"{this[name]} cannot be replaced: {failure.Message} If another program has it open, close it there.",
                failure
            );
        }
    }

    private void Append(IEnumerable<string> lines)
    {
        marker.Seek(0, SeekOrigin.End);
        marker.Write(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n"))));
    }

    // Only files that the marker lists are ever deleted, and never an input.
    private void DeleteEarlier()
    {
        foreach (var name in earlier.Where(name => !inputs.Contains(this[name])).ToList())
        {
            earlier.Remove(name);
            if (File.Exists(this[name]))
            {
                File.Delete(this[name]);
            }

            for (
                var parent = Path.GetDirectoryName(name);
                parent is { Length: > 0 } && Directory.Exists(this[parent]) && !Directory.EnumerateFileSystemEntries(this[parent]).Any();

            )
            {
                Directory.Delete(this[parent]);
                parent = Path.GetDirectoryName(parent);
            }
        }
    }

    private void DeleteStaging()
    {
        if (Directory.Exists(this[StagingName]))
        {
            Directory.Delete(this[StagingName], recursive: true);
        }
    }
}
