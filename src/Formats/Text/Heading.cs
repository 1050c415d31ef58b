using System.Text;

namespace Hornscan.Formats;

/// <summary>A column's or variable's name as lower-case words: "Frequency (GHz)", "freq_ghz" and "freqGHz" all hold "ghz".</summary>
internal sealed class Heading
{
    private static readonly string[] Units = ["dBi", "dBd", "dBm", "dB", "THz", "GHz", "MHz", "kHz", "Hz"];
    private static readonly string[] Endings = ["dbi", "dbd", "dbm", "db", "thz", "ghz", "mhz", "khz", "hz", "deg"];

    public Heading(string text)
    {
        // East Asian keyboards type full-width brackets and letters.
        Text = text = string.Concat(text.Select(letter => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter));
        var spaced = new StringBuilder();
        text = text.Replace("°", " deg ", StringComparison.Ordinal).Replace('µ', 'u').Replace('μ', 'u');
        for (var i = 0; i < text.Length; i++)
        {
            if (Array.Find(Units, unit => text.AsSpan(i).StartsWith(unit, StringComparison.Ordinal)) is { } unit)
            {
                spaced.Append(' ').Append(unit).Append(' ');
                i += unit.Length - 1;
                continue;
            }

            var startsWord =
                i > 0 && ((char.IsUpper(text[i]) && char.IsLower(text[i - 1])) || (char.IsLetter(text[i]) && char.IsDigit(text[i - 1])));
            spaced.Append(startsWord ? " " : "").Append(char.IsLetterOrDigit(text[i]) ? text[i] : ' ');
        }

        Words = [.. TextDecoder.Words(spaced.ToString().ToLowerInvariant()).SelectMany(WithoutGlue)];
    }

    public string Text { get; }

    public string[] Words { get; }

    public bool IsDecibels =>
        Has("db", "dbi", "dbic", "dbd", "dbm", "dbw", "dbv", "dbmv", "dbuv", "dbfs", "dbc", "logmag", "mlog")
        || (Has("log") && Has("mag", "magnitude"));

    public bool IsLoss => Has("loss", "losses", "pathloss", "pl", "il", "attenuation", "atten", "att");

    public bool IsPhase => Has("phase", "phases", "arg", "ph", "pha", "phs");

    /// <summary>Hertz in its unit, if it names one.</summary>
    public double? Hertz => Unit(("thz", 1e12), ("ghz", 1e9), ("mhz", 1e6), ("khz", 1e3), ("hz", 1));

    public double? Seconds => Unit(("ps", 1e-12), ("ns", 1e-9), ("us", 1e-6), ("ms", 1e-3), ("s", 1), ("sec", 1), ("seconds", 1));

    public double? Degrees =>
        Has("deg", "degs", "degree", "degrees") ? 1
        : Has("rad", "rads", "radian", "radians") ? 180 / Math.PI
        : null;

    public double? Metres => Unit(("mm", 1e-3), ("cm", 1e-2), ("m", 1), ("in", 0.0254), ("inch", 0.0254), ("ft", 0.3048), ("feet", 0.3048));

    public bool IsElevation => Has("el", "elev", "elevation", "elevations", "tilt");

    public bool IsAzimuth =>
        !IsElevation
        && Has("az", "azi", "azim", "azimuth", "azimuths", "angle", "angles", "ang", "phi", "theta", "aoa", "direction", "directions");

    public bool IsFrequency => Has("f", "freq", "freqs", "frequency", "frequencies") || (Hertz is not null && Words.Length == 1);

    public bool IsDelay => Has("delay", "delays", "tau", "taus", "toa") || Has("time", "t");

    public bool Has(params ReadOnlySpan<string> words) => Words.AsSpan().ContainsAny(words);

    // As in freqhz and MAGDB. One letter before a unit is its prefix.
    private static string[] WithoutGlue(string word) =>
        Array.Find(Endings, unit => word.EndsWith(unit, StringComparison.Ordinal)) is { } unit && word.Length > unit.Length + 1
            ? [word[..^unit.Length], unit]
            : [word];

    private double? Unit(params ReadOnlySpan<(string Word, double Factor)> units)
    {
        foreach (var (word, factor) in units)
        {
            if (Has(word))
            {
                return factor;
            }
        }

        return null;
    }
}
