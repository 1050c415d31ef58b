using Hornscan.DssSynth;
using Hornscan.Evaluation;

namespace Hornscan.Formats;

/// <summary>Reads measured scans: a folder of Touchstone files, a long or wide table, or a MAT, HDF5 or NumPy matrix.</summary>
public static class ScanFile
{
    private static readonly string[] TableExtensions = [".csv", ".tsv"];

    /// <summary>The scan, calibrated, with its directions counter-clockwise.</summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="options">Null where the files say all.</param>
    /// <param name="note">Is told each assumption and warning.</param>
    /// <exception cref="InvalidInputException">A file is missing, damaged or ambiguous, or the files do not fit together.</exception>
    public static Scan Read(string path, ScanFileOptions? options = null, Action<string>? note = null)
    {
        var notes = new Notes();
        var scan = Read(path, new(), options ?? new(), notes);
        notes.Assumptions.Concat(notes.Warnings).ToList().ForEach(sentence => note?.Invoke(sentence));
        return scan;
    }

    /// <summary>The scans at a path: itself or, for a folder without sweeps of its own, each scan in it.</summary>
    internal static List<string> Positions(string path, IEnumerable<string?> notScans)
    {
        var skipped = notScans.OfType<string>().Select(Path.GetFullPath).Select(Path.TrimEndingDirectorySeparator).ToList();
        if (!Directory.Exists(path) || Sweeps(path, skipped).Count > 0)
        {
            return [path];
        }

        var positions = Entries(path, skipped)
            .FindAll(entry =>
                Directory.Exists(entry)
                    ? Sweeps(entry, skipped).Count > 0 || Entries(entry, skipped).Count(IsScanFile) == 1
                    : IsScanFile(entry)
            );
        return positions.Count > 0
            ? positions
            : throw InputFiles.Error(path, $"the folder has no Touchstone, CSV, MAT, HDF5 or NumPy files, nor folders of them.");
    }

    internal static Scan Read(string path, InputFiles files, ScanFileOptions options, Notes notes)
    {
        List<string> skipped = options.CalibrationFile is { } file ? [Path.GetFullPath(file)] : [];
        if (Directory.Exists(path) && Sweeps(path, skipped).Count == 0)
        {
            path = Entries(path, skipped).FindAll(IsScanFile) is [var only]
                ? only
                : throw InputFiles.Error(path, $"the folder has neither Touchstone files nor one other scan file.");
        }

        var raw =
            Directory.Exists(path) ? ReadSweeps(path, Sweeps(path, skipped), files, options, notes)
            : MatrixScan.Extensions.Contains(Path.GetExtension(path).ToLowerInvariant()) ? MatrixScan.Read(path, files, options, notes)
            : TouchstoneReader.IsTouchstone(path) && File.Exists(path)
                ? throw InputFiles.Error(path, $"one Touchstone file is one direction. Give the folder that holds them all.")
            : ReadTable(new(path, files.ReadText(path)), options, notes);
        return ScanAssembler.Assemble(
            path,
            raw,
            options.CalibrationFile is null ? null : ReadCalibration(options.CalibrationFile, files, options, notes),
            options,
            notes
        );
    }

    private static bool IsScanFile(string path) =>
        File.Exists(path) && TableExtensions.Concat(MatrixScan.Extensions).Contains(Path.GetExtension(path).ToLowerInvariant());

    // Hidden files include the "._" twins that macOS leaves on a memory stick.
    private static List<string> Entries(string folder, List<string> skipped) =>
        AngleNames.InNaturalOrder(
            Directory
                .EnumerateFileSystemEntries(folder)
                .Where(entry => !Path.GetFileName(entry).StartsWith('.') && !skipped.Contains(Path.GetFullPath(entry)))
        );

    private static List<string> Sweeps(string folder, List<string> skipped) =>
        Entries(folder, skipped).FindAll(TouchstoneReader.IsTouchstone);

    private static RawScan ReadSweeps(string folder, List<string> paths, InputFiles files, ScanFileOptions options, Notes notes)
    {
        var angles = options.Angles?.Select(angle => (Azimuth: angle.Degrees, Elevation: (double?)null)).ToArray()
            ?? AngleNames.Read(paths, notes);
        if (angles.Length != paths.Count)
        {
            throw InputFiles.Error(folder, $"it has {paths.Count} sweeps, but {angles.Length} angles are given.");
        }

        if (options.Angles is not null)
        {
            notes.Assume(
                $"The angles go to the files in the order of their names, from "
                    + $"{Path.GetFileName(paths[0])} to {Path.GetFileName(paths[^1])}."
            );
        }

        var (traces, unended) = (new List<Trace>(), new List<string>());
        foreach (var (path, angle) in paths.Zip(angles))
        {
            var text = files.ReadText(path);
            var (hertz, values) = TouchstoneReader.Read(path, text, options.Parameter);
            traces.Add(new(path, angle.Azimuth, angle.Elevation, hertz, values));
            unended.AddRange(char.IsWhiteSpace(text[^1]) || text[^1] == ']' ? [] : [path]);
        }

        // A cut through the very last number leaves a file that still reads, but that ends unlike its fellows.
        return unended.Count > 0 && 2 * unended.Count < paths.Count
            ? throw InputFiles.Error(
                unended[0],
                $"unlike the other sweeps it ends in the middle of a line, so it may have been "
                    + $"cut short. If it is whole, add a line break at its end."
            )
            : new(traces, IsAgainstDelay: false, HasPhase: true);
    }

    private static RawScan ReadTable(Table table, ScanFileOptions options, Notes notes)
    {
        var headings = table.Headings(names =>
            Array.Exists(names, LongTable.IsAngle) && Array.Exists(names, LongTable.IsValue) && names.Count(LongTable.IsAngle) <= 3
        );
        var raw = headings is not null
            ? LongTable.Read(table, headings, options.Parameter, notes)
            : WideTable.TryRead(table, options, notes)
                ?? throw InputFiles.Error(
                    table.Path,
                    table.Rows[0].Line,
                    $"no header above this line names a scan's columns. The plainest header is angle_deg,frequency_hz,re,im."
                );
        return options.Angles is not { } angles ? raw
            : angles.Count == raw.Traces.Count
                ? raw with
                {
                    Traces = [.. raw.Traces.Zip(angles, (trace, angle) => trace with { AzimuthDeg = angle.Degrees })],
                }
            : throw InputFiles.Error(table.Path, $"it has {raw.Traces.Count} directions, but {angles.Count} angles are given.");
    }

    private static Trace ReadCalibration(string path, InputFiles files, ScanFileOptions options, Notes notes)
    {
        if (TouchstoneReader.IsTouchstone(path))
        {
            var (hertz, sweep) = TouchstoneReader.Read(path, files.ReadText(path), options.Parameter);
            return new(path, 0, null, hertz, sweep);
        }

        var table = new Table(path, files.ReadText(path));
        var headings = table.Headings(names => Array.Exists(names, name => name.IsFrequency))
            ?? throw InputFiles.Error(path, $"a calibration table needs the header frequency_hz,re,im.");
        var (axis, _, values, hasPhase) = LongTable.ReadSweep(table, headings, options.Parameter, notes);
        if (!hasPhase)
        {
            notes.Warn($"{Path.GetFileName(path)} has no phase, so it corrects gains but not delays.");
        }

        return new(path, 0, null, axis, values);
    }
}
