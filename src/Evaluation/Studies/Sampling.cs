namespace Hornscan.Evaluation;

/// <summary>Thins out a long list of positions.</summary>
internal static class Sampling
{
    /// <summary>Every index or, of too many, some at a stride that no grid's rows are likely to share.</summary>
    public static IEnumerable<int> Indices(int count, int most) =>
        count <= most ? Enumerable.Range(0, count) : Enumerable.Range(0, most).Select(i => (int)(i * 0.6180339887498949 % 1 * count));
}
