namespace Hornscan.Formats;

/// <summary>
/// Reads a scan with a row for each frequency or delay and one or two columns for each direction. The angles are in the columns'
/// names, or in rows of their own that start with names such as "AZ (deg)", "EL (deg)" and "Tx AZ (deg)".
/// </summary>
internal sealed class WideTable
{
    // Rows of angles, and names that are plain numbers, look like data.
    private const int MostHeadRows = 8;

    private readonly Table table;
    private readonly ScanFileOptions options;
    private readonly Row titles;
    private readonly List<Row> rows;
    private readonly List<int> axisColumns;
    private readonly Dictionary<AngleAxis, Row> angleRows = [];
    private readonly ColumnAngles? named;

    private WideTable(Table table, ScanFileOptions options, List<Row> head, int place)
    {
        (this.table, this.options) = (table, options);
        axisColumns = AxisColumns(head[place]);
        foreach (var row in head.Where(row => row != head[place]))
        {
            if (AxisOf(row) is { } axis)
            {
                angleRows.TryAdd(axis, row);
            }
        }

        var under = head.ElementAtOrDefault(place + 1) is { } next && !next.Cells.Any(cell => cell.Any(char.IsDigit)) ? next : null;
        var over = head.ElementAtOrDefault(place - 1) is { } last && IsOver(last, head[place]) ? last : null;
        var names = head[place];
        string Title(int i) => $"{over?[Spanning(over, i)]} {names[under?[i] is null or "" ? i : Spanning(names, i)]} {under?[i]}".Trim();
        var width = under?.Cells.Length == names.Cells.Length + 1 ? under.Cells.Length : names.Cells.Length;
        titles = names with { Cells = [.. Enumerable.Range(0, width).Select(Title)] };
        rows = table.Rows.FindAll(row => row.Line > (under ?? titles).Line && !angleRows.ContainsValue(row));
        named = HasAngleRow ? null : ColumnAngles.Find(titles.Cells.Index().ExceptBy(axisColumns, title => title.Index), options);
    }

    /// <summary>False where the numbers in its names may as well count the traces of one sweep.</summary>
    public bool HasAngles => named?.AreKnown ?? true;

    private bool HasAngleRow => angleRows.ContainsKey(AngleAxis.Azimuth) || angleRows.ContainsKey(AngleAxis.TxAzimuth);

    /// <summary>Null if the table is not of this form.</summary>
    public static WideTable? Find(Table table, ScanFileOptions options)
    {
        var head = table.Above.Concat(table.Rows.Take(MostHeadRows)).ToList();
        var place = head.FindLastIndex(row => row.Cells.Length > 2 && AxisColumns(row).Count > 0);
        var wide = place < 0 ? null : new WideTable(table, options, head, place);
        return wide is { rows.Count: > 0 } && (wide.HasAngleRow || wide.named is not null) ? wide : null;
    }

    public RawScan Read(Notes notes)
    {
        table.RequireWidth(titles.Cells.Length);
        var axisName = new Heading(titles[axisColumns[0]]);
        var isDelay = !axisName.IsFrequency && !SweepAxes.IsFrequency(axisName);
        var axis = SweepAxes.Convert([.. rows.Select(row => table.Number(row, axisColumns[0]))], axisName, isDelay, table.Path, notes);
        if (rows.Find(row => axisColumns.Exists(column => row[column] != row[axisColumns[0]])) is { } unlike)
        {
            throw InputFiles.Error(table.Path, unlike.Line, $"its columns like '{axisName.Text}' differ. All sweeps need the same grid.");
        }

        var columns = named?.Read(table.Path, titles.Line, notes) ?? [.. UnderAngles().Select(i => (i, default(FileAngles), titles[i]))];
        var degrees = angleRows.ToDictionary(entry => entry.Key, entry => Degrees(entry.Key, columns.ConvertAll(own => own.Index), notes));
        var directions = ValueGroups.Choose(
            table,
            rows,
            columns.Select((own, i) =>
                (FileAngles.Of(name => degrees.GetValueOrDefault(name)?[i] ?? own.Angles[name]), own.Index, own.Name)
            ),
            titles,
            options,
            notes
        );
        var traces =
            from direction in directions
            let place = $"{table.Path}, column {direction.Value.First + 1}"
            select new Trace(place, direction.Key, axis, [.. rows.Select(row => direction.Value.Read(table, row))]);
        return new([.. traces], isDelay, directions[0].Value.HasPhase);
    }

    /// <summary>The column of frequencies or else of delays, and its copies where each direction has its own.</summary>
    private static List<int> AxisColumns(Row row)
    {
        var axes = row
            .Cells.Select((cell, i) => (Index: i, Name: new Heading(Table.LooksNumeric(cell) ? "" : cell)))
            .Where(cell => SweepAxes.Is(cell.Name) || (cell.Index == 0 && (cell.Name.IsFrequency || cell.Name.IsDelay)))
            .ToList()
            .Prefer(cell => !cell.Name.Text.Any(char.IsDigit))
            .Prefer(cell => cell.Name.IsFrequency || SweepAxes.IsFrequency(cell.Name));
        var copies = axes.Where(cell => NameField.ShapeOf(cell.Name.Text) == NameField.ShapeOf(axes[0].Name.Text));
        return [.. copies.Select(cell => cell.Index)];
    }

    // A name over a pair of columns may be written once.
    private static int Spanning(Row row, int column) => row[column].Length == 0 && column > 1 ? column - 1 : column;

    // A title such as "Tx angle, 30" is a setting of the whole table.
    private static AngleAxis? AxisOf(Row row)
    {
        var labels = row.Cells.Where(cell => cell.Length > 0 && !Table.LooksNumeric(cell)).ToList();
        var axis = labels.Count > 0 && labels.TrueForAll(label => label == labels[0]) ? AngleAxes.Of(new(labels[0])) : null;
        return row.Cells.Count(Table.LooksNumeric) > 1 ? axis : null;
    }

    /// <summary>Whether a row holds the upper half of the names: 0°, 10° over re, im, re, im, or over a row of units.</summary>
    private bool IsOver(Row row, Row names) =>
        !HasAngleRow
        && row.Cells.Length >= names.Cells.Length - 1
        && !names.Cells.Any(name => ValueColumns.WithoutParameter(name).Any(char.IsDigit))
        && (row[axisColumns[0]].Length == 0 || AxisColumns(row).Contains(axisColumns[0]));

    // Before the first angle there may be a row number or a time.
    private IEnumerable<int> UnderAngles()
    {
        var first = Array.FindIndex(angleRows.Values.First().Cells, Table.LooksNumeric);
        return Enumerable.Range(first, Math.Max(0, titles.Cells.Length - first)).Except(axisColumns);
    }

    private double[] Degrees(AngleAxis axis, List<int> columns, Notes notes)
    {
        var row = angleRows[axis];
        var label = new Heading(row.Cells.First(cell => cell.Length > 0 && !Table.LooksNumeric(cell)));
        return columns.Count > 1
            ? axis.ToDegrees([.. columns.Select(column => table.Number(row, Spanning(row, column)))], label, table.Path, options, notes)
            : throw InputFiles.Error(table.Path, titles.Line, $"it names no columns under the angles of line {row.Line}.");
    }
}
