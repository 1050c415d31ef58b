namespace Hornscan.Formats;

/// <summary>The units of an axis or a phase: as its name says or, where only one reading is sensible, as its values show.</summary>
internal static class AxisUnits
{
    private const double Radian = 180 / Math.PI;
    private const double Turn = 6.3;
    private const double LeastHertz = 1e8;
    private const double MostGigahertz = 1200;

    public static double[] ToDegrees(double[] values, Heading heading, string path, Notes notes, string name = "angle")
    {
        var (largest, span) = (values.Max(Math.Abs), values.Max() - values.Min());
        (double, string)? guess =
            largest > Turn || values.All(double.IsInteger) ? (1, "degrees")
            : span is > 5.5 and < Turn && values.Length > 13 ? (Radian, "radians")
            : null;
        var range = Invariant($"{values.Min():G4} to {values.Max():G4}");
        var doubt = $", {range}, could be degrees or radians. Name them {name}_deg or {name}_rad.";
        var factor = heading.Degrees ?? Guessed(guess, heading, "angles", "degrees", doubt, path, notes);
        return largest * factor <= 1080
            ? Array.ConvertAll(values, value => value * factor)
            : throw InputFiles.Error(path, $"an angle of {largest * factor:G6}° is more than three turns. Check the column and its unit.");
    }

    public static double[] ToHertz(double[] values, Heading heading, string path, Notes notes)
    {
        var largest = values.Max(Math.Abs);
        (double, string)? guess = largest >= LeastHertz ? (1, "Hz") : largest < MostGigahertz ? (1e9, "GHz") : null;
        var doubt = Invariant($" up to {largest:G6} could be in Hz, kHz or MHz. Name them with their unit, such as frequency_mhz.");
        var factor = heading.Hertz ?? Guessed(guess, heading, "frequencies", "Hz", doubt, path, notes);
        return factor != 1e9 || largest < 1e4
            ? Array.ConvertAll(values, value => value * factor)
            : throw InputFiles.Error(path, $"{largest:G6} GHz is no radio frequency. Check the unit, and the decimal marks.");
    }

    public static double[] ToSeconds(double[] values, Heading heading, string path, Notes notes)
    {
        const string Doubt = " could be in ns, µs or samples. Name them with their unit, such as delay_ns, or give --delay-step.";
        (double, string)? guess = values.Max(Math.Abs) < 1e-3 ? (1, "seconds") : null;
        var factor = heading.Seconds ?? Guessed(guess, heading, "delays", "ns", Doubt, path, notes);
        return Array.ConvertAll(values, value => value * factor);
    }

    /// <summary>Degrees in the unit of some phases. With no unit, they must fill half a turn and stay within one.</summary>
    public static double OfPhases(Func<double[]> values, Heading heading, string path, Notes notes, Func<string> remedy)
    {
        if (heading.Degrees is { } named)
        {
            return named;
        }

        (double, string)? guess = values().Max(Math.Abs) switch
        {
            > Turn and <= 360.001 => (1, "degrees"),
            > 3 and <= Turn => (Radian, "radians"),
            _ => null,
        };
        var doubt = guess is null ? $" of '{heading.Text}' could be phase_deg or phase_rad. {remedy()}" : "";
        return Guessed(guess, heading, "phases", "degrees", doubt, path, notes);
    }

    /// <summary>The likelier of deg and rad, for a name that is proposed to the user.</summary>
    public static string AngleUnit(double[] values, Heading heading) =>
        (heading.Degrees ?? (values.All(value => Math.Abs(value) <= Turn) ? Radian : 1)) > 1 ? "rad" : "deg";

    /// <summary>The same for frequencies.</summary>
    public static string FrequencyUnit(double[] values, Heading heading) =>
        Array.Find(heading.Words, word => word.EndsWith("hz", StringComparison.Ordinal))
        ?? (values.Any(value => value >= LeastHertz) ? "hz" : values.Any(value => value >= MostGigahertz) ? "mhz" : "ghz");

    private static double Guessed((double, string)? guess, Heading name, string what, string usual, string doubt, string path, Notes notes)
    {
        UnitWords.RequireNoOther(name, path, usual);
        var (factor, unit) = guess ?? throw InputFiles.Error(path, $"the {what}{doubt}");
        notes.Assume($"The {what} in {Path.GetFileName(path)} name no unit, and are taken as {unit} from their range.");
        return factor;
    }
}
