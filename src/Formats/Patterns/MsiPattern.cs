namespace Hornscan.Formats;

/// <summary>Reads the horizontal cut of an MSI/Planet file: losses from the peak, at compass bearings, which run clockwise.</summary>
internal static class MsiPattern
{
    public const double DipoleGainDb = 2.15;

    public static bool StartsSection(string line) => TextDecoder.Words(line.ToUpperInvariant()) is ["HORIZONTAL", _];

    public static List<(double Degrees, double Db)> Read(string path, string text)
    {
        var lines = TextDecoder.Lines(text).ToList();
        var start = lines.FindIndex(line => StartsSection(line.Text));
        if (start < 0)
        {
            throw InputFiles.Error(path, $"it has no line 'HORIZONTAL 360', which starts the pattern of an MSI file.");
        }

        var count = Numbers.Finite(TextDecoder.Words(lines[start].Text)[1], path, lines[start].Number);
        var rows = lines
            .Skip(start + 1)
            .Where(line => line.Text[0] != '#')
            .TakeWhile(line => !char.IsLetter(line.Text[0]))
            .Select(line =>
                Numbers.FiniteWords(line.Text, path, line.Number) is [var bearing, var loss]
                    ? (Bearing: bearing, Loss: loss)
                    : throw InputFiles.Error(path, line.Number, $"a line of the pattern needs an angle and a loss.")
            )
            .ToList();
        if (rows.Count != count || count == 0)
        {
            throw InputFiles.Error(
                path,
                lines[start].Number,
                $"{count} values are announced, but {rows.Count} follow. The file may have been cut short."
            );
        }

        // Some makers write the losses as negative gains.
        var (gain, sign) = (PeakGain(path, lines), rows.TrueForAll(row => row.Loss <= 0) ? 1 : -1);
        return rows.ConvertAll(row => (-row.Bearing, gain + (sign * row.Loss)));
    }

    // The format's unit is dBd unless it says dBi.
    private static double PeakGain(string path, List<(int Number, string Text)> lines)
    {
        if (lines.Find(line => TextDecoder.Words(line.Text.ToUpperInvariant()) is ["GAIN", _, ..]) is not (var number, { } text))
        {
            return 0;
        }

        var value = Numbers.Finite(TextDecoder.Words(text)[1].ToUpperInvariant().TrimEnd('D', 'B', 'I'), path, number);
        return text.Contains("dBi", StringComparison.OrdinalIgnoreCase) ? value : value + DipoleGainDb;
    }
}
