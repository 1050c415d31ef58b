namespace Hornscan.Formats;

/// <summary>Reads files or sheets that hold one sweep each.</summary>
internal sealed class SweepFiles(InputFiles files, ScanFileOptions options, Notes notes)
{
    private static readonly string[] Transmissions = ["S21", "S12"];

    // The text of each file that has no line break at its end.
    private readonly Dictionary<string, string> unended = [];

    /// <param name="folder">For messages.</param>
    /// <param name="all">Strays too.</param>
    /// <param name="template">Gives a sentence that offers --files for a sweep.</param>
    public RawScan ReadAll(string folder, List<SweepSource> all, Func<string, string> template)
    {
        var sources = WithAngles(folder, all, new(template, notes));

        // What is assumed of one sweep holds for them all.
        var sweeps = sources.Select((source, i) => Read(source, options, i == 0 ? notes : new())).ToList();
        if (sweeps.Find(sweep => (sweep.IsAgainstDelay, sweep.HasPhase) != (sweeps[0].IsAgainstDelay, sweeps[0].HasPhase)) is { } odd)
        {
            throw InputFiles.Error(odd.Traces[0].Place, $"its columns are not those of {sources[0].Path}. Save all sweeps alike.");
        }

        if (2 * unended.Count < sources.Count)
        {
            foreach (var (path, text) in unended.IntersectBy(sources.Select(source => source.Path), file => file.Key))
            {
                LastLine.Check(path, text, notes);
            }
        }

        if (options.Axes is not null)
        {
            notes.Warn($"--axes is for arrays that hold a whole scan, and is not used for {Path.GetFileName(folder)}.");
        }

        var traces = sources.Zip(sweeps, (source, sweep) =>
            sweep.Traces[0] with { Angles = FileAngles.Of(axis => source.Angles?[axis] ?? sweep.Traces[0].Angles[axis]) }
        );
        var scan = sweeps[0] with { Traces = [.. traces] };
        RefusePlaceholder(scan, sources[0]);
        return SweepDomain.Settled(folder, scan, options, notes);
    }

    public Trace ReadCalibration(string path)
    {
        // --columns and --variable describe the scan, and serve here only for a file that does not describe itself.
        var own = options with { Columns = null, Variable = null };
        RawScan sweep;
        try
        {
            sweep = Read(new(path, ""), own, notes);
        }
        catch (InvalidInputException) when (own != options)
        {
            sweep = Read(new(path, ""), options, notes);
        }

        if (!sweep.HasPhase)
        {
            notes.Warn($"{Path.GetFileName(path)} has no phase, so it corrects gains but not delays.");
        }

        return sweep.IsAgainstDelay ? throw InputFiles.Error(path, $"a calibration must be against frequency.") : sweep.Traces[0];
    }

    private static bool IsConstant(RawScan scan) =>
        scan.Traces.TrueForAll(trace => trace.Values.All(value => value == scan.Traces[0].Values[0]));

    private List<SweepSource> WithAngles(string folder, List<SweepSource> all, FileNames names)
    {
        if (options.Angles is { } given)
        {
            return names.WithGiven(folder, all, given);
        }

        if (all[0].Angles is not null)
        {
            notes.Assume($"The angles come from --files.");
            return all;
        }

        // Sweeps that have their azimuth in a column need none in their names.
        var middle = (all.Count - 1) / 2;
        var probes = all.Skip(middle).Take(2).Select(source => TryRead(source, options)?.Traces[0].Angles).ToList();
        if (probes.TrueForAll(probe => probe is null))
        {
            // What is wrong inside the files comes first: they may be no sweeps at all.
            Read(all[middle], options, new());
        }

        if (probes is not [{ Azimuth: not null } one, { Azimuth: not null } other] || one == other)
        {
            return names.WithOwn(all);
        }

        var taken = all.FindAll(source => Read(source, options, new()).Traces[0].Angles.Azimuth is not null);
        notes.Assume($"The angles come from the sweeps' own columns.");
        names.LeaveOut(all, taken);
        return taken;
    }

    // An analyser that measures one way fills in the other with a constant.
    private void RefusePlaceholder(RawScan scan, SweepSource source)
    {
        bool IsMeasured(string name) => TryRead(source, options with { Parameter = name }) is { } sweep && !IsConstant(sweep);

        if (IsConstant(scan) && Array.Find(Transmissions, IsMeasured) is { } measured)
        {
            throw InputFiles.Error(
                source.Path,
                $"{options.Parameter} is one constant here and in every other sweep, so it was not measured. "
                    + $"{measured} was: give --parameter {measured}."
            );
        }
    }

    private static RawScan? TryRead(SweepSource source, ScanFileOptions told)
    {
        try
        {
            return new SweepFiles(new(), told, new()).Read(source, told, new());
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private RawScan Read(SweepSource source, ScanFileOptions told, Notes own)
    {
        if (source.Table is { } sheet)
        {
            return ScanTable.Find(sheet, told).ReadSweep(own);
        }

        var file = OpenedFile.Open(source.Path, files.ReadBytes(source.Path), told);
        if (file.Text is [.., var last] && !char.IsWhiteSpace(last))
        {
            unended[source.Path] = file.Text;
        }

        if (file.IsTouchstone)
        {
            var (hertz, values) = TouchstoneReader.Read(source.Path, file.Text!, told.Parameter);
            return new([new(source.Path, default, hertz, values)], IsAgainstDelay: false, HasPhase: true);
        }

        return file.Sheets.Count > 0
            ? file.OnlyTable(own).ReadSweep(own)
            : throw InputFiles.Error(source.Path, $"one sweep is expected, as vectors like frequency_hz and S21. --variable chooses one.");
    }
}
