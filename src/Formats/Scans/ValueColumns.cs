using System.Numerics;

namespace Hornscan.Formats;

/// <summary>What one column or matrix holds.</summary>
internal enum Part
{
    None,
    Real,
    Imaginary,
    Phase,
    Decibels,
    Magnitude,
    Power,
}

/// <summary>The one or two columns that make a value, recognized by their names.</summary>
internal sealed record ValueColumns(int First, Part Kind, int Second = -1, double RadiansPerUnit = 0)
{
    public bool HasPhase => Second >= 0;

    public static Part PartOf(Heading heading) =>
        heading.Has("re", "real", "i") ? Part.Real
        : heading.Has("im", "imag", "imaginary", "q") ? Part.Imaginary
        : heading.Has("phase", "arg", "ph")
        || (heading.Degrees is not null && !heading.IsAzimuth && !heading.IsElevation)
        || (ParameterOf(heading) is not null && heading.Has("ang", "angle"))
            ? Part.Phase
        : heading.IsDecibels ? Part.Decibels
        : heading.Has("mag", "magnitude", "abs", "amp", "amplitude") ? Part.Magnitude
        : heading.Has("power", "pow", "pdp", "padp") ? Part.Power
        : Part.None;

    public static Complex ToAmplitude(Part kind, double value) =>
        kind switch
        {
            Part.Decibels => new Decibels(value).Amplitude,
            Part.Power => Math.Sqrt(value),
            _ => value >= 0 ? value : double.NaN,
        };

    /// <summary>The value among some columns. Of several S-parameters the wanted one is taken; other columns are ignored.</summary>
    /// <param name="columns">Each with its index.</param>
    /// <param name="parameter">Such as S21.</param>
    /// <param name="path">For messages.</param>
    /// <param name="largest">The largest size of a column's values, which tells degrees from radians.</param>
    public static ValueColumns Choose(List<(int Index, Heading Item)> columns, string parameter, string path, Func<int, double> largest)
    {
        columns = columns.FindAll(column => PartOf(column.Item) != Part.None && !column.Item.Has("noise", "snr", "temperature", "temp"));
        var named = columns.FindAll(column =>
            ParameterOf(column.Item) is { } name && name.Equals(parameter, StringComparison.OrdinalIgnoreCase)
        );
        var parts = (named.Count > 0 ? named : columns.FindAll(column => ParameterOf(column.Item) is null)).ToLookup(column =>
            PartOf(column.Item)
        );
        (int Index, Heading Item)? Only(Part part) =>
            parts[part].ToList() switch
            {
                [] => null,
                [var only] => only,
                var several => throw InputFiles.Error(
                    path,
                    $"'{several[0].Item.Text}' and '{several[1].Item.Text}' could both be the scan. "
                        + $"Remove one, or put {parameter} in the right one's name."
                ),
            };

        if (Only(Part.Real) is { } real && Only(Part.Imaginary) is { } imaginary)
        {
            return new(real.Index, Part.Real, imaginary.Index);
        }

        var kind =
            parts.Contains(Part.Decibels) ? Part.Decibels
            : parts.Contains(Part.Magnitude) ? Part.Magnitude
            : Part.Power;
        var size = Only(kind)
            ?? throw InputFiles.Error(
                path,
                $"no values of {parameter} were found. Name the columns re and im, or mag_db and "
                    + $"phase_deg; --parameter chooses another S-parameter."
            );
        return Only(Part.Phase) is not { } phase
            ? new(size.Index, kind)
            : new(
                size.Index,
                kind,
                phase.Index,
                double.DegreesToRadians(
                    phase.Item.Degrees
                        ?? (
                            largest(phase.Index) is > 6.3 and <= 360.001 ? 1
                            : largest(phase.Index) is > 3 and <= 6.3 ? 180 / Math.PI
                            : throw InputFiles.Error(
                                path,
                                $"'{phase.Item.Text}' could be in degrees or radians. Name it phase_deg or phase_rad."
                            )
                        )
                )
            );
    }

    public Complex Combine(double first, double second) =>
        Kind == Part.Real ? new(first, second) : ToAmplitude(Kind, first) * Complex.FromPolarCoordinates(1, second * RadiansPerUnit);

    public Complex Read(Table table, Row row)
    {
        var value = Combine(table.Number(row, First, isLevel: Kind == Part.Decibels), HasPhase ? table.Number(row, Second) : 0);
        return Complex.IsFinite(value)
            ? value
            : throw InputFiles.Error(
                table.Path,
                row.Line,
                $"'{row[First]}' is not a linear magnitude or power. If the column is in dB, put _db in its name."
            );
    }

    private static string? ParameterOf(Heading heading) =>
        Array.Find(heading.Words, word => word is ['s', >= '1' and <= '9', >= '1' and <= '9']);
}
