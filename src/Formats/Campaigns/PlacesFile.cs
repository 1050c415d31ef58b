using System.Text.RegularExpressions;
using Hornscan.Evaluation;

namespace Hornscan.Formats;

/// <summary>
/// Reads the table of a campaign's positions and distances. Its rows may hold one number or none, so it is found by its header, where a
/// <see cref="Table"/> is found by its numbers.
/// </summary>
internal sealed partial class PlacesFile(string path, PlaceColumns columns, List<Row> rows)
{
    private static readonly string[] Missing = ["", "-", "?", "na", "n/a", "nan", "#n/a", "null"];
    private static readonly string[] Unitless = ["tx", "rx", "t", "r", "tr", "to", "from", "3", "d3", "link"];
    private static readonly string[] Yes = ["1", "1.0", "1,0", "yes", "y", "true", "t"];
    private static readonly string[] No = ["0", "0.0", "0,0", "no", "n", "false", "f"];

    public static List<Place> Read(string path, InputFiles files, Notes notes)
    {
        var text = Table.Cleaned(TextOf(path, files.ReadBytes(path)));
        var splits = Array.ConvertAll(Table.Delimiters, delimiter => Table.Split(text, delimiter));
        var readings = splits.Zip(Table.Delimiters, (rows, delimiter) => UnderHeader(path, rows, isSpaced: delimiter == " "));
        var file = readings.FirstOrDefault(reading => reading is not null);
        if (file is null)
        {
            file = WithoutHeader(path, splits);
            notes.Assume($"{Path.GetFileName(path)} has no header, so its columns are taken for {PlaceColumns.Plainest}.");
        }

        return file.Places(notes);
    }

    private static string TextOf(string path, byte[] bytes)
    {
        if (!OpenedFile.IsWorkbook(path, bytes))
        {
            return TextDecoder.Decode(path, bytes);
        }

        var sheets = Workbook.Read(path, bytes);
        var named = sheets.FindAll(sheet => UnderHeader(path, Table.Split(sheet.Text, "\t"), isSpaced: false) is not null);
        if (named.Count > 1)
        {
            throw InputFiles.Error(path, $"the sheets '{named[0].Name}' and '{named[1].Name}' both hold distances. Keep one.");
        }

        return named.Concat(sheets).FirstOrDefault().Text ?? "";
    }

    /// <summary>Null where no row names the columns. Of a title and a header that both seem to, the header is nearer the numbers.</summary>
    private static PlacesFile? UnderHeader(string path, List<Row> rows, bool isSpaced)
    {
        var header = -1;
        PlaceColumns? columns = null;
        for (var i = 0; i < rows.Count && (columns is null || !Quantity().IsMatch(rows[i][columns.Distance])); i++)
        {
            // Between spaces a comment's mark stands alone, and elsewhere # heads a column of row numbers.
            if (new PlaceColumns(rows[i].Cells.SkipWhile(cell => isSpaced && cell is "#" or "%")) is { IsHeader: true } named)
            {
                (header, columns) = (i, named);
            }
        }

        if (columns is null)
        {
            return null;
        }

        var (names, below) = (rows[header].Cells, rows[(header + 1)..]);
        if (below is [var units, ..] && !units.Cells.Any(cell => cell.Any(char.IsDigit)) && Unit(units[columns.Distance]) is not null)
        {
            columns = new(names.Select((name, column) => $"{name} {units[column]}"));
            below.RemoveAt(0);
        }

        // A header that comes again is from joining files.
        below.RemoveAll(row => row.Cells.AsSpan().SequenceEqual(names));

        // #1 may be a name.
        below.RemoveAll(row => Table.IsComment(row) && !Table.LooksNumeric(row[columns.Distance]));
        return new(path, columns, below);
    }

    private static PlacesFile WithoutHeader(string path, List<Row>[] splits)
    {
        foreach (var rows in splits.Select(split => split.FindAll(row => !Table.IsComment(row))))
        {
            if (rows.Count > 0 && rows.TrueForAll(row => row.Cells.Length <= 3 && Table.LooksNumeric(row[1])))
            {
                return new(path, new(PlaceColumns.Plainest.Split(',')), rows);
            }
        }

        throw InputFiles.Error(path, $"no header names a position and a distance. The plainest is {PlaceColumns.Plainest}.");
    }

    /// <summary>Metres in the unit that a text names. In "distance in metres", "in" is no unit.</summary>
    private static double? Unit(string text)
    {
        var heading = new Heading(Preposition().Replace(text, " "));
        return heading.Has("metres", "meters", "metre", "meter") ? 1
            : heading.Has("km") ? 1000
            : heading.Has("inches") ? 0.0254
            : heading.Metres;
    }

    [GeneratedRegex(@"[\s_]in[\s_]+(?=\w)", RegexOptions.IgnoreCase)]
    private static partial Regex Preposition();

    [GeneratedRegex(@"^(?<number>[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?)\s*(?<unit>\p{L}*)$")]
    private static partial Regex Quantity();

