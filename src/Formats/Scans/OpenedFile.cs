namespace Hornscan.Formats;

/// <summary>A file of measurements as tables or as arrays. Whatever its format, the same rules then say what those hold.</summary>
/// <param name="Path">The file.</param>
/// <param name="Text">Null for a binary file.</param>
/// <param name="Sheets">Its tables: one, or a workbook's sheets, or a CITIfile's packages.</param>
/// <param name="Arrays">Where it has no tables and is not Touchstone.</param>
/// <param name="Options">Those that are still to be heeded.</param>
internal sealed record OpenedFile(string Path, string? Text, List<SweepSource> Sheets, List<NumericArray> Arrays, ScanFileOptions Options)
{
    public bool IsTouchstone => Text is not null && Sheets.Count == 0;

    public static bool IsArray(string path) => MatrixScan.Extensions.Contains(ExtensionOf(path));

    public static bool IsWorkbook(string path) => ExtensionOf(path) is ".xlsx" or ".xlsm" or ".xlsb" or ".xls";

    /// <summary>Some programs give text the extension .xls.</summary>
    public static bool IsWorkbook(string path, byte[] bytes) =>
        IsWorkbook(path) && bytes is [(byte)'P', (byte)'K', ..] or [0xD0, 0xCF, ..] or [0x09, 0 or 2 or 4 or 8, ..];

    /// <param name="path">The file.</param>
    /// <param name="bytes">Its content.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="sample">Picks some lines of a table, where only its kind is asked.</param>
    public static OpenedFile Open(string path, byte[] bytes, ScanFileOptions options, Func<string, string>? sample = null)
    {
        if (IsArray(path))
        {
            var arrays = ArrayTables.WithColumns(path, MatrixScan.ReadArrays(path, bytes), options).ConvertAll(ArrayStacks.AsAxis);
            arrays = arrays.ConvertAll(array => ArrayStacks.AtParameter(array, arrays, options));
            options = options.Columns is null ? options : options with { Columns = null, Variable = null };
            var table = ArrayTables.From(path, arrays, options);
            return new(path, null, table is null ? [] : [Sheet("", table)], arrays, options);
        }

        if (IsWorkbook(path, bytes))
        {
            return new(path, null, Chosen(path, SheetsOf(path, bytes, sample), options), [], options);
        }

        var text = TextDecoder.Decode(path, bytes);
        List<SweepSource> sheets =
            TouchstoneReader.IsTouchstone(path) || TouchstoneReader.HasOptionLine(text) ? []
            : CitiReader.IsCiti(text) ? CitiReader.Read(path, text).ConvertAll(package => Sheet(package.Name, package.Table))
            : [Sheet("", new(path, sample?.Invoke(text) ?? text))];
        return new(path, text, Chosen(path, sheets, options), [], options);
    }

    /// <summary>The only one of the sheets that hold the most. The others are named.</summary>
    public ScanTable OnlyTable(Notes notes)
    {
        if (Sheets is [var only])
        {
            return ScanTable.Find(only.Table!, Options);
        }

        var best = Sheets.GroupBy(sheet => FileKinds.Of(sheet.Table!, Options)).MaxBy(kind => kind.Key)!.ToList();
        LeftOut.Warn([.. Sheets.Except(best).Select(sheet => sheet.Path)], $"'{best[0].Name}' is read", notes);
        return best.Count == 1
            ? ScanTable.Find(best[0].Table!, Options)
            : throw InputFiles.Error(Path, $"it has the tables {Listed(best)}. Choose one, as in --variable '{best[0].Name}'.");
    }

    private static string ExtensionOf(string path) => System.IO.Path.GetExtension(path).ToLowerInvariant();

    private static SweepSource Sheet(string name, Table table) => new(table.Path, name) { Table = table };

    private static string Listed(List<SweepSource> sheets) => TextDecoder.Listed(sheets.Select(sheet => $"'{sheet.Name}'"));

    private static List<SweepSource> SheetsOf(string path, byte[] bytes, Func<string, string>? sample)
    {
        var sheets = new List<SweepSource>();
        foreach (var (name, text) in Workbook.Read(path, bytes))
        {
            if (Table.TryRead($"{path}, sheet '{name}'", sample?.Invoke(text) ?? text) is { } table)
            {
                sheets.Add(Sheet(name, table));
            }
        }

        return sheets.Count > 0 ? sheets : throw InputFiles.Error(path, $"no sheet of it holds a table of numbers.");
    }

    private static List<SweepSource> Chosen(string path, List<SweepSource> sheets, ScanFileOptions options)
    {
        if (options.Variable is not { } name || sheets.Count < 2)
        {
            return sheets;
        }

        return sheets.FindAll(sheet => sheet.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is [var first, ..]
            ? [first]
            : throw InputFiles.Error(path, $"it has no table '{name}' for --variable, only {Listed(sheets)}.");
    }
}
