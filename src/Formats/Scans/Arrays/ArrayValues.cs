using System.Numerics;

namespace Hornscan.Formats;

/// <summary>The one or two arrays of a file that make a scan's values.</summary>
/// <param name="First">The complex array, or the first real one.</param>
/// <param name="Second">The imaginary parts or the phases, where they are apart.</param>
/// <param name="Parts">How real arrays make a value.</param>
internal sealed record ArrayValues(NumericArray First, NumericArray? Second = null, ValueColumns? Parts = null)
{
    public bool HasPhase => First.IsComplex || Second is not null;

    public static ArrayValues Choose(string path, List<NumericArray> arrays, ScanFileOptions options, Notes notes)
    {
        var matrices = Candidates(arrays, options, notes);
        if (matrices is [{ IsComplex: true } complex])
        {
            return options.Values is null or ScanValues.Frequency or ScanValues.Impulse
                ? new(complex)
                : throw InputFiles.Error(path, $"'{complex.Name}' is complex, so --values can only be frequency or impulse.");
        }

        if (matrices is [var real])
        {
            var kind = KindOf(path, real, options);
            if (!ValueColumns.IsSize(kind) || (kind != Part.Decibels && real.Real.Min() < 0))
            {
                var remedy = real.Shape.Min() < 6 ? $"{ArrayTables.SuggestColumns(path, real, options)} Or give" : "Give";
                throw InputFiles.Error(
                    path,
                    $"'{real.Name}' ({real.Size}) is real, and could be in dB or linear. {remedy} "
                        + $"--values db, power or magnitude; only dB can be negative."
                );
            }

            notes.Assume($"'{real.Name}' is taken as {ValueColumns.Describe(kind)}, with no phase.");
            return new(real, null, new(0, kind));
        }

        if (
            matrices is [{ IsComplex: false } a, { IsComplex: false } b]
            && a.Shape.SequenceEqual(b.Shape)
            && matrices.Exists(part => ValueColumns.PartOf(AsPart(part)) is Part.Imaginary or Part.Phase)
        )
        {
            var source = new ValueSource(path, i => matrices[i].Real, () => "Name the two re and im, or mag_db and phase_deg.");
            var pair = ValueColumns.Choose([(0, AsPart(a)), (1, AsPart(b))], options.Parameter, source, notes);
            var (first, second) = (matrices[pair.First], pair.HasPhase ? matrices[pair.Second] : null);
            notes.Assume($"The values are made of '{first.Name}'{(second is null ? "" : $" and '{second.Name}'")}.");
            return new(first, second, pair);
        }

        throw NoChoice(path, arrays, matrices);
    }

    /// <summary>The amplitudes along one dimension.</summary>
    public Complex[] Line(int[] start, int? along)
    {
        var (line, second) = (First.Line(start, along), Second?.Line(start, along));
        for (var i = 0; Parts is not null && i < line.Length; i++)
        {
            line[i] = Parts.Combine(line[i].Real, second?[i].Real ?? 0);
        }

        return line;
    }

    // An angle that differs from value to value is no direction.
    private static Heading AsPart(NumericArray array) =>
        array.Heading.Words is ["ang" or "angle"] or ["ang" or "angle", "deg" or "rad"]
            ? new($"phase {array.Heading.Text}")
            : array.Heading;

    private static InvalidInputException NoChoice(string path, List<NumericArray> arrays, List<NumericArray> matrices)
    {
        var sizes = arrays.Where(ArrayStacks.IsUnstacked).GroupBy(array => array.Size).OrderByDescending(size => size.Count()).ToList();
        if (matrices.Count == 0 && sizes is [var usual, _, ..] && usual.Count() > sizes[1].Count())
        {
            var odd = sizes[^1].Last();
            return InputFiles.Error(
                path,
                $"'{odd.Name}' has {odd.Size} values, and '{usual.First().Name}' {usual.Key}. All sweeps need the same grid."
            );
        }

        var list = TextDecoder.Listed(arrays.Select(array => $"{array.Name} ({array.Size})"));
        var remedy = matrices is [var first, ..]
            ? $"Choose one, as in --variable '{first.Name}'."
            : "Save it as plain numbers, not as a table or an object.";
        return InputFiles.Error(
            path,
            $"one array of directions by frequencies or delays is needed, and it has "
                + $"{(arrays.Count == 0 ? "no numeric arrays" : list)}. {remedy}"
        );
    }

    private static Part KindOf(string path, NumericArray real, ScanFileOptions options)
    {
        var named = ValueColumns.PartOf(real.Heading);
        if (options.Values is null && ValueColumns.IsSize(named))
        {
            UnitWords.RequireKnownLevel(real.Heading, path);
        }

        return options.Values switch
        {
            ScanValues.Db => real.Heading.IsLoss && real.Real.Min() >= 0 ? Part.Loss : Part.Decibels,
            ScanValues.Power => Part.Power,
            ScanValues.Magnitude => Part.Magnitude,
            _ => named,
        };
    }

    private static List<NumericArray> Candidates(List<NumericArray> arrays, ScanFileOptions options, Notes notes)
    {
        var all = arrays.FindAll(array => array.Shape.Length >= 2 && array.Real.Length > 0 && array.IsCalled(options.Variable));

        // Of arrays of several ranks, those of the lowest that holds values are read, unless --axes asks for another.
        // A plain array comes before one that is joined from elements.
        var isTold = options.Values is ScanValues.Db or ScanValues.Power or ScanValues.Magnitude;
        var known = all.FindAll(array => array.IsComplex || isTold || ValueColumns.IsValue(array.Heading));
        known = known.Prefer(array => !array.IsFromElements);
        var asked = known.FindAll(array => array.Shape.Length == options.Axes?.Count);
        var rank = (asked.Count > 0 ? asked : known).Min(array => (int?)array.Shape.Length);
        var matrices = all.FindAll(array => rank is null || array.Shape.Length == rank);
        matrices = matrices
            .Prefer(matrix => known.Exists(array => array.IsFromElements == matrix.IsFromElements))
            .Prefer(matrix => matrix.IsComplex && matrix.Heading.Has(options.Parameter.ToLowerInvariant()))
            .Prefer(matrix => ValueColumns.IsOf(matrix.Heading, options.Parameter))
            .Prefer(matrix => isTold != matrix.IsComplex)
            .Prefer(matrix => known.Contains(matrix) || ValueColumns.IsValue(AsPart(matrix)));
        var others = all.Except(matrices).Select(other => $"'{other.Name}' ({other.Size})").Take(6).ToList();
        if (matrices.Count > 0 && others.Count > 0)
        {
            notes.Warn($"'{matrices[0].Name}' ({matrices[0].Size}) is read, and not {string.Join(", ", others)}. --variable chooses.");
        }

        return matrices;
    }
}
