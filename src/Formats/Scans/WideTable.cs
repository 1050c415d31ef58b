using System.Text.RegularExpressions;
using Hornscan.Evaluation;

namespace Hornscan.Formats;

/// <summary>
/// Reads a scan with a row for each frequency or delay and one or two columns for each direction. The angles are in the columns'
/// names, or in a row of their own that starts with a name such as "AZ (deg)".
/// </summary>
internal static partial class WideTable
{
    /// <summary>Null if the table is not of this form.</summary>
    public static RawScan? TryRead(Table table, ScanFileOptions options, Notes notes)
    {
        // Rows of angles look like data, so the data start at the first row that starts with a number.
        var head = table.Above.Concat(table.Rows.TakeWhile(row => !Table.LooksNumeric(row[0]))).ToList();
        var rows = table.Rows[(head.Count - table.Above.Count)..];
        var titles = head.FindLast(row => row.Cells.Length > 2 && new Heading(row[0]) is { IsFrequency: true } or { IsDelay: true });
        if (titles is null || rows.Count == 0)
        {
            return null;
        }

        table.RequireWidth(titles.Cells.Length);
        var (azimuths, elevations) = (
            head.Find(row => row != titles && new Heading(row[0]).IsAzimuth),
            head.Find(row => new Heading(row[0]).IsElevation)
        );
        var axisName = new Heading(titles[0]);
        var numbers = rows.Select(row => table.Number(row, 0)).ToArray();
        var axis = axisName.IsFrequency
            ? AxisUnits.ToHertz(numbers, axisName, table.Path, notes)
            : AxisUnits.ToSeconds(numbers, axisName, table.Path, notes);
        var columns = Enumerable
            .Range(1, titles.Cells.Length - 1)
            .Select(i => Describe(table, titles, azimuths, elevations, i, options))
            .OfType<Column>()
            .ToList();
        if (columns.Count < 2)
        {
            return null;
        }

        var degrees = AxisUnits.ToDegrees(
            [.. columns.Select(column => column.Azimuth)],
            new(azimuths?[0] ?? columns[0].Unit),
            table.Path,
            notes
        );
        var directions = columns
            .Zip(degrees)
            .GroupBy(column => (Azimuth: column.Second, column.First.Elevation), column => (column.First.Index, column.First.Heading))
            .Select(group =>
                (
                    group.Key,
                    Value: ValueColumns.Choose([.. group], options.Parameter, table.Path, column =>
                        rows.Max(row => Math.Abs(table.Number(row, column)))
                    )
                )
            )
            .ToList();
        if (directions.Find(direction => direction.Value.HasPhase != directions[0].Value.HasPhase) is { Value: not null } odd)
        {
            throw InputFiles.Error(
                table.Path,
                titles.Line,
                $"only some directions have a phase; compare {odd.Key.Azimuth}° with {directions[0].Key.Azimuth}°."
            );
        }

        return new(
            directions.ConvertAll(direction => new Trace(
                $"{table.Path}, column {direction.Value.First + 1}",
                direction.Key.Azimuth,
                direction.Key.Elevation,
                axis,
                [.. rows.Select(row => direction.Value.Read(table, row))]
            )),
            !axisName.IsFrequency,
            directions[0].Value.HasPhase
        );
    }

    private static Column? Describe(Table table, Row titles, Row? azimuths, Row? elevations, int index, ScanFileOptions options)
    {
        // An angle over a pair of columns may be written once.
        double? Above(Row? row) => row is null ? null : table.Number(row, row[index].Length == 0 && index > 1 ? index - 1 : index);

        var (title, unit) = (titles[index], "angle");
        var azimuth = Above(azimuths);
        if (azimuth is null)
        {
            var found = AngleInName().Matches(title);
            if (found.Count != 1)
            {
                return found.Count == 0
                    ? null
                    : throw InputFiles.Error(
                        table.Path,
                        titles.Line,
                        $"'{title}' has several numbers, so its angle is not known. Name it like re_10deg."
                    );
            }

            var mark = found[0].Groups;
            (azimuth, unit) = (Numbers.Finite(mark["angle"].Value, table.Path, titles.Line), $"angle {mark["unit"].Value}");
            title = title.Remove(found[0].Index, found[0].Length).Insert(found[0].Index, " ");
        }

        var heading = new Heading(title);
        heading = LongTable.IsValue(heading)
            ? heading
            : options.Values switch
            {
                ScanValues.Db or ScanValues.Power or ScanValues.Magnitude => new(options.Values.Value.ToString()),
                _ => throw InputFiles.Error(
                    table.Path,
                    titles.Line,
                    $"'{titles[index]}' does not say what it holds. Name it like re_10deg or "
                        + $"10deg_db, or give --values db, power or magnitude."
                ),
            };
        return new(index, heading, azimuth.Value + 0, unit, Above(elevations));
    }

    [GeneratedRegex(@"(?<![\d.,]|(?<![a-z])s)(?<angle>-?\d+([.,]\d+)?)(?!\d)\s*(?<unit>°|deg|rad)?", RegexOptions.IgnoreCase)]
    private static partial Regex AngleInName();

    private sealed record Column(int Index, Heading Heading, double Azimuth, string Unit, double? Elevation);
}
