namespace Hornscan.Formats;

/// <summary>Finds what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The known name that the fewest edits reach. Leaving off an ending, such as a unit, counts for little.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        typed = TextDecoder.Excerpt(typed).ToLowerInvariant();
        return known.MinBy(name =>
            Edits(typed, name.ToLowerInvariant()) * (name.Contains(typed, StringComparison.OrdinalIgnoreCase) ? 0.2 : 1)
        );
    }

    private static int Edits(string from, string to)
    {
        int[] costs = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (var character in from)
        {
            var diagonal = costs[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                (diagonal, costs[j]) = (
                    costs[j],
                    Math.Min(Math.Min(costs[j], costs[j - 1]) + 1, diagonal + (character == to[j - 1] ? 0 : 1))
                );
            }
        }

        return costs[^1];
    }
}
