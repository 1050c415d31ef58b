using System.Text.RegularExpressions;
using Hornscan.Evaluation;

namespace Hornscan.Formats;

/// <summary>Finds each position's row in the table of distances.</summary>
internal static partial class PlaceNames
{
    /// <summary>A row, or null, for each position. Whatever lacks its other half is named.</summary>
    /// <exception cref="InvalidInputException">No position has a distance, or two have the same name.</exception>
    public static Place?[] Match(string file, List<Place> rows, List<string> positions, Notes notes)
    {
        var repeated = positions.CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key);
        if (repeated.Intersect(rows.Select(row => row.Name)).FirstOrDefault() is { } twice)
        {
            throw InputFiles.Error(file, $"two scans are named {twice}, so its distance could be either's. Rename or remove one.");
        }

        var places = Paired(rows, positions);
        if (places.All(place => place is null))
        {
            places = Shortenings(positions).Select(names => Paired(rows, names)).MaxBy(paired => paired.OfType<Place>().Count()) ?? places;
            if (Array.FindIndex(places, place => place is not null) is >= 0 and var first)
            {
                notes.Assume($"In {Path.GetFileName(file)}, '{places[first]!.Name}' is taken for {positions[first]}, and so on.");
            }
        }

        var unplaced = positions.Where((_, i) => places[i]?.DistanceM is null).ToList();
        var unused = rows.Except(places).Select(row => row!.Name).ToList();
        if (unplaced.Count == positions.Count)
        {
            var others = unused.Count > 0 ? $" It names {Listed(unused)}." : "";
            throw InputFiles.Error(
                file,
                $"it gives no distance to any of the positions {Listed(positions)}.{others} A position is its file's or folder's name, "
                    + $"with no extension."
            );
        }

        var tellsSight = rows.Exists(row => row.HasSight is not null);
        var unsaid = positions.Where((_, i) => places[i] is { DistanceM: not null, HasSight: null }).ToList();
        Warn(unplaced, "gives no distance for these positions, which are left out of the campaign's fits");
        Warn(unused, "has rows for these positions, of which there is no scan");
        Warn(tellsSight ? unsaid : [], "leaves los empty for these positions, which count only under all");
        return places;

        void Warn(List<string> names, string problem) =>
            notes.WarnAll(names.Count > 0 ? [$"{Path.GetFileName(file)} {problem}: {Listed(names)}."] : []);
    }

    private static Place?[] Paired(List<Place> rows, List<string> positions)
    {
        var places = positions.ConvertAll(name => rows.Find(row => row.Name == name)).ToArray();
        var spare = rows.Except(places).OfType<Place>().ToLookup(row => Plain(row.Name));
        var waiting = Enumerable.Range(0, places.Length).Where(i => places[i] is null).ToLookup(i => Plain(positions[i]));
        foreach (var alike in waiting.Where(alike => alike.Count() == 1 && spare[alike.Key].Count() == 1))
        {
            places[alike.Single()] = spare[alike.Key].Single();
        }

        return places;
    }

    /// <summary>The names less some of the start and the end that they all share, as 1 and 2 of pos1 and pos2. No number is cut.</summary>
    private static IEnumerable<List<string>> Shortenings(List<string> names)
    {
        if (names.Count < 2 || names.Distinct().Count() < names.Count)
        {
            return [];
        }

        IEnumerable<int> Cuts(Func<string, int, char> at) =>
            Enumerable
                .Range(0, names.Min(name => name.Length))
                .TakeWhile(cut => cut == 0 || names.TrueForAll(name => at(name, cut - 1) == at(names[0], cut - 1)))
                .Where(cut => cut == 0 || !char.IsDigit(at(names[0], cut - 1)));

        return from start in Cuts((name, i) => name[i])
               from end in Cuts((name, i) => name[^(i + 1)])
               where names.TrueForAll(name => name.Length > start + end)
               select names.ConvertAll(name => name[start..^end]);
    }

    private static string Listed(List<string> names) => TextDecoder.Listed(names.Select(TextDecoder.Excerpt), most: 30);

    // People change the case and add the extension, and spreadsheets drop a number's leading zeros.
    private static string Plain(string name) => Incidental().Replace(name.Normalize().ToLowerInvariant(), "");

    [GeneratedRegex(@"(?<![\d.])0+(?=\d)|\.[a-z][a-z\d]{1,4}$|[/\\]$")]
    private static partial Regex Incidental();
}
