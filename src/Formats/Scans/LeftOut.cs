namespace Hornscan.Formats;

/// <summary>Names the files and sheets that are not read.</summary>
internal static class LeftOut
{
    private const int MostNamed = 6;

    public static void Warn(List<string> paths, string cause, Notes notes)
    {
        if (paths.Count > 0)
        {
            notes.Warn($"Left out, as {cause}: {TextDecoder.Listed(paths, MostNamed)}.");
        }
    }

    /// <summary>For what is left out on purpose, or is plainly no measurement.</summary>
    public static void Mention(List<string> paths, string cause, Notes notes)
    {
        if (paths.Count > 0)
        {
            notes.Assume($"Left out, as {cause}: {TextDecoder.Listed(paths, MostNamed)}.");
        }
    }
}
