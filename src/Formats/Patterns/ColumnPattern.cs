using System.Numerics;

namespace Hornscan.Formats;

/// <summary>Makes a pattern of named columns, whether they come from a table or from arrays.</summary>
internal sealed class ColumnPattern(string path, List<PatternColumn> columns, PatternRequest request, Notes notes)
{
    private const int LeastAngles = 5;

    private readonly ColumnOption option = new(path, request);

    // With one row for each value of the pattern.
    private List<PatternColumn> tidy = [];

    public IPatternSource Read()
    {
        var levels = PatternLevels.Best(columns);
        if (levels.Count == 0 || !columns.Exists(column => column is { Role: ColumnRole.Angle, Varies: true }))
        {
            throw Refusal($"nothing in it is named as {(levels.Count == 0 ? "a gain" : "an angle in azimuth that varies")}.");
        }

        var units = levels.ConvertAll(level => PatternLevels.UnitOf(level) ?? throw Refusal($"{LevelUnit.Doubt(level.Name.Heading)}"));
        var decibels = levels.Zip(units, PatternLevels.Decibels).ToList();
        var isSeries = IsSeries(levels);
        tidy = isSeries ? Stack(levels, decibels[0].Length) : columns;
        var angles = Varying(ColumnRole.Angle);
        var (theta, phi) = (angles.Find(angle => angle.Name.IsTheta), angles.Find(angle => angle.Name.IsPhi));
        var isSphere = angles.Count == 2 && theta is not null && phi is not null && theta != phi;
        if (angles.Count > 1 && !isSphere)
        {
            throw Refusal($"it has {angles.Count} columns of angles that vary. Keep one, or two that span the sphere.");
        }

        var (first, second) = (levels.FindIndex(level => level.Name.IsTheta), levels.FindIndex(level => level.Name.IsPhi));
        var isVector = isSphere && !isSeries && levels.Count == 2 && first + second == 1;
        if (levels.Count > 1 && (!(isSeries || isVector) || units.DistinctBy(unit => unit with { Name = "" }).Count() > 1))
        {
            throw Refusal($"it has {levels.Count} columns of gains. Keep one: the cut in which the horn turns.");
        }

        double[] gains = isVector ? [.. decibels[0].Zip(decibels[1], Total)] : [.. decibels.SelectMany(level => level)];
        units[0].Check(gains.Max(), path, request, notes);
        TellChoice(levels);
        var hertz = Frequencies(gains.Length);
        if (!isSphere)
        {
            var azimuths = Unfolded(angles[0], Degrees(angles[0]), gains);
            var elevations = Elevations(azimuths, hertz);
            var phases = elevations is not null && levels is [var only] ? Phases(only, name => true) : null;
            return new HornFramePattern(path, azimuths, elevations, hertz, gains, phases);
        }

        var along = levels.Count == 1 || isVector ? Field(isVector ? first : 0, name => !isVector || name.IsTheta) : null;
        var across = isVector ? Field(second, name => name.IsPhi) : null;
        return Sphere(Degrees(theta!), Degrees(phi!), hertz, gains, isVector && across is null ? null : along, across);

        Complex[]? Field(int level, Func<PatternName, bool> isOwn) =>
            Phases(levels[level], isOwn) is { } radians ? PatternLevels.Fields(decibels[level], radians) : null;
    }

    private static double Total(double oneDb, double otherDb) => 10 * Math.Log10(new Decibels(oneDb).Power + new Decibels(otherDb).Power);

    /// <summary>Whether the levels are one quantity at several frequencies or in several planes.</summary>
    private static bool IsSeries(List<PatternColumn> levels) =>
        levels.Count > 1
        && levels.TrueForAll(level => level.Name.Settings.Keys.SequenceEqual(levels[0].Name.Settings.Keys))
        && levels.DistinctBy(level => string.Join(' ', level.Name.Settings.Values)).Count() == levels.Count;

    /// <summary>The axes of the levels laid end to end, with a column for each thing that their names fix.</summary>
    private List<PatternColumn> Stack(List<PatternColumn> levels, int rows) =>
        [
            .. columns
                .Where(column => column.Role is ColumnRole.Angle or ColumnRole.Elevation or ColumnRole.Frequency)
                .Select(column => column with { Read = _ => [.. Enumerable.Repeat(column.Values(), levels.Count).SelectMany(all => all)] }),
            .. levels[0].Name.Settings.Keys.Select(axis =>
                PatternColumn.Of(axis, [.. levels.SelectMany(level => Enumerable.Repeat(level.Name.Settings[axis], rows))])
            ),
        ];

    private void TellChoice(List<PatternColumn> levels)
    {
        var others = columns.Count(column => column is { Role: ColumnRole.Level, Varies: true } && !levels.Contains(column));
        if (others > 0 || (levels[0].Role == ColumnRole.Unknown && columns.Count > 2))
        {
            notes.Assume(
                $"'{TextDecoder.Excerpt(levels[0].Label)}' in {Path.GetFileName(path)} is taken as the pattern"
                    + $"{(others > 0 ? ", and its other levels are not used" : "")}. {request.Spell("pattern_columns")} overrules this."
            );
        }
    }

