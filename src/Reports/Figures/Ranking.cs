namespace Hornscan.Reports;

/// <summary>Picks what a figure has room for. LINQ's sort is compiled anew for each kind of struct, which a short run notices.</summary>
internal static class Ranking
{
    /// <summary>The largest first, and equal ones in their order.</summary>
    public static T[] Largest<T>(IReadOnlyList<T> items, Func<T, double> size, int most)
    {
        var order = LargestAt(items.Count, i => size(items[i]), most);
        var largest = new T[order.Length];
        for (var i = 0; i < order.Length; i++)
        {
            largest[i] = items[order[i]];
        }

        return largest;
    }

    /// <summary>The same as indices.</summary>
    public static int[] LargestAt(int count, Func<int, double> size, int most) =>
        [.. Enumerable.Range(0, count).OrderByDescending(size).Take(most)];
}
