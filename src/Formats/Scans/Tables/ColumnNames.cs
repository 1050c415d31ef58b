using static Hornscan.Formats.ColumnList;

namespace Hornscan.Formats;

/// <summary>The names of --columns: puts them over a table, and proposes them for one that is refused.</summary>
internal static class ColumnNames
{
    private const int MostProposed = 20;

    private const string Known =
        "frequency_hz (or khz, mhz, ghz), delay_ns, angle_deg, el_deg, tx_angle_deg, tx_el_deg, position, re, im, mag_db, "
        + "path_loss_db, mag, power, phase_deg, phase_rad, complex, and _ to skip one";

    public static void RequireKnown(IReadOnlyList<string> names)
    {
        static bool IsKnown(Heading name) =>
            SweepAxes.Is(name) || ValueColumns.IsValue(name) || AngleAxes.Of(name) is not null || name.IsPosition();

        if (names.FirstOrDefault(name => name is not (Skipped or Rest) && !IsKnown(new(name))) is { } unknown)
        {
            throw new InvalidInputException($"--columns has '{TextDecoder.Excerpt(unknown)}'. Its names are {Known}.");
        }
    }

    public static Table Apply(Table table, IReadOnlyList<string> names)
    {
        RequireKnown(names);
        return Fit(names, table.Width) is { } each
            ? table.WithHeader(each)
            : throw InputFiles.Error(table.Path, $"it has {table.Width} columns, and --columns names {names.Count}. Write _ to skip one.");
    }

    /// <summary>A sentence with the option, filled in from the header where that is understood, and else from the values.</summary>
    public static string Suggest(Table table, Heading[]? headings, ScanFileOptions options)
    {
        if (table.Width > MostProposed)
        {
            return "A wide table has a column such as frequency_ghz, and names such as re_10deg or 10deg_db. "
                + "A bare matrix needs --angles, and --band or --delay-step.";
        }

        headings ??= table.HasHeader ? Array.ConvertAll(table.Above[^1].Cells, cell => new Heading(cell)) : [];
        var byName = Enumerable.Range(0, table.Width).Select(i => i < headings.Length ? ByName(headings[i], options) : null).ToList();

        // A bare "Position" or "deg" that steps like a scan is the turntable's.
        var bare = byName.FindIndex(name => name is "position" or "phase_deg");
        if (bare >= 0 && !headings[bare].IsPhase && !byName.Contains("angle_deg") && ByValues(table, bare, []) == "angle_deg")
        {
            byName[bare] = "angle_deg";
        }

        var names = new List<string>();
        foreach (var (column, own) in byName.Index())
        {
            var taken = names.Concat(byName.OfType<string>()).ToList();
            var name = own is "mag" or "power" or "path_loss_db" && Numbers(table, column).Any(value => value < 0) ? "mag_db" : own;
            name ??= ByValues(table, column, taken);
            names.Add(name != Unknown && names.Contains(name) ? Skipped : name);
        }

        var check = names.Contains(Unknown) ? "fill in each ?" : "check that it is right";
        return $"Name the columns, as in --columns {string.Join(',', Shortened(names))} ({check}; _ skips a column).";
    }

    private static string? ByName(Heading heading, ScanFileOptions options) =>
        ValueColumns.PartOf(heading) switch
        {
            _ when !ValueColumns.IsOf(heading, options.Parameter) => Skipped,
            Part.Complex => "complex",
            Part.Real => "re",
            Part.Imaginary => "im",
            Part.Phase => heading.Degrees > 1 ? "phase_rad" : "phase_deg",
            Part.Decibels => "mag_db",
            Part.Loss => "path_loss_db",
            Part.Magnitude => "mag",
            Part.Power => "power",
            _ when AngleAxes.Of(heading) is { } axis => $"{axis.Name()}_{(heading.Degrees > 1 ? "rad" : "deg")}",
            _ when SweepAxes.IsFrequency(heading) && heading.Hertz is not null => $"frequency_{AxisUnits.FrequencyUnit([], heading)}",
            _ when SweepAxes.IsDelay(heading) && heading.Seconds is not null =>
                $"delay_{Array.Find(heading.Words, word => new Heading(word).Seconds is not null)}",
            _ => heading.IsPosition() ? "position" : null,
        };

    private static string ByValues(Table table, int column, List<string> taken)
    {
        bool Has(params string[] starts) => taken.Exists(name => starts.Any(start => name.StartsWith(start, StringComparison.Ordinal)));

        var values = Numbers(table, column);
        double[] steps = [.. values.Distinct().Order()];
        if (table.IsComplex(column))
        {
            return "complex";
        }

        if (steps.Length < 2 || (steps[0] is 0 or 1 && steps.Length == values.Length && steps[^1] - steps[0] == steps.Length - 1))
        {
            return Skipped;
        }

        var step = (steps[^1] - steps[0]) / (steps.Length - 1);
        var isEven = steps.Index().All(value => Math.Abs(value.Item - steps[0] - (value.Index * step)) < 0.1 * step);
        var isAngle = 2 * steps.Length <= values.Length && steps[0] <= 0 && steps[^1] <= 360 && AngleEvidence.Doubt(steps, new("")) is null;
        var hasSize = Has("mag", "power", "path_loss");
        return true switch
        {
            _ when isAngle && !Has("angle") => "angle_deg",
            _ when isEven && steps[0] > 0 && !Has("frequency", "delay") => $"frequency_{AxisUnits.FrequencyUnit(steps, new(""))}",
            _ when isEven && steps.Length > 2 => Unknown,
            _ when Has("im", "phase", "complex") && (hasSize || Has("re", "complex")) => Skipped,
            _ when Has("re") => "im",
            _ when hasSize && steps.Max(Math.Abs) is > 3 and <= 360 => $"phase_{AxisUnits.AngleUnit(steps, new(""))}",
            _ when !hasSize && steps[^1] < 0 && steps[0] < -3 => "mag_db",
            _ when !hasSize && steps[0] < 0 && steps[^1] > 0 && steps.Max(Math.Abs) < 3 => "re",
            _ => Unknown,
        };
    }

    // A proposal must not fail on a bad cell.
    private static double[] Numbers(Table table, int column) =>
        [
            .. table
                .Rows.Select(row => Formats.Numbers.TryParse(row[column].Replace(',', '.'), out var value) ? value : double.NaN)
                .Where(double.IsFinite),
        ];
}
