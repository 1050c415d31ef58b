namespace Hornscan.Formats;

/// <summary>Finds the columns of a pattern's table, and their names.</summary>
internal static class TableColumns
{
    private const double LeastHertz = 1e8;

    public static List<PatternColumn> Read(string path, string text, PatternRequest request)
    {
        var table = new Table(path, text).WithSettingsAbove();
        if (table.Rows[0] is { Cells: [var corner, .. var numbers] } top && IsAngle(new(corner)) && IsRowOfNames(top, table))
        {
            var levels = numbers.Select(cell => Numbers.TryParse(cell, out var hertz) && hertz >= LeastHertz ? $"{cell} Hz" : cell);
            table = table.WithHeader([corner, .. levels], skipped: 1);
        }

        var width = table.Width;
        var names = Names(table, width, isTold: request.Columns is not null);
        return
        [
            .. from column in Enumerable.Range(0, Math.Max(width, names.Length))
            let name = names.ElementAtOrDefault(column) ?? ""
            where name.Length > 0 || table.Rows.Exists(row => row[column].Length > 0)
            select Column(table, column, name),
        ];
    }

    private static PatternColumn Column(Table table, int column, string text)
    {
        var name = new PatternName(text);
        var isText = name.Role == ColumnRole.Unknown && !Table.LooksNumeric(table.Rows[0][column]);
        var label = text.Length > 0 ? text : Invariant($"column {column + 1}");
        return new(label, name, !isText && table.Varies(column), isLevel => table.Column(column, isLevel));
    }

    private static string[] Names(Table table, int width, bool isTold)
    {
        // A row of units alone would hide the names above it.
        var headings = isTold ? null : table.Headings(names => names.Length == width && NamesColumns(names)) ?? table.Headings(IsWanted);
        if (headings is not null)
        {
            return Array.ConvertAll(headings, heading => heading.Text);
        }

        if (table.HasHeader)
        {
            return table.Above[^1].Cells;
        }

        // Even a comment may give the unit.
        var last = table.Above is [.., { Cells.Length: 1 or 2 } comment] && Table.IsComment(comment) ? comment.Cells[^1] : "";
        var level = last is [not (>= '0' and <= '9'), ..] && LevelUnit.IsNamed(new(last)) ? last : "";
        return width == 2 ? ["angle", level] : [];
    }

    private static bool IsAngle(Heading heading) => new PatternName(heading.Text).Role == ColumnRole.Angle;

    private static bool IsWanted(Heading[] names) =>
        Array.Exists(names, IsAngle)
        && (names.Length == 2 || Array.Exists(names, name => new PatternName(name.Text).Role is ColumnRole.Level or ColumnRole.Real));

    private static bool NamesColumns(Heading[] names) =>
        IsWanted(names) && Array.Exists(names, name => IsAngle(name) && !(name.Words.Length == 1 && name.Degrees is not null));

    // As in "Angle,27e9,28e9", which is as wide as the rows of numbers under it.
    private static bool IsRowOfNames(Row top, Table table) =>
        table.Rows is [_, var next, ..] && Table.LooksNumeric(next[0]) && next.Cells.Length == top.Cells.Length && !table.HasHeader;
}
