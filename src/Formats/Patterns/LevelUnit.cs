using System.Text.RegularExpressions;

namespace Hornscan.Formats;

/// <summary>What the size of a pattern's levels says of the horn's gain.</summary>
internal enum LevelKind
{
    Gain,

    /// <summary>A ratio that its name does not explain, which may be a gain.</summary>
    Unstated,

    /// <summary>A ratio that is no gain, such as S21.</summary>
    Relative,

    /// <summary>A field strength or a power.</summary>
    Absolute,
}

/// <summary>What a pattern's levels are, as their name and unit say. Every format goes by this one rule.</summary>
/// <param name="Name">As the file has it.</param>
/// <param name="Kind">Whether they are gains.</param>
/// <param name="DbPerDecade">10 for a power, 20 for an amplitude, and 0 for levels that are in dB.</param>
/// <param name="OffsetDb">To dBi.</param>
/// <param name="IsLoss">Whether they grow as the gain falls.</param>
internal sealed partial record LevelUnit(string Name, LevelKind Kind, double DbPerDecade, double OffsetDb = 0, bool IsLoss = false)
{
    /// <summary>A pattern that peaks this near to 0 dB has been normalized.</summary>
    public const double NormalizedDb = 0.05;

    private const double LeastGainDb = -10;
    private const double MostGainDb = 70;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>The name that says the same in a list of columns.</summary>
    public string ColumnName =>
        (DbPerDecade, Kind) switch
        {
            (0, _) when IsLoss => "loss_db",
            (0, LevelKind.Absolute) => "power_dbm",
            (0, LevelKind.Relative) => "s21_db",
            (0, LevelKind.Unstated) => "level_db",
            (0, _) => OffsetDb == 0 ? "gain_db" : "gain_dbd",
            (10, LevelKind.Absolute or LevelKind.Relative) => "power_w",
            (10, _) => IsLoss ? "loss_linear" : "gain_linear",
            (_, LevelKind.Absolute or LevelKind.Relative) => "field_v",
            _ => "amplitude_linear",
        };

    public static bool IsNamed(Heading heading) =>
        heading.IsDecibels
        || heading.Has("gain", "gains", "directivity", "power", "magnitude", "mag", "level", "linear", "lin", "field")
        || heading.Has("amplitude", "amplitudes", "amp", "amps", "attenuation", "loss")
        || FieldName().IsMatch(heading.Text);

    /// <summary>Whether a name suggests a level, where it is nothing else.</summary>
    public static bool IsHinted(Heading heading) =>
        IsReading(heading)
        || heading.Has("pattern", "co", "copol")
        || UnitWords.DecibelReference(heading) is not null
        || Physical(heading, least: 0) != Part.None;

    public static bool IsGain(Heading heading) => GainName().IsMatch(heading.Text);

    public static bool IsReading(Heading heading) =>
        heading.Has("s21", "s12", "rssi", "rss", "rsrp", "snr", "eirp", "erp", "received", "receive", "prx", "voltage");

    /// <summary>Null if the unit is not known, or if the values could be on two scales. <see cref="Doubt"/> says which.</summary>
    public static LevelUnit? Of(Heading heading, double least, double most)
    {
        if (UnitWords.UnknownLevel(heading) is not null)
        {
            return null;
        }

        var (reference, physical) = (UnitWords.DecibelReference(heading), Physical(heading, least));
        var isPhysical = physical != Part.None;
        var isField = (heading.Has("field") && !heading.Has("far")) || FieldName().IsMatch(heading.Text);
        var kind = reference switch
        {
            ['i' or 'd', ..] => LevelKind.Gain,
            "c" or "r" or "fs" => LevelKind.Relative,
            _ when UnitWords.IsAbsolute(heading) || isPhysical => LevelKind.Absolute,
            _ when IsGain(heading) || heading.Words is ["amplitude", "linear"] => LevelKind.Gain,
            _ => isField || IsReading(heading) || heading.Text.Contains("a.u", StringComparison.Ordinal)
                ? LevelKind.Relative
                : LevelKind.Unstated,
        };

        // Some files write their losses as negative gains, and some shorten "E-plane" to "E-pl".
        var isLoss = heading.IsLoss && most > 0 && !(heading.Has("pl") && heading.Has("gain", "e", "h"));
        var unit = new LevelUnit(heading.Text, kind, 0, reference == "d" ? MsiPattern.DipoleGainDb : 0, isLoss);
        var isSize = heading.Has("amplitude", "amplitudes", "amp", "amps", "magnitude", "mag", "field", "voltage");
        var isLinear = isPhysical || heading.Has("linear", "lin");
        if (reference is not null || (least < 0 && !isLinear))
        {
            return unit;
        }

        if (least < 0 || !(isLinear || SolverRatio().IsMatch(heading.Text) || ((isSize || heading.Has("power")) && most <= 1)))
        {
            return null;
        }

        // A gain is a ratio of powers, also where a solver exports it as mag(GainTotal).
        var isAmplitude = isPhysical
            ? physical == Part.Magnitude
            : heading.Has("amplitude", "amplitudes", "amp", "amps", "voltage")
                || ((isSize || isField || heading.Has("s21", "s12")) && !IsGain(heading) && !heading.Has("power"));
        return unit with { DbPerDecade = isAmplitude ? 20 : 10 };
    }

