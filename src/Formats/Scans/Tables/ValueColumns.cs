using System.Numerics;
using System.Text.RegularExpressions;

namespace Hornscan.Formats;

/// <summary>What one column or matrix holds.</summary>
internal enum Part
{
    None,
    Complex,
    Real,
    Imaginary,
    Phase,
    Decibels,
    Loss,
    Magnitude,
    Power,
}

/// <summary>The columns or matrices among which the values are chosen.</summary>
/// <param name="Path">For messages.</param>
/// <param name="Values">The numbers of one of them.</param>
/// <param name="Remedy">A sentence on how the user can say what they hold.</param>
internal sealed record ValueSource(string Path, Func<int, double[]> Values, Func<string> Remedy)
{
    public static ValueSource Of(Table table, List<Row> rows, Func<string> remedy)
    {
        double[] Values(int column) =>
            table.IsComplex(column)
                ? [.. rows.Select(row => table.ComplexNumber(row, column).Real)]
                : [.. rows.Select(row => table.Number(row, column, isLevel: true))];

        return new(table.Path, Values, remedy);
    }
}

/// <summary>The one or two columns that make a value, recognized by their units and names.</summary>
internal sealed partial record ValueColumns(int First, Part Kind, int Second = -1, double RadiansPerUnit = 0)
{
    public bool HasPhase => Second >= 0 || Kind == Part.Complex;

    public static bool IsValue(Heading heading) => PartOf(heading) != Part.None;

    public static bool IsSize(Part part) => part >= Part.Decibels;

    public static Part PartOf(Heading heading) =>
        true switch
        {
            _ when heading.Has("complex") && !heading.Has("re", "real", "im", "imag") => Part.Complex,
            _ when heading.Has("real", "i") || (heading.Has("re") && !heading.IsDecibels) => Part.Real,
            _ when heading.Has("im", "imag", "imaginary", "q") => Part.Imaginary,
            _ when IsPhase(heading) => Part.Phase,
            _ when heading.IsDecibels => heading.IsLoss ? Part.Loss : Part.Decibels,
            _ when heading.IsLoss => Part.None,
            _ when UnitWords.LinearKind(heading) is not Part.None and var kind => kind,
            _ => NamedSize(heading),
        };

    public static string? ParameterOf(Heading heading) =>
        Parameter().Match(heading.Text) is { Success: true } match ? $"S{match.Groups["to"]}{match.Groups["from"]}" : null;

    /// <summary>Whether it names this S-parameter, or none.</summary>
    public static bool IsOf(Heading heading, string parameter) =>
        ParameterOf(heading) is not { } own || own[1..] == string.Concat(parameter.Where(char.IsDigit));

    /// <summary>The name with spaces in place of its S-parameter, whose digits are no number.</summary>
    public static string WithoutParameter(string name) => Parameter().Replace(name, match => new(' ', match.Length));

    /// <summary>Such as "levels in dB".</summary>
    public static string Describe(Part size) =>
        size switch
        {
            Part.Decibels => "levels in dB",
            Part.Loss => "losses in dB, which are negated",
            Part.Power => "linear powers",
            _ => "linear magnitudes",
        };

    /// <summary>The value among some columns. Of several S-parameters the wanted one is taken; other columns are ignored.</summary>
    public static ValueColumns Choose(List<(int Index, Heading Item)> all, string parameter, ValueSource source, Notes notes)
    {
        var columns = all.FindAll(column => IsOf(column.Item, parameter) && !column.Item.Has("noise", "snr", "temperature", "temp"));
        List<(int Index, Heading Item)> Of(Func<Part, bool> isWanted) => columns.FindAll(column => isWanted(PartOf(column.Item)));
        (int Index, Heading Item)? Only(Part wanted) => OneOf(Of(part => part == wanted), source, notes);

        if (Only(Part.Complex) is { } complex)
        {
            return new(complex.Index, Part.Complex);
        }

        if (Of(part => part == Part.Imaginary).Count > 0 && Only(Part.Real) is { } real && Only(Part.Imaginary) is { } imaginary)
        {
            return new(real.Index, Part.Real, imaginary.Index);
        }

        var sizes = Of(IsSize);
        var likeliest = Likeliest(sizes, source).GroupBy(column => PartOf(column.Item)).MinBy(kind => kind.Key);
        if (OneOf(likeliest?.ToList() ?? [], source, notes) is not var (index, heading))
        {
            var remedy = OtherParameter(all, parameter) ?? source.Remedy();
            var half = Of(part => part != Part.None) is [var only, ..] ? $": '{only.Item.Text}' is only a half of one" : "";
            throw InputFiles.Error(source.Path, $"no values of {parameter} were found{half}. {remedy}");
        }

        Explain(heading, source, index, isChosen: sizes.Count > 1, notes);
        if (Only(Part.Phase) is not { } phase)
        {
            return new(index, PartOf(heading));
        }

        var degrees = AxisUnits.OfPhases(() => source.Values(phase.Index), phase.Item, source.Path, notes, source.Remedy);
        return new(index, PartOf(heading), phase.Index, double.DegreesToRadians(degrees));
    }

