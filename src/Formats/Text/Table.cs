using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Hornscan.Formats;

/// <summary>A line of a table, without its empty cells at the end.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    /// <summary>The line itself, where spaces part the columns and it may hold names.</summary>
    public string? Spaced { get; init; }

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>
/// A table of numbers as people type it or spreadsheets save it: any delimiter or decimal mark, titles, blank rows, or no header.
/// </summary>
internal sealed partial class Table
{
    public static readonly string[] Delimiters = ["\t", ";", ",", "|", " "];

    private readonly string delimiter;
    private readonly bool hasDecimalCommas;
    private readonly bool hasDecimalPoints;

    public Table(string path, string text)
    {
        Path = path;
        text = Cleaned(text);
        delimiter = ChooseDelimiter(text);
        var rows = Split(text, delimiter);
        var first = rows.FindIndex(IsData);
        if (first < 0)
        {
            var last = TextDecoder.Excerpt(TextDecoder.Lines(text).LastOrDefault().Text ?? "");
            throw InputFiles.Error(path, $"no row that is not a comment holds two plain numbers or more; its last line is '{last}'.");
        }

        // A first row with a bad cell must be refused like any other, not taken for a title.
        var width = rows[first].Cells.Length;
        while (
            first > 0
            && !IsComment(rows[first - 1])
            && rows[first - 1].Cells.Any(LooksNumeric)
            && !IsCount(rows[first - 1], rows.Count - first)
            && (rows[first - 1].Cells.Length == width || rows[..(first - 1)].Exists(row => row.Cells.Length == width && !IsComment(row)))
        )
        {
            first--;
        }

        // Text under the last row of numbers is a footer, and a header that comes again is from joining files.
        var above = rows[..first];
        Above = above.ConvertAll(row => Named(row, width));
        Rows = rows[first..(rows.FindLastIndex(row => row.Cells.Any(LooksNumeric)) + 1)]
            .FindAll(row => !IsComment(row) && !above.Exists(header => header.Cells.AsSpan().SequenceEqual(row.Cells)));
        CommentedOut = rows.FindAll(row => IsComment(row) && row.Cells.Length == width && row.Cells[1..].All(LooksNumeric));
        foreach (var cell in Rows.SelectMany(row => row.Cells))
        {
            var (comma, point) = (cell.LastIndexOf(','), cell.LastIndexOf('.'));
            if (comma > point ? !hasDecimalCommas : point >= 0 && !hasDecimalPoints)
            {
                var isCertain = LooksNumeric(cell) && (Math.Min(comma, point) >= 0 || !IsGrouped(cell));
                (hasDecimalCommas, hasDecimalPoints) = (
                    hasDecimalCommas || (isCertain && comma > point),
                    hasDecimalPoints || (isCertain && point > comma)
                );
            }
        }
    }

    private Table(string path, List<Row> above, List<Row> rows, Table? source)
    {
        (Path, Above, Rows, CommentedOut) = (path, above, rows, source?.CommentedOut ?? []);
        delimiter = source?.delimiter ?? "\t";
        hasDecimalCommas = source?.hasDecimalCommas ?? false;
        hasDecimalPoints = source?.hasDecimalPoints ?? true;
    }

    public string Path { get; }

    /// <summary>The titles and headers above the first row of numbers.</summary>
    public List<Row> Above { get; }

    public List<Row> Rows { get; }

    /// <summary>Comments that look like rows. Their first cell may be a label such as #1.</summary>
    public List<Row> CommentedOut { get; }

    /// <summary>The number of cells in the longest row.</summary>
    public int Width => Rows.Max(row => row.Cells.Length);

    /// <summary>A table that another format holds, with one row or more.</summary>
    public static Table Of(string path, IEnumerable<string> header, List<Row> rows) => new(path, [new(0, [.. header])], rows, null);