    public static string Doubt(Heading heading) =>
        UnitWords.UnknownLevel(heading) is { } unit
            ? $"the unit '{TextDecoder.Excerpt(unit)}' of '{TextDecoder.Excerpt(heading.Text)}' is not that of a gain, a field or a power."
            : $"the values of '{TextDecoder.Excerpt(heading.Text)}' could be in dB or linear, and linear ones cannot be negative.";

    public double ToDecibels(double value) =>
        (IsLoss ? -1 : 1) * (DbPerDecade == 0 ? value + OffsetDb : DbPerDecade * Math.Log10(Math.Abs(value)));

    /// <summary>Says what is assumed of the levels. Those that give only the beam's shape are refused unless the gain is given.</summary>
    public void Check(double peakDb, string path, PatternRequest request, Notes notes)
    {
        var named = $"'{TextDecoder.Excerpt(Name)}' in {Path.GetFileName(path)}";
        if (DbPerDecade > 0)
        {
            notes.Assume($"{named} is taken as a linear {(DbPerDecade == 20 ? "amplitude" : "power")}.");
        }

        if (IsLoss)
        {
            notes.Assume($"{named} is a loss, so it is negated.");
        }

        if (request.PeakGain is not null || (Kind != LevelKind.Absolute && Math.Abs(peakDb) < NormalizedDb))
        {
            return;
        }

        var cause = Kind switch
        {
            LevelKind.Absolute => "is a field strength or a power, not a gain",
            LevelKind.Relative => "is a relative level, not a gain",
            _ => peakDb is < LeastGainDb or > MostGainDb ? Invariant($"peaks at {peakDb:0.#} dB, which is no horn's gain") : null,
        };
        if (cause is not null)
        {
            throw InputFiles.Error(
                path,
                $"'{TextDecoder.Excerpt(Name)}' {cause}, so it gives only the beam's shape. "
                    + $"Give the horn's gain in dBi with {request.Spell("gain_dbi")}."
            );
        }

        if (Kind == LevelKind.Unstated && peakDb > 0)
        {
            notes.Warn(
                $"{named} is not named as a gain, and its peak is taken as {peakDb:0.##} dBi. If that is not the horn's gain, give "
                    + $"{request.Spell("gain_dbi")}."
            );
        }
    }

    // Beside a gain, or as in amp_v with negative values, a lone V is a polarization.
    private static Part Physical(Heading heading, double least) =>
        heading.Words switch
        {
            _ when IsGain(heading) && !heading.Has("m", "m2", "cm", "cm2") => Part.None,
            _ when UnitWords.LinearKind(heading) is not Part.None and var kind => kind,
            [_, .., "w"] => Part.Power,
            [_, .., "v"] when least >= 0 => Part.Magnitude,
            _ => Part.None,
        };

    [GeneratedRegex(@"gain|directivity|\bdir(\.|total|theta|phi)|grlz", AnyCase)]
    private static partial Regex GainName();

    [GeneratedRegex(@"(?<![a-z])(r?e[ _(]?(theta|phi|total|field)|abs\(\s*[evh]\s*\)|\|e\|)", AnyCase)]
    private static partial Regex FieldName();

    // Solvers write a plain ratio with empty brackets for its unit, or as abs(...).
    [GeneratedRegex(@"\[\s*\]|\b(abs|mag)\(|w/w", AnyCase)]
    private static partial Regex SolverRatio();
}
