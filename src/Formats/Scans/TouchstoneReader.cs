using System.Numerics;
using System.Text.RegularExpressions;

namespace Hornscan.Formats;

/// <summary>Reads one S-parameter from a Touchstone file of version 1 or 2.</summary>
internal sealed partial class TouchstoneReader
{
    private readonly string path;
    private readonly List<double[]> records = [];
    private readonly List<int> lines = [];
    private readonly List<double> pending = [];
    private int ports;
    private double hertz = 1e9;
    private string format = "ma";
    private string matrix = "full";
    private bool hasOptions;
    private bool isVersion2;
    private bool isInData = true;
    private bool is21Before12 = true;
    private double? announced;

    private TouchstoneReader(string path)
    {
        this.path = path;
        ports = Extension().Match(path).Groups["ports"] is { Success: true } digits
            ? int.Parse(digits.Value, System.Globalization.CultureInfo.InvariantCulture)
            : 0;
    }

    private int RecordLength => 1 + (matrix == "full" ? 2 * ports * ports : ports * (ports + 1));

    public static bool IsTouchstone(string path) => Extension().IsMatch(path);

    /// <summary>Whether text under any name starts as Touchstone does, with a line such as "# GHz S RI R 50".</summary>
    public static bool HasOptionLine(string text) =>
        TextDecoder.Lines(text).FirstOrDefault(line => line.Text[0] is not ('!' or '[')).Text is ['#', ..] first
        && OptionLine().IsMatch(first);

    public static (double[] Hertz, Complex[] Values) Read(string path, string text, string parameter)
    {
        var reader = new TouchstoneReader(path);
        foreach (var (number, line) in TextDecoder.Lines(text))
        {
            if (line.Split('!')[0].Trim() is { Length: > 0 } content)
            {
                reader.ReadLine(number, content);
            }
        }

        if (reader.pending.Count > 0 || reader.records.Count == 0 || reader.records.Count != (reader.announced ?? reader.records.Count))
        {
            throw InputFiles.Error(
                path,
                $"it ends after {reader.records.Count} whole frequencies, so it was cut short. Copy or measure it again."
            );
        }

        // Only what is used must be finite. Instruments write -inf or NaN for what they did not measure.
        var column = 1 + (2 * reader.IndexOf(parameter));
        Complex Value(double[] record) => reader.ToComplex(record[column], record[column + 1]);
        if (reader.records.FindIndex(record => !double.IsFinite(record[0]) || !Complex.IsFinite(Value(record))) is >= 0 and var bad)
        {
            throw InputFiles.Error(
                path,
                reader.lines[bad],
                $"its frequency or its {parameter} is not a finite number. Measure it again, or choose another with --parameter."
            );
        }

        return ([.. reader.records.Select(record => record[0] * reader.hertz)], [.. reader.records.Select(Value)]);
    }

