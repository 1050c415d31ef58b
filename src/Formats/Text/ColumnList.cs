namespace Hornscan.Formats;

/// <summary>The list by which the user names the columns of a scan or a pattern.</summary>
internal static class ColumnList
{
    public const string Skipped = "_";
    public const string Unknown = "?";
    public const string Rest = "...";

    /// <summary>A name for each column; null if the list has too many or too few.</summary>
    public static List<string>? Fit(IReadOnlyList<string> given, int count)
    {
        var skipped = Enumerable.Repeat(Skipped, Math.Max(0, count + 1 - given.Count));
        List<string> names = given is [.., Rest] ? [.. given.SkipLast(1), .. skipped] : [.. given];
        return names.Count == count ? names : null;
    }

    public static List<string> Shortened(List<string> names) =>
        names.FindLastIndex(name => name != Skipped) + 1 is var used && names.Count - used > 4 ? [.. names[..used], Rest] : names;
}
