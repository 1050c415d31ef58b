using System.Runtime.CompilerServices;

namespace Hornscan.Haed;

/// <summary>For one scan's few items, often nearly in order. The library's sort runs unoptimized for much of a short run.</summary>
internal static class ShortSort
{
    private const int MostInserted = 128;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort<T>(Span<T> items, Comparison<T> order)
    {
        if (items.Length > MostInserted)
        {
            items.Sort(order);
            return;
        }

        for (var next = 1; next < items.Length; next++)
        {
            var (item, place) = (items[next], next);
            for (; place > 0 && order(items[place - 1], item) > 0; place--)
            {
                items[place] = items[place - 1];
            }

            items[place] = item;
        }
    }
}
