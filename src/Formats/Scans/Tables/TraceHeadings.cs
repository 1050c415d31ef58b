using System.Text.RegularExpressions;

namespace Hornscan.Formats;

/// <summary>Completes the names of a table's columns from what else it shows, as network analysers leave them half said.</summary>
internal static partial class TraceHeadings
{
    public static Heading[] Complete(Table table, Heading[] headings, ScanFileOptions options)
    {
        var parameters = Parameters(table);
        var numbers = headings.Select(heading => Numbered().Match(heading.Text).Groups["trace"].Value).Except([""]);
        var traces = AngleNames.InNaturalOrder(numbers);
        Heading Completed(Heading heading, int column)
        {
            var trace = Numbered().Match(heading.Text).Groups["trace"];
            var text = trace.Success ? heading.Text.Insert(trace.Index, " ") : heading.Text;
            var place = traces.Count == parameters.Count ? traces.IndexOf(trace.Value) : int.TryParse(trace.Value, out var n) ? n - 1 : -1;
            var parameter = parameters.ElementAtOrDefault(place);
            var completed = new Heading(parameter is null ? text : $"{parameter} {text}");
            return WithKind(completed, table.IsComplex(column), ValueColumns.ParameterOf(completed) is not null ? options.Values : null);
        }

        Heading[] completed = [.. headings.Select(Completed)];

        // --values also speaks for the one column that is nothing else.
        var left = completed.Index().Where(column => !SweepAxes.Is(column.Item) && AngleAxes.Of(column.Item) is null).ToList();
        if (left.FindAll(column => column.Item.Words.Length > 0) is [var only] && options.Values is not null)
        {
            completed[only.Index] = WithKind(only.Item, isComplex: false, options.Values);
        }

        return WithPhase(table, completed);
    }

    /// <summary>The table with a name for each column, where its header has one for each pair: "S21 Real-Imag" over two.</summary>
    public static Table WithPairs(Table table, ScanFileOptions options)
    {
        if (table.Above is not [.., { Cells: [var axis, _, ..] names }] || table.Width != (2 * names.Length) - 1)
        {
            return table;
        }

        // Under a format with one number, the second is 0.
        string[] Pair(Heading name, int place) =>
            true switch
            {
                _ when name.Has("re", "real") && name.Has("im", "imag", "imaginary") => [Of(name, "re"), Of(name, "im")],
                _ when name.IsDecibels && name.Has("angle", "deg", "phase") => [Of(name, "db"), Of(name, "phase_deg")],
                _ when table.Rows.TrueForAll(row => row[2 * place].AsSpan().Trim("0.,+Ee").IsEmpty) => [name.Text, "_"],
                _ => throw InputFiles.Error(
                    table.Path,
                    table.Above[^1].Line,
                    $"'{name.Text}' stands over two columns. {ColumnNames.Suggest(table, [], options)}"
                ),
            };
        static string Of(Heading name, string part) => $"{ValueColumns.ParameterOf(name)} {part}";

        var pairs = Array.ConvertAll(names[1..], name => new Heading(name));
        return SweepAxes.Is(new(axis)) && pairs.All(name => ValueColumns.IsValue(name) && ValueColumns.ParameterOf(name) is not null)
            ? table.WithHeader([axis, .. pairs.SelectMany((name, i) => Pair(name, i + 1))])
            : table;
    }

    /// <summary>The name with what its cells or --values say that it holds, where it has no unit of its own.</summary>
    public static Heading WithKind(Heading heading, bool isComplex, ScanValues? told)
    {
        if (isComplex)
        {
            return heading.Has("complex") ? heading : new($"complex {heading.Text}");
        }

        var hasNoUnit = UnitWords.LinearKind(heading) == Part.None;
        var isOpen = hasNoUnit && ValueColumns.PartOf(heading) is Part.None or Part.Magnitude or Part.Power;
        return (isOpen && !SweepAxes.Is(heading) ? told : null) switch
        {
            ScanValues.Db => new($"{heading.Text} (dB)"),
            ScanValues.Power => new($"{heading.Text} (W)"),
            ScanValues.Magnitude => new($"{heading.Text} (volts)"),
            _ => heading,
        };
    }

    /// <summary>A title such as "PARAMETER, S11, S21" says what each numbered trace measures.</summary>
    private static List<string> Parameters(Table table)
    {
        var lists = table.Above.Select(row => row.Cells.Skip(1).Where(cell => cell.Length > 0).ToList());
        return lists.LastOrDefault(cells => cells.Count > 0 && cells.TrueForAll(IsParameter)) ?? [];
    }

    private static bool IsParameter(string cell) => string.IsNullOrWhiteSpace(ValueColumns.WithoutParameter(cell));

    /// <summary>An "angle" beside a magnitude is its phase if it cannot be the direction: it changes within every sweep.</summary>
    private static Heading[] WithPhase(Table table, Heading[] headings)
    {
        var parts = Array.ConvertAll(headings, ValueColumns.PartOf);
        var axis = Array.FindIndex(headings, SweepAxes.Is);
        var bare = Array.FindLastIndex(headings, name => name.Words is ["angle" or "ang" or "theta" or "phi", ..] and ([_] or [_, _]));
        if (axis < 0 || bare < 1 || parts.Contains(Part.Phase) || !ValueColumns.IsSize(parts[bare - 1]))
        {
            return headings;
        }

        int Distinct(int column) => table.Rows.DistinctBy(row => row[column]).Count();
        var hasAzimuth = headings.Index().Any(column => column.Index != bare && LongTable.IsAngle(column.Item));
        var isOneSweep = Distinct(axis) == table.Rows.Count && !headings[axis].Has("time", "t");
        var isPlain = headings[bare].Words.Length == 1 || headings[bare].Degrees is not null;
        if (isPlain && (isOneSweep || hasAzimuth) && 2 * Distinct(bare) > Distinct(axis))
        {
            headings[bare] = new($"phase {headings[bare].Text}");
        }

        return headings;
    }

    [GeneratedRegex(
        @"(?<![a-z])(?:freq|frequency|time|logmag|linmag|mag|phase|real|imag|imaginary)(?<trace>[0-9]+)(?![0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Numbered();
}
