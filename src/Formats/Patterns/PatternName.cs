using System.Globalization;
using System.Text.RegularExpressions;

namespace Hornscan.Formats;

internal enum ColumnRole
{
    Unknown,
    Unused,
    Angle,
    Elevation,
    Frequency,
    Level,
    Phase,
    Real,
    Imaginary,
}

/// <summary>What the name of a pattern's column or array says that it holds.</summary>
internal sealed partial class PatternName
{
    private const string Number = @"(?<number>[+-]?[0-9]+([.p][0-9]+)?(e[+-]?[0-9]+)?)";

    public PatternName(string text)
    {
        var isLevel = LevelUnit.IsNamed(new(text));
        var rest = FixedAngle().Replace(text, match =>
        {
            if (!isLevel && !match.Value.Contains('=', StringComparison.Ordinal))
            {
                return match.Value;
            }

            Settings[$"{match.Groups["axis"].Value.ToLowerInvariant()}_deg"] = Value(match);
            return "";
        });
        rest = FixedFrequency().Replace(rest, match =>
        {
            Settings["frequency_hz"] = Value(match) * new Heading(match.Groups["unit"].Value.ToLowerInvariant()).Hertz ?? 1;
            return "";
        });
        Heading = new(rest.Replace("()", "", StringComparison.Ordinal).TrimEnd(' ', '-', '_', ','));
        Role = text == ColumnList.Skipped ? ColumnRole.Unused : RoleOf(Heading);
        Role = Role == ColumnRole.Unknown && Settings.Count > 0 ? ColumnRole.Level : Role;
    }

    /// <summary>Without its settings.</summary>
    public Heading Heading { get; }

    public ColumnRole Role { get; }

    /// <summary>The frequency and the angles that the name fixes, as in "Gain Freq='28GHz' Phi='90deg'", by their columns' names.</summary>
    public SortedDictionary<string, double> Settings { get; } = new(StringComparer.Ordinal);

    public bool IsTheta => Heading.Has("theta", "thetas", "θ", "etheta");

    public bool IsPhi => Heading.Has("phi", "phis", "φ", "ϕ", "ephi");

    private static double Value(Match match) =>
        double.Parse(match.Groups["number"].Value.ToLowerInvariant().Replace('p', '.').Replace('_', '.'), CultureInfo.InvariantCulture);

    private static ColumnRole RoleOf(Heading name)
    {
        var isLevel = LevelUnit.IsNamed(name);

        // As in "S21 (deg)", but not in "gain_90deg".
        var isLevelsAngle = (isLevel || LevelUnit.IsReading(name)) && name.Degrees is not null && !name.Words.Any(w => w.All(char.IsDigit));
        return name switch
        {
            { IsDecibels: true } => ColumnRole.Level,
            _ when name.IsPhase || isLevelsAngle => ColumnRole.Phase,
            _ when name.Has("re", "real") && !LevelUnit.IsGain(name) => ColumnRole.Real,
            _ when name.Has("im", "imag", "imaginary") => ColumnRole.Imaginary,
            _ when isLevel => ColumnRole.Level,
            _ when name.IsElevation || name.Has("els") => ColumnRole.Elevation,
            { IsAzimuth: true } or { Degrees: not null } => ColumnRole.Angle,
            _ when name.Has("azs", "thetas", "phis", "θ", "φ", "ϕ") => ColumnRole.Angle,
            _ when LevelUnit.IsHinted(name) => ColumnRole.Level,
            { IsFrequency: true } when !name.Text.Contains('=', StringComparison.Ordinal) => ColumnRole.Frequency,
            _ => ColumnRole.Unknown,
        };
    }

    [GeneratedRegex(
        @"(?<![a-z])(?<axis>theta|phi|el)(evation)?\s*[=_]?\s*'?(?>" + Number + @")(?!\s*[kmgt]?hz)\s*(deg[a-z]*|°)?'?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex FixedAngle();

    [GeneratedRegex(
        @"(\bf(req[a-z]*)?\s*[=_]?\s*'?|(?<![\p{L}\d.]))(?<number>[0-9]+([.p_][0-9]+)?(e[+-]?[0-9]+)?)[ _]?(?<unit>[kmgt]?hz)'?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex FixedFrequency();
}