    [GeneratedRegex(@"^[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex MayBeGrouped();

    private List<Place> Places(Notes notes)
    {
        if (columns.HasTwoDistances())
        {
            throw InputFiles.Error(path, $"more than one column is a distance. Keep the one from the Tx to the Rx, in three dimensions.");
        }

        // A column such as "condition" says the same in its cells.
        if (columns.Sight < 0)
        {
            var others = Enumerable.Range(0, columns.Count).Where(column => column != columns.Position);
            columns.Sight = others.FirstOrDefault(column => rows.Exists(row => row[column].ToLowerInvariant() is "los" or "nlos"), -1);
        }

        if (columns.Unused.Any())
        {
            var unused = string.Join(", ", columns.Unused.Select(TextDecoder.Excerpt));
            notes.Assume($"{Path.GetFileName(path)}: these columns are not used: {unused}.");
        }

        var places = new OrderedDictionary<string, Place>();
        foreach (var row in rows)
        {
            var place = PlaceOf(row);
            if (!places.TryAdd(place.Name, place) && places[place.Name] != place)
            {
                throw InputFiles.Error(path, row.Line, $"{TextDecoder.Excerpt(place.Name)} has another row above. Keep one of them.");
            }
        }

        return [.. places.Values];
    }

    private Place PlaceOf(Row row)
    {
        if (row.Cells.Length > columns.Count && Table.LooksNumeric(row[columns.Distance]))
        {
            throw Table.TooWide(path, row, columns.Count);
        }

        if (row[columns.Position].Length == 0)
        {
            throw InputFiles.Error(path, row.Line, $"the position has no name. Fill it in or remove the row.");
        }

        var hertz = columns.Frequency < 0 ? null : Amount(row, columns.Frequency, text => new Heading(text).Hertz, null, "frequency_ghz");
        return new(row[columns.Position], Amount(row, columns.Distance, Unit, DistanceUnit(), "distance_m"), SightOf(row), hertz);
    }

    // A bare "distance" is in metres, but one with a unit that is not known must not be.
    private double? DistanceUnit() =>
        columns[columns.Distance].Words.All(word => Unitless.Contains(word) || PlaceColumns.IsDistance(new(word))) ? 1 : null;

    /// <summary>A positive number in SI units; null for an empty cell. Its unit is the cell's, the heading's or the usual one.</summary>
    private double? Amount(Row row, int column, Func<string, double?> unitOf, double? usualUnit, string plainName)
    {
        var cell = row[column];
        if (Missing.Contains(cell.ToLowerInvariant()))
        {
            return null;
        }

        var match = Quantity().Match(cell);
        var (number, ownUnit) = (match.Groups["number"].Value, match.Groups["unit"].Value);
        if (!Numbers.TryParse(number.Replace(',', '.'), out var value) || value is not (> 0 and < 1e15))
        {
            throw InputFiles.Error(
                path,
                row.Line,
                $"'{TextDecoder.Excerpt(cell)}' in column {column + 1} is not a plain number above 0. Correct it or leave it empty."
            );
        }

        if ((ownUnit.Length > 0 ? unitOf(ownUnit) : unitOf(columns[column].Text) ?? usualUnit) is not { } unit)
        {
            var text = TextDecoder.Excerpt(ownUnit.Length > 0 ? cell : columns[column].Text);
            throw InputFiles.Error(path, row.Line, $"'{text}' has no unit that is known. Give plain numbers under {plainName}.");
        }

        if (MayBeGrouped().IsMatch(number) && !IsDecimalMark(number[^4], column, unit))
        {
            throw InputFiles.Error(
                path,
                row.Line,
                $"'{cell}' could have a decimal mark or a thousands mark. Give {plainName}, with decimal points and no thousands marks."
            );
        }

        return value * unit;
    }

    // Thousands of millimetres or megahertz are common, and thousands of metres or gigahertz are not.
    private bool IsDecimalMark(char mark, int column, double unit)
    {
        var cells = rows.ConvertAll(row => Quantity().Match(row[column]).Groups["number"].Value);
        var isOnlyMark = !cells.Exists(cell => cell.Contains(mark == ',' ? '.' : ',', StringComparison.Ordinal));
        return (isOnlyMark && unit is 1 or >= 1e9)
            || cells.Exists(cell => cell.Contains(mark, StringComparison.Ordinal) && !MayBeGrouped().IsMatch(cell));
    }

    private bool? SightOf(Row row)
    {
        var cell = columns.Sight < 0 ? "" : row[columns.Sight].ToLowerInvariant();
        if (cell is "los" or "nlos")
        {
            return cell == "los";
        }

        if (Missing.Contains(cell))
        {
            return null;
        }

        if ((Yes.Contains(cell) || No.Contains(cell)) && columns.YesIsSight is { } yesIsSight)
        {
            return Yes.Contains(cell) == yesIsSight;
        }

        throw InputFiles.Error(
            path,
            row.Line,
            $"'{TextDecoder.Excerpt(row[columns.Sight])}' under '{TextDecoder.Excerpt(columns[columns.Sight].Text)}' does not say whether "
                + $"there is a line of sight. Write 1 or 0 under the heading los, or remove the row."
        );
    }
}
