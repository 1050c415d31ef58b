using Hornscan.DssSynth;
using Hornscan.RayTracer;

namespace Hornscan.Formats;

/// <summary>What the user has said of a pattern file.</summary>
/// <param name="PeakGain">Rescales the table.</param>
/// <param name="FrequencyHz">The centre of the band, which chooses among several frequencies.</param>
/// <param name="Cut">One of <see cref="FarField.Cuts"/>.</param>
/// <param name="IsTilted">Whether the horn tilts, so that the file is used whole.</param>
internal sealed record PatternRequest(Decibels? PeakGain, double? FrequencyHz, string? Cut, bool IsTilted = false)
{
    public const string Sphere = "sphere";

    public double BandwidthHz { get; init; }

    /// <summary>That of the paths, if it is known.</summary>
    public Polarization? Polarization { get; init; }

    /// <summary>What each column or array holds, with commas between.</summary>
    public string? Columns { get; init; }

    /// <summary>What the names of this horn's options or keys start with, such as "--tx-" or "antenna.".</summary>
    public string Prefix { get; init; } = "--";

    public bool IsFromLibrary { get; init; }

    public bool IsWhole => IsTilted || (Cut is not null && Cut.StartsWith(Sphere, StringComparison.Ordinal));

    /// <summary>The plane of a 3-D pattern that is to lie level, if the cut names one.</summary>
    public string? Plane => Cut is null or Sphere ? null : Cut[^2..];

    /// <summary>Whether measured gains are divided by it, as with the options of estimate.</summary>
    public bool IsForMeasurement => HasOptions && !IsFromLibrary;

    private bool HasOptions => Prefix.StartsWith('-');

    /// <summary>A key of the horn as the user writes it, in a study or as an option.</summary>
    public string Spell(string key) => Prefix + (HasOptions ? key.Replace("_dbi", "", StringComparison.Ordinal).Replace('_', '-') : key);

    /// <summary>The same with a list for its value.</summary>
    public string Spell(string key, List<string> words) =>
        HasOptions ? $"{Spell(key)} {string.Join(',', words)}" : $"{Spell(key)} = [\"{string.Join("\", \"", words)}\"]";
}

/// <summary>What a pattern file holds, in any format.</summary>
internal interface IPatternSource
{
    /// <summary>The level cut, with its angles counter-clockwise from boresight.</summary>
    List<(double Degrees, double Db)> Cut(PatternRequest request, Notes notes);

    /// <summary>The pattern in two angles; null if the file has only one cut.</summary>
    AntennaPattern? Whole(PatternRequest request, Notes notes);
}
