namespace Hornscan.Formats;

/// <summary>Tells how a table is laid out, and has it read accordingly.</summary>
internal sealed class ScanTable
{
    private readonly Table table;
    private readonly ScanFileOptions options;
    private readonly LongTable? named;
    private readonly WideTable? wide;
    private readonly RowPerAngleTable? turned;

    private ScanTable(Table table, ScanFileOptions options)
    {
        (this.table, this.options) = (table, options);
        turned = RowPerAngleTable.Find(table, options);
        named = turned is null ? LongTable.WithAngles(table, options) : null;
        wide = named?.Turns == true ? null : WideTable.Find(table, options);
        turned = wide is null ? turned : null;
        named ??= wide?.HasAngles == true || turned is not null ? null : LongTable.OfOneSweep(table, options);
    }

    public FileKind Kind =>
        true switch
        {
            _ when named?.Turns == true => named.HasAxis ? FileKind.Scan : FileKind.Levels,
            _ when wide?.HasAngles == true || turned is not null || IsBareMatrix => FileKind.Scan,
            _ => named is { HasAxis: true, HasValues: true } ? FileKind.Sweep : FileKind.Numbers,
        };

    private bool IsBareMatrix =>
        named is null
        && !table.HasHeader
        && options.Angles is { } angles
        && SweepAxes.Given(options, 2) is not null
        && (angles.Count == table.Rows.Count || angles.Count == table.Width);

    public static ScanTable Find(Table table, ScanFileOptions options)
    {
        table = table.WithSettingsAbove();
        return new(options.Columns is { } names ? ColumnNames.Apply(table, names) : TraceHeadings.WithPairs(table, options), options);
    }

    public RawScan ReadScan(Notes notes)
    {
        if (IsBareMatrix)
        {
            return new MatrixScan(table.Path, [ArrayTables.ToMatrix(table)], options, notes).Assemble();
        }

        if (options.Axes is not null)
        {
            notes.Warn($"--axes is for arrays, and is not used for {Path.GetFileName(table.Path)}. A table's are named by --columns.");
        }

        var raw = named?.Turns == true ? named.ReadScan(notes) : turned?.Read(notes) ?? wide?.Read(notes) ?? throw NoScan();
        raw = SweepDomain.Settled(table.Path, raw, options, notes);
        return options.Angles is { } angles
            ? raw with { Traces = WithAzimuths(ScanDirections.WithTurningHornAsRx(raw.Traces, notes), angles) }
            : raw;
    }

    public RawScan ReadSweep(Notes notes) =>
        Kind switch
        {
            FileKind.Sweep => named!.ReadSweep(notes),
            FileKind.Numbers => throw Unnamed("a sweep's", "frequency_hz,re,im"),
            _ => throw InputFiles.Error(table.Path, $"it holds several directions, where one sweep is expected."),
        };

    private InvalidInputException NoScan() =>
        named?.HasAxis == true
            ? InputFiles.Error(
                table.Path,
                $"no column is named as an azimuth that varies. If it is one sweep, give the folder that holds them all. "
                    + $"{ColumnNames.Suggest(table, named.Headings, options)}"
            )
            : Unnamed("a scan's", "angle_deg,frequency_hz,re,im");

    private InvalidInputException Unnamed(string whose, string plainest) =>
        InputFiles.Error(
            table.Path,
            table.Rows[0].Line,
            $"no header above this line names {whose} columns, as {plainest} does. {ColumnNames.Suggest(table, named?.Headings, options)}"
        );

    /// <summary>The given angles replace those of each direction, or each of the table's azimuths as they first come.</summary>
    private List<Trace> WithAzimuths(List<Trace> traces, IReadOnlyList<Angle> angles)
    {
        var places = traces.Select(trace => trace.Angles.Azimuth ?? 0).Distinct().Index().ToDictionary(old => old.Item, old => old.Index);
        if (angles.Count != traces.Count && angles.Count != places.Count)
        {
            throw InputFiles.Error(table.Path, $"it has {places.Count} azimuths, but {angles.Count} angles are given.");
        }

        double Given(Trace trace, int i) => angles[angles.Count == traces.Count ? i : places[trace.Angles.Azimuth ?? 0]].Degrees;

        return [.. traces.Select((trace, i) => trace with { Angles = trace.Angles with { Azimuth = Given(trace, i) } })];
    }
}