    public Complex Combine(double first, double second) =>
        Kind == Part.Real ? new(first, second) : ToAmplitude(first) * Complex.FromPolarCoordinates(1, second * RadiansPerUnit);

    public Complex Read(Table table, Row row)
    {
        var value =
            Kind == Part.Complex
                ? table.ComplexNumber(row, First)
                : Combine(table.Number(row, First, isLevel: Kind == Part.Decibels), HasPhase ? table.Number(row, Second) : 0);
        return Complex.IsFinite(value)
            ? value
            : throw InputFiles.Error(table.Path, row.Line, $"'{row[First]}' cannot be one of the {Describe(Kind)}. Correct it.");
    }

    private static bool IsPhase(Heading heading) =>
        heading.IsPhase
        || (heading.Degrees is not null && heading.Words.Length == 1)
        || ((heading.Degrees is not null || heading.Has("ang", "angle")) && IsTrace(heading) && !heading.IsDecibels);

    private static bool IsTrace(Heading heading) => heading.Has("trc") || ParameterOf(heading) is not null;

    private static Part NamedSize(Heading heading) =>
        heading.Has("mag", "magnitude", "abs", "amp", "amplitude", "linmag", "mlin") || heading.Text is ['|', .., '|'] ? Part.Magnitude
        : heading.Has("power", "pow", "pdp", "padp") ? Part.Power
        : Part.None;

    private static string? OtherParameter(List<(int Index, Heading Item)> all, string parameter) =>
        all.Where(column => IsValue(column.Item) && !IsOf(column.Item, parameter))
            .Select(column => ParameterOf(column.Item)!)
            .Distinct()
            .OrderBy(other => other[1] == other[2])
            .ToList()
            is [_, ..] others
            ? $"It has {string.Join(", ", others)}; choose one, as in --parameter {others[0]}."
            : null;

    /// <summary>The likeliest of columns of one kind. Copies of it are not in the way.</summary>
    private static (int Index, Heading Item)? OneOf(List<(int Index, Heading Item)> columns, ValueSource source, Notes notes)
    {
        var rivals = Likeliest(columns, source);
        foreach (var other in rivals.Skip(1))
        {
            if (!source.Values(other.Index).SequenceEqual(source.Values(rivals[0].Index)))
            {
                throw InputFiles.Error(
                    source.Path,
                    $"'{rivals[0].Item.Text}' and '{other.Item.Text}' could both be the scan. {source.Remedy()}"
                );
            }

            notes.Assume($"'{other.Item.Text}' repeats '{rivals[0].Item.Text}'.");
        }

        return rivals.Count > 0 ? rivals[0] : null;
    }

    // A table may also log its settings, such as the Tx's power, the horn's gain or a supply's volts, and a row index named i.
    private static List<(int Index, Heading Item)> Likeliest(List<(int Index, Heading Item)> rivals, ValueSource source) =>
        rivals
            .Prefer(column => ParameterOf(column.Item) is not null)
            .Prefer(column => !column.Item.Has("tx", "lo", "source", "supply", "bias", "antenna", "horn", "dbi", "dbd", "return"))
            .Prefer(column => UnitWords.LinearKind(column.Item) == Part.None || NamedSize(column.Item) != Part.None)
            .Prefer(column => column.Item.Words is not ["i"])
            .Prefer(column => source.Values(column.Index).Distinct().Skip(1).Any());

    private static void Explain(Heading size, ValueSource source, int index, bool isChosen, Notes notes)
    {
        var kind = PartOf(size);
        UnitWords.RequireKnownLevel(size, source.Path);
        if (kind == Part.Magnitude && NamedSize(size) == Part.Power && size.Words[^1] == "v")
        {
            throw InputFiles.Error(source.Path, $"'{size.Text}' could be a power or a magnitude in volts. {source.Remedy()}");
        }

        if (kind != Part.Decibels && source.Values(index).Min() is < 0 and var least)
        {
            throw InputFiles.Error(
                source.Path,
                $"'{size.Text}' is named as {Describe(kind)}, but has the value {least}. Levels in dB are named mag_db. {source.Remedy()}"
            );
        }

        if (isChosen || kind != Part.Decibels)
        {
            notes.Assume($"The values are those of '{size.Text}', taken as {Describe(kind)}.");
        }

        if (UnitWords.IsAbsolute(size))
        {
            notes.Assume($"'{size.Text}' is an absolute level, and is read as a gain. Give what was sent, in that unit, as --gain-offset.");
        }
    }

    [GeneratedRegex(@"(?:(?<![A-Za-z])[Ss]|(?<=[a-z])S)(?:[\[(]?(?<to>[1-9]),(?<from>[1-9])[\])]?|_?(?<to>[1-9])(?<from>[1-9]))(?![0-9])")]
    private static partial Regex Parameter();

    private double ToAmplitude(double value) =>
        Kind switch
        {
            Part.Decibels => new Decibels(value).Amplitude,
            Part.Loss => value >= 0 ? new Decibels(-value).Amplitude : double.NaN,
            Part.Power => Math.Sqrt(value),
            _ => value >= 0 ? value : double.NaN,
        };
}