    /// <summary>A polar plot counts θ from 0° to 180° on one side of the axis, and back to 0° on the other.</summary>
    private double[] Unfolded(PatternColumn column, double[] degrees, double[] gains)
    {
        var turn = Array.IndexOf(degrees, 180);
        var isThereAndBack = column.Name.IsTheta && turn > 0 && degrees.Length - turn >= turn && degrees[0] == 0 && degrees.Min() == 0
            && degrees[..(turn + 1)].SequenceEqual(degrees[..(turn + 1)].Order())
            && degrees[turn..].SequenceEqual(degrees[turn..].OrderDescending());
        if (!isThereAndBack)
        {
            return degrees;
        }

        // A turntable that passes through the beam and comes back sees it twice.
        var peak = Array.IndexOf(gains, gains.Max());
        if (degrees[peak] is > 45 and < 135 && gains.Where((_, row) => degrees[row] == degrees[peak]).Min() > gains[peak] - 3)
        {
            return degrees;
        }

        notes.Assume($"θ in {Path.GetFileName(path)} runs to 180° and back, as in a polar plot. The way back is taken as negative angles.");
        return [.. degrees.Select((angle, row) => row > turn ? -angle : angle)];
    }

    /// <summary>Null for one cut, in which no azimuth comes three times, whatever a column of elevations reads.</summary>
    private double[]? Elevations(double[] azimuths, double[] hertz)
    {
        var isSurface = azimuths.Zip(hertz).CountBy(place => place).Any(repeats => repeats.Value > 2);
        if (!isSurface || Only(Varying(ColumnRole.Elevation), "elevations") is not { } column)
        {
            return null;
        }

        // The upright cut through boresight may go on over the top.
        var elevations = Degrees(column);
        var steepest = elevations.Select((elevation, row) => azimuths[row] == 0 ? 0 : elevation).MaxBy(Math.Abs);
        if (Math.Abs(steepest) > 90 + HornFramePattern.SameDegrees)
        {
            throw Refusal(
                $"an elevation of {steepest:0.##}° lies past 90°. Count it up from the horizon, as 90° − θ, or name the angles theta_deg "
                    + $"and phi_deg."
            );
        }

        return elevations;
    }

    /// <summary>Zeros, unless there is a pattern at each of several frequencies.</summary>
    private double[] Frequencies(int rows)
    {
        var column = Only(Varying(ColumnRole.Frequency), "frequencies");
        return column?.Values() is { } values && values.Distinct().Count() * LeastAngles <= rows
            ? Offering(() => AxisUnits.ToHertz(values, column.Name.Heading, path, notes))
            : new double[rows];
    }

    /// <summary>In radians; null where they are not given or not needed.</summary>
    private double[]? Phases(PatternColumn level, Func<PatternName, bool> isOwn)
    {
        if (!request.IsWhole)
        {
            return null;
        }

        if (level.Imaginary is { } imaginary)
        {
            return [.. imaginary.Zip(level.Values(), Math.Atan2)];
        }

        if (Only(Varying(ColumnRole.Phase).FindAll(phase => isOwn(phase.Name)), "phases") is not { } column)
        {
            return null;
        }

        var degrees = Offering(() => AxisUnits.OfPhases(column.Values, column.Name.Heading, path, notes, () => ""));
        return Array.ConvertAll(column.Values(), phase => double.DegreesToRadians(phase * degrees));
    }

    private FarField Sphere(double[] thetas, double[] phis, double[] hertz, double[] gains, Complex[]? along, Complex[]? across)
    {
        var blocks = Enumerable.Range(0, gains.Length).GroupBy(row => hertz[row]).OrderBy(block => block.Key).ToList();
        foreach (var block in blocks)
        {
            var pole = block.Where(row => Squared(thetas[row]) == 0).Select(row => gains[row]).ToList();
            if (pole.Count > 0 && pole.Max() > block.Max(row => gains[row]) - 10 && pole.Max() - pole.Min() > 6)
            {
                throw Refusal($"it has different gains at θ = 0°. Keep one polarization. If θ is an elevation, name it el_deg.");
            }
        }

        return new(
            path,
            blocks.ConvertAll(block => new FarFieldBlock(block.Key, new(() => [.. block.Select(Sample)]))),
            isSpherical: along is not null && across is not null
        );

        FarFieldSample Sample(int row) =>
            new(Squared(thetas[row]), Squared(phis[row]), gains[row], along?[row] ?? 0, along is null ? 0 : across?[row] ?? 0);

        // Rounded radians miss the planes in which the sphere is cut.
        static double Squared(double degrees) => Math.Abs(Math.IEEERemainder(degrees, 90)) < 0.04 ? 90 * Math.Round(degrees / 90) : degrees;
    }

    private List<PatternColumn> Varying(ColumnRole role) => tidy.FindAll(column => column.Role == role && column.Varies);

    private PatternColumn? Only(List<PatternColumn> found, string kind) =>
        found.Count > 1 ? throw Refusal($"it has {found.Count} columns of {kind}. Keep one.") : found.FirstOrDefault();

    private double[] Degrees(PatternColumn column)
    {
        var values = column.Values();
        return Offering(() => AxisUnits.ToDegrees(values, column.Name.Heading, path, notes));
    }

    /// <summary>Adds the option to what is said of an axis with no unit.</summary>
    private T Offering<T>(Func<T> convert)
    {
        try
        {
            return convert();
        }
        catch (InvalidInputException failure)
        {
            throw Refusal($"{failure.Message.Replace($"{path}: ", "", StringComparison.Ordinal).TrimEnd()}");
        }
    }

    private InvalidInputException Refusal(InvariantText problem) => option.Refusal(columns, problem);
}
