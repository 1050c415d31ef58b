namespace Hornscan.Reports;

/// <summary>A table for people, which the terminal and the reports both show.</summary>
/// <param name="Headers">One for each column.</param>
/// <param name="Rows">Plain text.</param>
/// <param name="TextColumns">How many columns, from the left, hold words rather than numbers.</param>
/// <param name="ClosingTextColumns">The same from the right.</param>
internal sealed record TextTable(
    IReadOnlyList<string> Headers,
    IReadOnlyList<IReadOnlyList<string>> Rows,
    int TextColumns = 1,
    int ClosingTextColumns = 0
)
{
    public bool IsText(int column) => column < TextColumns || column >= Headers.Count - ClosingTextColumns;
}