    /// <summary>Null where the text has no row of numbers.</summary>
    public static Table? TryRead(string path, string text)
    {
        try
        {
            return new(path, text);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    /// <summary>Without the dashes, spaces and invisible marks of word processors.</summary>
    public static string Cleaned(string text) =>
        text.Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u00A0', ' ').Replace('\u202F', ' ')
            .Replace("\u200B", "").Replace("\uFEFF", "");

    public static bool LooksNumeric(string cell) =>
        Numbers.TryParse(cell, out _)
        || (cell.Length > 0 && !char.IsLetter(cell[0]) && (Numbers.TryParseComplex(cell, out _) || Numeric().IsMatch(cell)));

    /// <summary>The same rows, or all but the first few, under other names.</summary>
    public Table WithHeader(IEnumerable<string> names, int skipped = 0) =>
        new(Path, [new(Rows[skipped].Line - 1, [.. names])], Rows[skipped..], this);

    /// <summary>The table with settings like "Start, 27, Stop, 28" among its titles, where a header and numbers follow them.</summary>
    public Table WithSettingsAbove()
    {
        var start = Rows.FindIndex(row => row.Cells.FirstOrDefault(cell => cell.Length > 0) is { } first && LooksNumeric(first));
        var settings = Rows[..Math.Max(0, start)].ConvertAll(row => Named(row, Rows[start].Cells.Length));
        var names = start > 1 ? settings[^1].Cells : [];
        var isUnderHeader = start > 1 && names.Length >= Rows[start].Cells.Length && !names.Any(LooksNumeric);
        return isUnderHeader ? new(Path, [.. Above, .. settings], Rows[start..], this) : this;
    }

    /// <summary>
    /// The column names from the last header row that has what is wanted, with a row of units under it joined on. Null if there is
    /// none.
    /// </summary>
    public Heading[]? Headings(Func<Heading[], bool> isWanted)
    {
        for (var i = Above.Count - 1; i >= 0; i--)
        {
            var units = i + 1 < Above.Count && !IsComment(Above[i + 1]) ? Above[i + 1] : null;
            Heading[] headings = [.. Above[i].Cells.Select((name, column) => new Heading($"{name} {units?[column]}".Trim()))];
            if (headings.Length > 1 && !IsData(Above[i]) && isWanted(headings))
            {
                RequireWidth(headings.Length);
                return headings;
            }
        }

        return null;
    }

    /// <summary>Whether a row above the numbers is as wide as they are, and so is a header rather than a title.</summary>
    public bool HasHeader => Above.Count > 0 && !IsComment(Above[^1]) && Above[^1].Cells.Length >= Rows[0].Cells.Length;

    /// <summary>Refuses a row with more cells, which is what decimal commas do to a file with commas between its columns.</summary>
    public void RequireWidth(int columns)
    {
        if (Rows.Find(row => row.Cells.Length > columns && row.Cells[columns..].Any(LooksNumeric)) is { } wide)
        {
            throw TooWide(Path, wide, columns);
        }
    }

    public static InvalidInputException TooWide(string path, Row row, int columns) =>
        InputFiles.Error(
            path,
            row.Line,
            $"it has {row.Cells.Length} values where {columns} are expected. Name every column in a header; with decimal commas, put "
                + $"semicolons between the columns."
        );

    /// <summary>A cell's finite value, or also negative infinity where it is a level in dB.</summary>
    public double Number(Row row, int column, bool isLevel = false)
    {
        var cell = row[column];
        var isPlain = !(hasDecimalCommas && cell.Contains('.', StringComparison.Ordinal)) && !cell.Contains(',', StringComparison.Ordinal);
        if (
            (
                (isPlain && Numbers.TryParse(cell, out var value))
                || (LooksNumeric(cell) && Numbers.TryParse(Normalize(row, cell), out value))
            ) && (double.IsFinite(value) || (isLevel && double.IsNegativeInfinity(value)))
        )
        {
            return value;
        }

        var problem =
            !row.Cells.Any(LooksNumeric) ? "it stands between rows of numbers, and has none. Remove it, or keep only one of the tables."
            : cell.Length == 0 ? $"column {column + 1} has no value. Fill it in or remove the row; the file may have been cut short."
            : $"'{TextDecoder.Excerpt(cell)}' in column {column + 1} is not a finite number. Correct it or remove the row.";
        throw InputFiles.Error(Path, row.Line, $"{problem}");
    }

    /// <summary>Whether a column is written like 1+2j. A value that is real may lack its imaginary part.</summary>
    public bool IsComplex(int column) =>
        Numbers.TryParseComplex(Rows[^1][column], out _) || Numbers.TryParseComplex(Rows[Rows.Count / 2][column], out _);

    public Complex ComplexNumber(Row row, int column) =>
        Numbers.TryParseComplex(row[column], out var value) && Complex.IsFinite(value) ? value : Number(row, column);

    public bool Varies(int column) => Rows.Exists(row => row[column] != Rows[0][column]);

    public double[] Column(int column, bool isLevel = false) => [.. Rows.Select(row => Number(row, column, isLevel))];

    public static bool IsComment(Row row) => row[0] is ['#' or '%' or '!', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(row[0]);

    // A title may hold a number, but not two, and not as half of its cells.
    private static bool IsData(Row row) =>
        !IsComment(row) && row.Cells.Count(LooksNumeric) is >= 2 and var numbers && 3 * numbers > row.Cells.Count(cell => cell.Length > 0);

    // As in "Values;201" above 201 rows.
    private static bool IsCount(Row row, int rows) => row.Cells is [[>= 'A' and <= 'Z', ..], var count] && count == Invariant($"{rows}");

    /// <summary>
    /// Where spaces part the columns, names such as "S21 Phase (deg)" hold spaces too. The reading with a name for each column is taken.
    /// </summary>
    private static Row Named(Row row, int width)
    {
        var text = row.Spaced?.Trim().TrimStart('#', '%', '!', '/').Trim() ?? "";
        if (text is "" or ['[' or '(' or '-', ..])
        {
            return row;
        }

        string[] words = [.. SpacedHeading().Matches(text).Select(match => match.Value)];
        string[][] readings = [words, WideGap().Split(text), GapBetweenNames().Split(text)];
        var names = Array.ConvertAll(Array.Find(readings, reading => reading.Length == width) ?? words, name => name.Trim().Trim('"'));
        return row with { Cells = IsComment(row) && names is [var first, .. var rest] ? [$"#{first}", .. rest] : names };
    }

    private static string ChooseDelimiter(string text)
    {
        var lines = TextDecoder.Lines(text).Take(200).Select(line => line.Text).ToList();
        var sample = lines.TakeLast(20).ToList();
        return Delimiters.MaxBy(delimiter =>
            sample.Sum(line =>
                line.Split(delimiter, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } cells
                    ? cells.Sum(cell =>
                        LooksNumeric(cell.Trim('"')) ? 2
                        : cell.Contains('"', StringComparison.Ordinal) || !cell.Any(char.IsDigit) ? 0
                        : -1
                    )
                    : -2
            )
        )!;
    }

    public static List<Row> Split(string text, string delimiter)
    {
        var rows = new List<Row>();
        foreach (var (index, line) in text.Split('\n').Index())
        {
            var cells =
                delimiter == " " ? Array.ConvertAll(TextDecoder.Words(line), word => word.Trim('"'))
                : line.Contains('"', StringComparison.Ordinal) ? SplitQuoted(line, delimiter)
                : line.Split(delimiter, StringSplitOptions.TrimEntries);
            var count = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
            if (count > 0)
            {
                var spaced = delimiter == " " && cells[0] is not [>= '0' and <= '9', ..] ? line : null;
                rows.Add(new(index + 1, count == cells.Length ? cells : cells[..count]) { Spaced = spaced });
            }
        }

        return rows;
    }

    // Line by line, so that a stray quote in a title cannot swallow the rows under it.
    private static string[] SplitQuoted(string line, string delimiter)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim | TrimOptions.InsideQuotes,
            BufferSize = line.Length + 2,
            ProcessFieldBufferSize = 64,
        };
        using var parser = new CsvParser(new StringReader(line), settings);
        return parser.Read() ? parser.Record ?? [] : [];
    }

    // Most tables never need the regular expressions, which take longer to load than a small table takes to read.
    private static bool IsGrouped(string cell) => cell is [.., '.' or ',', _, _, _] && Grouped().IsMatch(cell);

    [GeneratedRegex(@"^[+-]?(\d+|\d{1,3}([ ']\d{3})+|\d{1,3}(\.\d{3})+|\d{1,3}(,\d{3})+)?([.,]\d+)?(?<=\d)([eE][+-]?\d+)?$")]
    private static partial Regex Numeric();

    [GeneratedRegex(@"^#(N/[AD]|NV|[\p{Lu}/0_]+[!?])$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2}([.,]\d{3})+$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"[^\s\[(]+(\s*(\[[^\]]*\]|\([^)]*\)))*")]
    private static partial Regex SpacedHeading();

    [GeneratedRegex(@"\s{2,}|\t|(?<="")\s(?="")")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"(?<!\bS\d\d)\s+(?![\s\[(]|(dB\S*|[kMGT]?Hz|deg|rad|part)(\s|$))", RegexOptions.IgnoreCase)]
    private static partial Regex GapBetweenNames();

    /// <summary>
    /// The number with a decimal point and no grouping. Where "1,234" could be either, the rest of the table must say which.
    /// </summary>
    private string Normalize(Row row, string cell)
    {
        var (comma, point) = (cell.LastIndexOf(','), cell.LastIndexOf('.'));
        var mark = comma > point ? ',' : '.';
        if (Math.Min(comma, point) < 0 && IsGrouped(cell))
        {
            var commaIsDecimal =
                hasDecimalCommas != hasDecimalPoints ? hasDecimalCommas
                : !hasDecimalCommas && delimiter == ";" ? true
                : (bool?)null;
            mark =
                cell.Count(character => character == mark) > 1 ? '\0'
                : commaIsDecimal is { } known && (mark == ',' || !known)
                    ? known ? ','
                        : '.'
                : throw InputFiles.Error(
                    Path,
                    row.Line,
                    $"'{cell}' could have a decimal mark or a thousands mark. Save the table with decimal points and no thousands marks."
                );
        }

        return string.Concat(cell.Where(character => character == mark || character is not (',' or '.' or ' ' or '\''))).Replace(',', '.');
    }
}
