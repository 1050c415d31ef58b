using Hornscan.RayTracer;

namespace Hornscan.Formats;

/// <summary>Recognizes ITU materials in the names that modellers give.</summary>
internal static class MaterialNames
{
    private static readonly (string Itu, string Words)[] Synonyms =
    [
        ("plasterboard", "gypsum drywall sheetrock plaster gyprock"),
        ("wood", "wooden timber oak pine walnut birch maple beech teak parquet hardwood"),
        ("metal", "steel iron aluminium aluminum chrome brass copper"),
        ("concrete", "cement beton"),
        ("brick", "bricks brickwork"),
        ("glass", "glazing"),
        ("chipboard", "particleboard mdf"),
        ("ceiling_board", "ceilingtile ceilingtiles"),
        ("floorboard", "floorboards"),
        ("carpet_tile", "carpet"),
        ("vinyl_tile", "vinyl linoleum"),
        ("asphalt_concrete", "asphalt"),
        ("clear_acrylic", "acrylic plexiglass"),
    ];

    private static readonly Dictionary<string, string> ByWord = ItuTable
        .Names.Select(name => (Word: name.Replace("_", "", StringComparison.Ordinal), Itu: name))
        .Concat(Synonyms.SelectMany(entry => entry.Words.Split(' ').Select(word => (Word: word, entry.Itu))))
        .ToDictionary();

    /// <summary>
    /// The material that the name's first known words stand for, or null. Only whole words count, so "Environment" is not iron.
    /// </summary>
    public static Material? Recognize(string name)
    {
        var words = Array
            .ConvertAll(new Heading(name).Words, word => word.TrimEnd("0123456789".ToCharArray()))
            .Where(word => word.Length > 0)
            .ToArray();
        var matches =
            from start in Enumerable.Range(0, words.Length)
            from length in (int[])[3, 2, 1]
            where start + length <= words.Length
            select ByWord.GetValueOrDefault(string.Concat(words[start..(start + length)]));

        // "Window_Frame" is not glass.
        return (matches.FirstOrDefault(match => match is not null) ?? (words is ["window" or "windows"] ? "glass" : null)) is { } itu
            ? Material.Itu(itu)
            : null;
    }
}
