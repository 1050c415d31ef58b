using System.Text;
using System.Text.Unicode;

namespace Hornscan.Formats;

/// <summary>Turns the bytes of a text file, however it was saved, into text with plain line ends.</summary>
internal static class TextDecoder
{
    public static string Decode(string path, ReadOnlySpan<byte> bytes)
    {
        var text = Glance(bytes);
        if (bytes.StartsWith("PK\x03\x04"u8) || bytes.StartsWith((ReadOnlySpan<byte>)[0xD0, 0xCF, 0x11, 0xE0]))
        {
            throw InputFiles.Error(path, $"this is a spreadsheet or an archive, not text. Save it as CSV, or unpack it.");
        }

        return text.Contains('\0', StringComparison.Ordinal)
            ? throw InputFiles.Error(path, $"this is not a text file, or it is damaged.")
            : text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>The text of any bytes, unchecked, to tell a file's kind by.</summary>
    public static string Glance(ReadOnlySpan<byte> bytes) => EncodingOf(bytes).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\0', '\x1A');

    /// <summary>Whether the file is in some one-byte code page. Its digits are then certain, and its other letters are not.</summary>
    public static bool IsLegacy(ReadOnlySpan<byte> bytes) => EncodingOf(bytes).Equals(Encoding.Latin1);

    /// <summary>Each line that is not blank, trimmed, with its number.</summary>
    public static IEnumerable<(int Number, string Text)> Lines(string text)
    {
        using var reader = new StringReader(text);
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (line.Trim() is { Length: > 0 } trimmed)
            {
                yield return (number, trimmed);
            }
        }
    }

    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A piece of a user's file that is short enough for a message.</summary>
    public static string Excerpt(string text) => text.Length <= 60 ? text : text[..57] + "...";

    /// <summary>As many names as a message can hold, and the number of the others.</summary>
    public static string Listed(IEnumerable<string> names, int most = 12) =>
        string.Join(", ", names.Take(most)) + (names.Count() - most is > 0 and var more ? Invariant($" and {more} more") : "");

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
}
