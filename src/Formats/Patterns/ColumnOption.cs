namespace Hornscan.Formats;

/// <summary>The option by which the user says what a pattern's columns or arrays hold, and the refusals that offer it.</summary>
/// <param name="path">The file.</param>
/// <param name="request">What the user has said.</param>
internal sealed class ColumnOption(string path, PatternRequest request)
{
    private const string Names =
        "The names are angle_deg or angle_rad, el_deg, theta_deg with phi_deg, frequency_ghz, gain_db, gain_linear, amplitude_linear, "
        + "loss_db, s21_db, power_dbm, power_w, field_v, re with im, phase_deg, and _ for what is not used.";

    /// <summary>The columns under the user's names, if any are given.</summary>
    public List<PatternColumn> Apply(List<PatternColumn> columns)
    {
        if (request.Columns?.Split(',', StringSplitOptions.TrimEntries) is not { } given)
        {
            return columns;
        }

        var option = request.Spell("pattern_columns");
        if (Array.Find(given, name => name != ColumnList.Rest && new PatternName(name).Role == ColumnRole.Unknown) is { } unknown)
        {
            throw Refusal(columns, $"'{TextDecoder.Excerpt(unknown)}' in {option} is no known name.");
        }

        return ColumnList.Fit(given, columns.Count) is { } names
            ? [.. columns.Zip(names, (column, name) => column with { Name = new(name) })]
            : throw Refusal(columns, $"{option} has {given.Length} names for its {columns.Count} columns.");
    }

    /// <summary>The problem, then the option with each name that can be told, and ? for the others.</summary>
    public InvalidInputException Refusal(List<PatternColumn> columns, InvariantText problem)
    {
        var names = ColumnList.Shortened(Suggest(columns));
        var listed = TextDecoder.Listed(columns.Select(column => $"'{TextDecoder.Excerpt(column.Label)}'"));
        return InputFiles.Error(
            path,
            $"{problem} It holds {listed}. Say what each is with `{request.Spell("pattern_columns", names)}`, after checking this guess"
                + $"{(names.Contains(ColumnList.Unknown) ? " and filling in the ?" : "")}. {Names}"
        );
    }

    private static List<string> Suggest(List<PatternColumn> columns)
    {
        var varying = columns.FindAll(column => column.Varies);
        var unknown = varying.FindAll(column => column.Role == ColumnRole.Unknown);
        var angles = varying.FindAll(column => column.Role == ColumnRole.Angle);
        var phi = angles.Count > 1 ? angles.Find(column => column.Name.IsPhi) : null;
        var angle = angles.Where(column => column != phi).MaxBy(column => column.Values().Distinct().Count())
            ?? First(ColumnRole.Elevation)
            ?? unknown.Where(column => IsOrdered(column.Values())).MinBy(column => column.Values() is [0, 1, ..] or [1, 2, ..]);
        var level = PatternLevels.Best(columns).FirstOrDefault();
        var hasParts = level is not null && level.Role == ColumnRole.Real;
        level ??= unknown.Find(column => !IsOrdered(column.Values()));
        return columns.ConvertAll(column =>
            column switch
            {
                _ when column == phi => $"phi_{Turn(column)}",
                _ when column == angle => $"{(phi is null ? "angle" : "theta")}_{Turn(column)}",
                _ when column == First(ColumnRole.Elevation) => $"el_{Turn(column)}",
                _ when column == First(ColumnRole.Frequency) =>
                    $"frequency_{AxisUnits.FrequencyUnit(column.Values(), column.Name.Heading)}",
                _ when hasParts && column == First(ColumnRole.Real) => "re",
                _ when hasParts && column == First(ColumnRole.Imaginary) => "im",
                _ when column == level => PatternLevels.UnitOf(column)?.ColumnName ?? ColumnList.Unknown,
                _ => ColumnList.Skipped,
            }
        );

        PatternColumn? First(ColumnRole role) => varying.Find(column => column.Role == role);
        static string Turn(PatternColumn column) => AxisUnits.AngleUnit(column.Values(), column.Name.Heading);
    }

    private static bool IsOrdered(double[] values) =>
        values.SequenceEqual(values.Order()) || values.SequenceEqual(values.OrderDescending());
}
