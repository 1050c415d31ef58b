using System.Numerics;

namespace Hornscan.Formats;

/// <summary>Some files of arrays are really tables, and a table with no names may be a matrix.</summary>
internal static class ArrayTables
{
    /// <summary>The table of a file's longest vectors, Null where it has a scan's array.</summary>
    public static Table? From(string path, List<NumericArray> arrays, ScanFileOptions options)
    {
        var chosen = arrays.FindAll(array => array.IsCalled(options.Variable));
        var matrices = chosen.FindAll(array => array.Shape.Length > 1 && array.Real.Length > 0);
        var length = chosen.Max(array => array.Shape is [var count] ? count : (int?)null);
        if (matrices.Count > 0 || length is null or 0 || arrays.Exists(ArrayStacks.IsUnstacked))
        {
            return null;
        }

        bool IsColumn(NumericArray array) =>
            array.Shape switch
            {
                [] => AngleAxes.Of(array.Heading) is not null && !array.Heading.Has("step", "start", "stop"),
                [var count] => count == length && (chosen.Contains(array) || ArrayStacks.IsAxis(array)),
                _ => false,
            };

        // Where the last parts of the names are alike, the structures that hold them tell them apart.
        var columns = arrays.FindAll(IsColumn);
        var areUnique = columns.DistinctBy(column => column.Heading.Text).Count() == columns.Count;
        columns = areUnique ? columns : columns.FindAll(column => column.Shape.Length > 0);
        return Of(path, columns.ConvertAll(column => (areUnique ? column.Heading.Text : column.Name, column)));
    }

    /// <summary>The arrays, with the one that --columns describes split into an array for each name.</summary>
    public static List<NumericArray> WithColumns(string path, List<NumericArray> arrays, ScanFileOptions options)
    {
        if (options.Columns is not { } names)
        {
            return arrays;
        }

        ColumnNames.RequireKnown(names);
        var fitting = arrays.FindAll(one => one.IsCalled(options.Variable) && one.Shape.Length > 1 && one.Shape.Contains(names.Count));
        if (fitting is not [var whole])
        {
            throw InputFiles.Error(path, $"--columns needs one array with {names.Count} columns. --variable chooses among several.");
        }

        var across = Array.LastIndexOf(whole.Shape, names.Count);
        var columns = names.Index().Where(name => name.Item != "_").Select(name => whole.At(across, name.Index).Renamed(name.Item));
        return [.. columns, .. arrays.Where(other => other.Shape.Length <= 1)];
    }

    /// <summary>A sentence with --columns for an array's shortest dimension.</summary>
    public static string SuggestColumns(string path, NumericArray array, ScanFileOptions options)
    {
        var across = Array.LastIndexOf(array.Shape, array.Shape.Min());
        var starts = Enumerable.Range(0, array.Shape[across]).Select(i => array.At(across, i).Real.Take(20_000).ToArray());
        var table = Of(path, [.. starts.Select(values => ("", new NumericArray("", [values.Length], false, values, null)))]);
        return ColumnNames.Suggest(table, [], options);
    }

    public static NumericArray ToMatrix(Table table)
    {
        var columns = Enumerable.Range(0, table.Width).ToList();
        var isComplex = columns.Exists(table.IsComplex);
        Complex[] values =
        [
            .. from row in table.Rows
            from column in columns
            select isComplex ? table.ComplexNumber(row, column) : table.Number(row, column, isLevel: true),
        ];
        var imaginary = isComplex ? Array.ConvertAll(values, value => value.Imaginary) : null;
        return new("table", [table.Rows.Count, table.Width], false, Array.ConvertAll(values, value => value.Real), imaginary);
    }

    private static Table Of(string path, List<(string Name, NumericArray Values)> columns)
    {
        var lines = columns.ConvertAll(column => column.Values.Line([0], column.Values.Shape.Length > 0 ? 0 : null));
        string Cell(int row, int column)
        {
            var value = lines[column][Math.Min(row, lines[column].Length - 1)];
            var sign = double.IsNegative(value.Imaginary) ? "" : "+";
            return columns[column].Values.IsComplex ? Invariant($"{value.Real}{sign}{value.Imaginary}j") : Invariant($"{value.Real}");
        }

        var count = lines.Max(line => line.Length);
        var rows = Enumerable.Range(0, count).Select(i => new Row(i + 1, [.. columns.Select((_, j) => Cell(i, j))]));

        // A header needs two names.
        return Table.Of(path, [.. columns.Select(column => column.Name), "_"], [.. rows]);
    }
}
