using System.Numerics;

namespace Hornscan.Formats;

/// <summary>Lays the arrays of a MAT, HDF5 or NumPy file out as columns, with a row for each value of the pattern.</summary>
internal static class ArrayColumns
{
    private const int MostColumns = 16;

    public static List<PatternColumn> Read(string path, List<NumericArray> arrays, PatternRequest request, Notes notes)
    {
        arrays = arrays.FindAll(array => array.Real.Length > 1);
        if (arrays.Count == 0)
        {
            throw InputFiles.Error(path, $"it has no array of numbers. Save the pattern as the vectors angle_deg and gain_db.");
        }

        var largest = arrays.MaxBy(array => array.Real.Length)!;
        var isAlone = arrays.Count(array => array.Shape.Contains(largest.Shape.Max())) == 1;
        if (isAlone && largest is { Shape.Length: 2, IsComplex: false } && largest.Shape.Min() <= MostColumns)
        {
            return OfMatrix(path, largest, request, notes);
        }

        var option = new ColumnOption(path, request);
        var named = option.Apply(arrays.ConvertAll(array => Column(path, array, [.. Flat(array)])));
        var all = arrays.Zip(named, (array, column) => (Array: array, Column: column)).ToList();

        // Where a file has several cuts, each is a structure or a group with axes of its own.
        List<(NumericArray Array, PatternColumn Column)> Beside(NumericArray level) =>
            all.FindAll(other => Fits(other.Array, level) && (other.Array.Group == level.Group || !Rivals(other.Column, level)));
        bool Rivals(PatternColumn column, NumericArray level) =>
            !IsLevel(column) && all.Exists(own => own.Array.Group == level.Group && own.Column.Role == column.Role);

        var leads = all.FindAll(one =>
            (IsLevel(one.Column) || one.Column.Role == ColumnRole.Unknown)
            && Beside(one.Array).Exists(other => other.Column is { Role: ColumnRole.Angle, Varies: true })
        );
        if (leads.Count == 0)
        {
            throw option.Refusal(named, $"it has no array of gains with an array of azimuths as long as one of its sides.");
        }

        var best = PatternLevels.Best(leads.ConvertAll(one => one.Column));
        if (best.Count == 0 || leads.Where(one => best.Contains(one.Column)).DistinctBy(one => one.Array.Size).Count() > 1)
        {
            throw option.Refusal(named, $"several of its arrays could be the pattern. Keep one.");
        }

        var lead = leads.Find(one => one.Column.Label == best[0].Label).Array;
        var used = Beside(lead).FindAll(one => IsAxis(one.Column) || (one.Array.Size == lead.Size && !IsElsewhere(one)));
        RequireAxes(path, lead, used.FindAll(one => IsAxis(one.Column)).ConvertAll(one => one.Array));
        var axes = used.Where(one => IsAxis(one.Column) && one.Column.Varies).Select(one => $"'{one.Array.Name}'");
        notes.Assume(
            $"In {Path.GetFileName(path)}, '{lead.Name}' ({lead.Size}) is taken as the pattern against {string.Join(" and ", axes)}."
        );
        return all.ConvertAll(one =>
            used.Contains(one)
                ? Column(path, one.Array, [.. Spread(one.Array, lead)]) with { Name = one.Column.Name }
                : one.Column with { Name = new(ColumnList.Skipped) }
        );

        bool IsElsewhere((NumericArray Array, PatternColumn Column) one) => IsLevel(one.Column) && !leads.Contains(one);
    }

    /// <summary>A lone matrix is a table with no header, which runs along its longer side.</summary>
    private static List<PatternColumn> OfMatrix(string path, NumericArray matrix, PatternRequest request, Notes notes)
    {
        var along = matrix.Shape[0] >= matrix.Shape[1] ? 0 : 1;
        var word = along == 0 ? "column" : "row";
        var columns = matrix
            .Starts(along)
            .Select(start => Column(path, matrix, matrix.Line(start, along)))
            .Select((column, i) => column with { Label = Invariant($"{word} {i + 1} of {matrix.Name}"), Name = new("") })
            .ToList();
        if (columns is [var angles, var levels] && request.Columns is null)
        {
            notes.Assume($"The two {word}s of '{matrix.Name}' in {Path.GetFileName(path)} are taken as angles and levels.");
            var name = new PatternName(matrix.Heading.Text);
            return [angles with { Name = new("angle") }, name.Role == ColumnRole.Level ? levels with { Name = name } : levels];
        }

        return new ColumnOption(path, request).Apply(columns);
    }

    private static void RequireAxes(string path, NumericArray lead, List<NumericArray> axes)
    {
        var vectors = axes.FindAll(axis => axis.Size != lead.Size);
        if (vectors.Find(vector => lead.Shape.Count(length => length == vector.Shape[0]) > 1) is { } either)
        {
            throw InputFiles.Error(
                path,
                $"'{lead.Name}' is {lead.Size}, so '{either.Name}' could run along either side. Save each axis at that size too, as "
                    + $"meshgrid gives it."
            );
        }

        if (vectors.Count == axes.Count && lead.Shape.Except(vectors.Select(vector => vector.Shape[0])).ToList() is [var bare, ..])
        {
            throw InputFiles.Error(
                path,
                $"'{lead.Name}' is {lead.Size}, and no axis has {bare} values. Save one cut of it, or add that axis as el_deg, phi_deg or "
                    + $"frequency_hz."
            );
        }
    }

    private static PatternColumn Column(string path, NumericArray array, Complex[] values)
    {
        var name = new PatternName(array.Heading.Text);
        var real = Array.ConvertAll(values, value => value.Real);
        return new(array.Name, name, Array.Exists(values, value => value != values[0]), Finite)
        {
            Imaginary = array.IsComplex ? Array.ConvertAll(values, value => value.Imaginary) : null,
        };

        double[] Finite(bool isLevel) =>
            Array.FindIndex(values, value => !IsSound(value.Real, isLevel) || !double.IsFinite(value.Imaginary)) is >= 0 and var bad
                ? throw InputFiles.Error(path, $"value {bad + 1} of '{array.Name}' is not finite. Correct it, or remove that angle.")
                : real;

        static bool IsSound(double value, bool isLevel) => double.IsFinite(value) || (isLevel && double.IsNegativeInfinity(value));
    }

    private static bool IsLevel(PatternColumn column) => column.Role is ColumnRole.Level or ColumnRole.Real or ColumnRole.Imaginary;

    private static bool IsAxis(PatternColumn column) => column.Role is ColumnRole.Angle or ColumnRole.Elevation or ColumnRole.Frequency;

    private static bool Fits(NumericArray array, NumericArray lead) =>
        array.Size == lead.Size || (array.Shape is [var length] && lead.Shape.Contains(length));

    /// <summary>With the last dimension running fastest.</summary>
    private static IEnumerable<Complex> Flat(NumericArray array) =>
        array.Starts(array.Shape.Length - 1).SelectMany(start => array.Line(start, array.Shape.Length - 1));

    /// <summary>A value for each of the lead's, in the order of <see cref="Flat"/>.</summary>
    private static IEnumerable<Complex> Spread(NumericArray array, NumericArray lead)
    {
        if (array.Size == lead.Size)
        {
            return Flat(array);
        }

        var vector = Flat(array).ToList();
        var stride = lead.Shape[(Array.IndexOf(lead.Shape, vector.Count) + 1)..].Aggregate(1, (product, length) => product * length);
        return Enumerable.Range(0, lead.Real.Length).Select(i => vector[i / stride % vector.Count]);
    }
}
