using System.Text.RegularExpressions;

namespace Hornscan.Formats;

/// <summary>The unit of a level as its name gives it, and the units that are not known. Scans and patterns go by this one rule.</summary>
internal static partial class UnitWords
{
    private const int LongestSymbol = 6;

    // What brackets may hold besides a unit, and spellings of units that the values will confirm.
    private static readonly string[] Remarks = TextDecoder.Words(
        "lin linear log logmag u unit units a au arb ratio norm rel abs mag gain power phase angle real total avg mean max rms peak typ "
            + "raw cal meas sim e h v hh vv hv vh co pol copol cross hor horiz ver vert left right lhcp rhcp theta phi etheta ephi s rx tx "
            + "aut ieee cw ccw az el horn actual set cir ctf trace main amp average wrapped unwrapped corrected azimuth elevation "
            + "turntable º o grad grados degr dgr 度 hertz gigahertz"
    );

    private static readonly string[] Foreign = TextDecoder.Words(
        "mrad milliradians mdeg gon gradians arcmin turns revolutions cycles steps counts ticks samples bins np neper nepers percent pct"
    );

    /// <summary>What follows dB, in lower case: "i", "m", "uv" or nothing. Null for a name that is not in dB.</summary>
    public static string? DecibelReference(Heading heading) =>
        Decibel().Match(heading.Text) is { Success: true } unit ? unit.Groups["known"].Value.ToLowerInvariant()
        : heading.IsDecibels ? ""
        : null;

    /// <summary>Whether it is in dB of some power or field, as dBm and dBµV are.</summary>
    public static bool IsAbsolute(Heading heading) => DecibelReference(heading) is [.., 'm' or 'w' or 'v' or 'a'];

    /// <summary>Watts are a power and volts a magnitude. Outside brackets, a bare V is a polarization.</summary>
    public static Part LinearKind(Heading heading) =>
        LinearUnit().Match(heading.Text) switch
        {
            { Success: false } => Part.None,
            var unit => unit.Groups["power"].Success ? Part.Power : Part.Magnitude,
        };

    /// <summary>The unit of a level, if it has one that is not known.</summary>
    public static string? UnknownLevel(Heading heading)
    {
        if (heading.Has("rcs"))
        {
            return "RCS";
        }

        if (DecibelReference(heading) is null)
        {
            return LinearKind(heading) == Part.None ? Unknown(heading) : null;
        }

        var unit = Decibel().Match(heading.Text);
        return unit.Groups["other"] is { Success: true } other && !Remarks.Contains(other.Value) ? unit.Value : null;
    }

    public static void RequireKnownLevel(Heading heading, string path) => Refuse(UnknownLevel(heading), heading, path, "dB");

    /// <summary>For a name in which no unit of its quantity was found, before its values are left to tell.</summary>
    public static void RequireNoOther(Heading heading, string path, string known) => Refuse(Unknown(heading), heading, path, known);

    // A unit is one word in the last brackets. A phrase, an acronym, a function's argument and a long word after a gain are remarks.
    private static string? Unknown(Heading heading)
    {
        var bracket = Bracket().Match(ValueColumns.WithoutParameter(heading.Text));
        var text = bracket.Groups["text"].Value.Trim();
        var isRemark =
            text.Any(letter => letter == ' ' || char.IsDigit(letter))
            || (text.Length > 2 && text.All(char.IsUpper) && heading.Text.Any(char.IsLower))
            || bracket.Groups["function"].Success
            || (text.Length > LongestSymbol && heading.Has("gain") && bracket.Value[0] == '(')
            || new Heading(text).Words.All(IsRemark);
        return text.Contains('%') || heading.Text.EndsWith('%') ? "%"
            : isRemark ? Array.Find(heading.Words, Foreign.Contains)
            : TextDecoder.Excerpt(text);
    }

    // A long word goes by its start, as normalized and measured do.
    private static bool IsRemark(string word) =>
        Remarks.Contains(word)
        || (word.Length > LongestSymbol && Remarks.Any(start => start.Length > 2 && word.StartsWith(start, StringComparison.Ordinal)));

    private static void Refuse(string? unit, Heading heading, string path, string known)
    {
        if (unit is not null)
        {
            var name = TextDecoder.Excerpt(heading.Text);
            throw InputFiles.Error(path, $"the unit '{unit}' of '{name}' is not known. Convert it to {known}, and name it so.");
        }
    }

    // dB as a word of its own, or joined on as in gainDb, with what it refers to.
    [GeneratedRegex(
        @"((?<!\p{L})(?i:db)|dB|(?<=\p{Ll})D[Bb]|(?i:db(?=[imd]?$)))"
            + @"((?<known>(?i:i[cl]?|[dcrm]|fs|[uµμmk]?(va|[vwa])))(?!\p{L})|(?<other>\p{Ll}{1,3}|K|Hz|SM)(?![\p{L}\d]))?"
    )]
    private static partial Regex Decibel();

    // For each metre or square metre, anywhere in the name; or else at its end.
    [GeneratedRegex(
        @"(?<![a-z])[pnuµμmk]?(?:(?:(?<power>va|w)|v|a)\s*(?:/|_per_)\s*|v_)c?m(?![a-z])"
            + @"|(?:[\[(/]\s*|[ _](?=[pnuµμmk]|watt|volt))(?:[pnuµμmk]|milli|micro)?"
            + @"(?:(?<power>w|watts?|v\^?[2²])|(?:v|volts?)(?:rms)?)\s*(?:[\])]|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex LinearUnit();

    [GeneratedRegex(
        @"(?:(?<function>\b(?:abs|mag|re|im)\()|[\[(])(?<text>[^\[\]()]*)[\])][^\[\]()]*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Bracket();
}
