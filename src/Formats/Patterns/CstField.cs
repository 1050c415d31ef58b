using System.Numerics;
using System.Text.RegularExpressions;

namespace Hornscan.Formats;

/// <summary>Reads CST's text export. Its columns are θ, φ and the total, then the size and the phase of two components.</summary>
internal static partial class CstField
{
    public static bool IsHeader(string line) => Header().IsMatch(line);

    public static FarField Read(string path, string text, PatternRequest request, Notes notes)
    {
        var lines = TextDecoder.Lines(text).SkipWhile(line => !IsHeader(line.Text)).ToList();
        var header = Header().Match(lines[0].Text);
        var columns = lines[0].Text.Count(character => character == '[');
        var components = string.Join(' ', header.Groups["component"].Captures.Select(name => name.Value.ToLowerInvariant()));
        var hasField = components is "theta phi" or "cross copol" or "copol cross";
        var rows = lines
            .Skip(1)
            .Where(line => !line.Text.StartsWith("--", StringComparison.Ordinal) && line.Text[0] != '#')
            .Select(line => FieldLines.Values(path, line, columns))
            .ToList();
        if (rows.Count == 0)
        {
            throw InputFiles.Error(path, $"no numbers follow its header. The file may have been cut short.");
        }

        var total = new Heading(string.Join(' ', TextDecoder.Words(header.Groups["total"].Value)));
        var unit = LevelUnit.Of(total, rows.Min(row => row[2]), rows.Max(row => row[2]))
            ?? throw InputFiles.Error(path, lines[0].Number, $"{LevelUnit.Doubt(total)} Export the gain in dBi.");
        var samples = rows.ConvertAll(Sample);
        var peak = samples.Max(sample => sample.Db);

        // Stored studies and library calls may leave out the gain of a field for each metre. It is then normalized, with a warning.
        if (total.Text.Contains('/', StringComparison.Ordinal) && !request.IsForMeasurement)
        {
            samples = samples.ConvertAll(sample => sample with { Db = sample.Db - peak });
        }
        else
        {
            unit.Check(peak, path, request, notes);
        }

        return new(path, [new(0, new(samples))], isSpherical: components == "theta phi");

        FarFieldSample Sample(double[] values)
        {
            var sample = new FarFieldSample(values[0], values[1], unit.ToDecibels(values[2]));
            return hasField ? sample with { First = Component(values[3], values[4]), Second = Component(values[5], values[6]) } : sample;
        }

        Complex Component(double size, double phaseDeg) =>
            Complex.FromPolarCoordinates(new Decibels(unit.ToDecibels(size)).Amplitude, double.DegreesToRadians(phaseDeg));
    }

    [GeneratedRegex(
        @"^\s*Theta\s*\[deg[^\]]*\]\s+Phi\s*\[deg[^\]]*\]\s+(?<total>Abs\([^)]*\)\s*\[[^\]]*\])"
            + @"(\s*Abs\(\s*(?<component>\w+)\s*\)\s*\[[^\]]*\]\s*Phase\([^)]*\)\s*\[deg[^\]]*\])*",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Header();
}