    [GeneratedRegex(@"\.(s(?<ports>\d{1,2})p|ts)$", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();

    [GeneratedRegex(@"^s?(?:(?<to>[1-9])(?<from>[1-9])|(?<to>[1-9]\d?)[,_](?<from>[1-9]\d?))$", RegexOptions.IgnoreCase)]
    private static partial Regex ParameterName();

    [GeneratedRegex(@"^#(?=.*\b(ri|ma|db)\b)(?=.*\b[sr]\b)(\s*\b([kmg]?hz|s|ri|ma|db|r\s*[\d.]+))+\s*(!.*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex OptionLine();

    private void ReadLine(int line, string content)
    {
        if (
            content[0] == '['
            && content.ToLowerInvariant()[1..].Split(']', 2, StringSplitOptions.TrimEntries) is [var keyword, var argument]
        )
        {
            ReadKeyword(line, keyword, argument);
        }
        else if (content[0] == '#')
        {
            // Only the first option line counts.
            Array.ForEach(hasOptions ? [] : TextDecoder.Words(content[1..].ToLowerInvariant()), word => ReadOption(line, word));
            hasOptions = true;
        }
        else if (isInData)
        {
            ReadValues(line, Array.ConvertAll(TextDecoder.Words(content), word => Number(word, line)));
        }
    }

    private double Number(string word, int line) => Numbers.TryParse(word, out var value) ? value : OddlySpelt(word, line);

    private double OddlySpelt(string word, int line) =>
        word.TrimStart('+', '-').ToLowerInvariant() switch
        {
            "∞" or ['1', '.', '#', 'i', 'n', 'f', ..] => double.PositiveInfinity * (word[0] == '-' ? -1 : 1),
            ['n', 'a', 'n', ..] or ['1', '.', '#', ..] => double.NaN,
            _ => Numbers.Finite(word, path, line),
        };

    private void ReadOption(int line, string word)
    {
        hertz = new Heading(word).Hertz ?? hertz;
        format = word is "db" or "ma" or "ri" ? word : format;
        if (word is not ("db" or "ma" or "ri" or "s" or "r") && new Heading(word).Hertz is null && !Table.LooksNumeric(word.TrimStart('r')))
        {
            throw InputFiles.Error(
                path,
                line,
                $"'{TextDecoder.Excerpt(word)}' in the option line is not read. Save S-parameters, with a line such as '# GHz S RI R 50'."
            );
        }
    }

    private void ReadKeyword(int line, string keyword, string argument)
    {
        isVersion2 |= keyword == "version";
        isInData = keyword == "network data";
        switch (keyword)
        {
            case "number of ports":
                ports = (int)Math.Clamp(Numbers.Finite(argument, path, line), 0, 99);
                break;
            case "number of frequencies":
                announced = Numbers.Finite(argument, path, line);
                break;
            case "two-port data order" when argument is "12_21" or "21_12":
                is21Before12 = argument == "21_12";
                break;
            case "matrix format" when argument is "full" or "lower" or "upper":
                matrix = argument;
                break;
            case "two-port data order" or "matrix format" or "mixed-mode order":
                throw InputFiles.Error(
                    path,
                    line,
                    $"[{keyword}] {TextDecoder.Excerpt(argument)} is not read. Save plain single-ended S-parameters."
                );
            default:
                break;
        }
    }

    private void ReadValues(int line, double[] values)
    {
        // Under another extension, the first line of numbers shows one port or two.
        ports = ports == 0 && !isVersion2 && values.Length is 3 or 9 ? (values.Length + 3) / 6 : ports;
        if (!hasOptions || ports == 0)
        {
            throw InputFiles.Error(
                path,
                line,
                $"numbers come before the option line (such as '# GHz S RI R 50') or the number of ports, so their meaning is not known."
            );
        }

        // In version 1, noise data follow with five values to a line, starting again from a lower frequency.
        if (!isVersion2 && ports == 2 && pending.Count == 0 && values.Length == 5 && records.Count > 0 && values[0] <= records[^1][0])
        {
            isInData = false;
            return;
        }

        pending.AddRange(values);
        if (pending.Count > RecordLength)
        {
            throw InputFiles.Error(
                path,
                line,
                $"a frequency of a {ports}-port file needs {RecordLength} values, and this "
                    + $"line or the one before it has too few or too many."
            );
        }

        if (pending.Count == RecordLength)
        {
            records.Add([.. pending]);
            lines.Add(line);
            pending.Clear();
        }
    }

    // Two ports are listed S11 S21 S12 S22 unless version 2 says otherwise; more ports go row by row.
    private int IndexOf(string parameter)
    {
        var match = ParameterName().Match(parameter);
        int Port(string name) =>
            match.Success ? int.Parse(match.Groups[name].Value, System.Globalization.CultureInfo.InvariantCulture) - 1 : int.MaxValue;

        var (row, column) = (Port("to"), Port("from"));
        var (low, high) = (Math.Min(row, column), Math.Max(row, column));
        return high >= ports
                ? throw InputFiles.Error(
                    path,
                    $"it has {ports} port(s), and so no {TextDecoder.Excerpt(parameter)}. Choose another, as in --parameter S11."
                )
            : matrix == "lower" ? (high * (high + 1) / 2) + low
            : matrix == "upper" ? (low * ports) - (low * (low + 1) / 2) + high
            : ports == 2 && is21Before12 ? (column * 2) + row
            : (row * ports) + column;
    }

    private Complex ToComplex(double first, double second) =>
        format == "ri"
            ? new(first, second)
            : Complex.FromPolarCoordinates(format == "db" ? new Decibels(first).Amplitude : first, double.DegreesToRadians(second));
}
