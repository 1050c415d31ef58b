using Hornscan.DssSynth;

namespace Hornscan.Formats;

/// <summary>Reads antenna patterns: tables, MAT, HDF5 or NumPy arrays, MSI/Planet, and the far fields of HFSS, CST and FEKO.</summary>
public static class PatternFile
{
    private const double HalfPowerDb = 3.0103;

    /// <summary>The file's pattern in azimuth, with its angles turned counter-clockwise from boresight.</summary>
    /// <param name="path">The file.</param>
    /// <param name="peakGain">If given, the pattern is shifted to peak at this gain.</param>
    /// <param name="note">Is told each assumption and warning.</param>
    /// <exception cref="InvalidInputException">The file is missing, damaged or ambiguous.</exception>
    public static AntennaPattern Read(string path, Decibels? peakGain = null, Action<string>? note = null) =>
        Read(path, new PatternRequest(peakGain, null, null), note);

    /// <summary>
    /// All that the file has: its elevation, which a horn that tilts needs, and its phase and frequencies, which a sounder records.
    /// A file of one cut gives that cut, with a warning.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="sweep">The band that the horn is used in. Its gains are those at the centre.</param>
    /// <param name="peakGain">If given, the pattern is shifted to peak at this gain.</param>
    /// <param name="note">Is told each assumption and warning.</param>
    /// <exception cref="InvalidInputException">The file is missing, damaged or ambiguous.</exception>
    public static AntennaPattern ReadWhole(string path, Sweep sweep, Decibels? peakGain = null, Action<string>? note = null)
    {
        ArgumentNullException.ThrowIfNull(sweep);
        var centreHz = sweep.CentreHz > 0 ? sweep.CentreHz : (double?)null;
        return Read(path, new PatternRequest(peakGain, centreHz, PatternRequest.Sphere) { BandwidthHz = sweep.BandwidthHz }, note);
    }

    internal static AntennaPattern Read(string path, InputFiles files, PatternRequest request, Notes notes)
    {
        var name = Path.GetFileName(path);
        var source = Parse(path, files.ReadBytes(path), request, notes);
        var whole = request.IsWhole ? InputFiles.About(path, () => source.Whole(request, notes)) : null;
        var pattern = whole ?? InputFiles.About(path, () => Tabulate(source.Cut(request, notes), request.PeakGain));
        if (whole is null && request is { IsWhole: true, IsTilted: false })
        {
            notes.Warn($"{name} has only one cut, so it says nothing of elevation.");
        }

        if (request.PeakGain is null && pattern.Gain.Value < LevelUnit.NormalizedDb)
        {
            notes.Warn(
                $"{name} peaks at {pattern.Gain.Value:0.##} dB, so it seems to be normalized, and is "
                    + $"taken as dBi. Give the horn's gain with {request.Spell("gain_dbi")}."
            );
        }

        const string Remedy = "A pattern's angles must count from the direction that the turntable reads.";
        if (whole is null && Math.Abs(pattern.Squint) > pattern.Beamwidth.Radians / 2)
        {
            notes.Warn($"The beam of {name} points {double.RadiansToDegrees(pattern.Squint):0.#}° off 0°. {Remedy}");
        }

        if (whole is not null && whole.Gain.Value - whole.GainAt(default).Value is > HalfPowerDb and var loss)
        {
            notes.Warn($"The beam of {name} points off its boresight, where it is {loss:0.#} dB under its peak. {Remedy}");
        }

        if (whole is { Beamwidth.Degrees: > 179.9 })
        {
            notes.Warn($"{name} has no beam in azimuth, so turning it cannot tell one direction from another.");
        }

        return pattern;
    }

    internal static AntennaPattern Tabulate(IEnumerable<(double Degrees, double Db)> cut, Decibels? peakGain = null) =>
        AntennaPattern.Tabulated(cut.Select(sample => (Angle.FromDegrees(sample.Degrees), new Decibels(sample.Db))), peakGain);

    private static AntennaPattern Read(string path, PatternRequest request, Action<string>? note)
    {
        ArgumentNullException.ThrowIfNull(path);
        AntennaPattern.CheckPeak(request.PeakGain);
        var notes = new Notes();
        var pattern = Read(path, new(), request with { IsFromLibrary = true }, notes);
        notes.Tell(note);
        return pattern;
    }

    private static IPatternSource Parse(string path, byte[] bytes, PatternRequest request, Notes notes)
    {
        try
        {
            if (OpenedFile.IsArray(path))
            {
                var arrays = MatrixScan.ReadArrays(path, bytes);
                return new ColumnPattern(path, ArrayColumns.Read(path, arrays, request, notes), request, notes).Read();
            }

            var text = OpenedFile.IsWorkbook(path, bytes) ? OnlySheet(path, bytes) : TextDecoder.Decode(path, bytes);
            if (ParseFixedLayout(path, text, request, notes) is not { } source)
            {
                var columns = new ColumnOption(path, request).Apply(TableColumns.Read(path, text, request));
                return new ColumnPattern(path, columns, request, notes).Read();
            }

            if (request.Columns is not null)
            {
                notes.Warn($"The format of {Path.GetFileName(path)} fixes its columns, so {request.Spell("pattern_columns")} is not used.");
            }

            return source;
        }
        catch (InvalidInputException failure) when (request.Columns is null && OtherPatternFormats.Error(path, failure) is { } named)
        {
            throw named;
        }
    }

    private static string OnlySheet(string path, byte[] bytes)
    {
        var sheets = Workbook.Read(path, bytes).FindAll(sheet => Table.TryRead(path, sheet.Text) is not null);
        return sheets is [var only]
            ? only.Text
            : throw InputFiles.Error(path, $"{sheets.Count} of its sheets hold a table of numbers. Save the pattern's sheet alone.");
    }

    /// <summary>Null for a table.</summary>
    private static IPatternSource? ParseFixedLayout(string path, string text, PatternRequest request, Notes notes)
    {
        var start = TextDecoder.Lines(text).Take(40).Select(line => line.Text).ToList();
        var hasGain = start.Exists(line => line.StartsWith("GAIN", StringComparison.OrdinalIgnoreCase));
        return Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".ffd" => HfssField.Read(path, text),
            ".msi" or ".pln" => new MsiPattern(path, text),
            var end when end == ".ffs" || start.Exists(CstSource.IsHeader) => CstSource.Read(path, text, request),
            _ when start.Exists(FekoField.IsHeader) => FekoField.Read(path, text, request, notes),
            _ when hasGain && start.Exists(MsiPattern.StartsSection) => new MsiPattern(path, text),
            _ when start.Exists(CstField.IsHeader) => CstField.Read(path, text, request, notes),
            _ => null,
        };
    }
}
