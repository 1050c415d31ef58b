using System.Globalization;
using System.Text.RegularExpressions;

namespace Hornscan.Formats;

/// <summary>A file that --files matches.</summary>
/// <param name="Path">The file.</param>
/// <param name="Position">Empty where the template has none.</param>
/// <param name="Angles">Those that the template has.</param>
internal sealed record MatchedFile(string Path, string Position, FileAngles Angles);

/// <summary>The paths of --files, such as pos{position}/rx_{angle}/*.csv: what they match, and what might suit a folder.</summary>
internal static partial class FileTemplate
{
    private const string Position = "position";
    private const int DeepestSuggested = 4;

    private static readonly string[] Known = [.. AngleAxes.All.Reverse().Select(axis => axis.Name()), Position];

    public static List<MatchedFile> Match(string root, string template, Func<string, List<string>> entries, Notes notes)
    {
        var parts = template.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Where(part => part != ".").ToList();
        var (found, unmatched) = (new List<MatchedFile> { new(root, "", default) }, new List<string>());
        foreach (var (depth, part) in parts.Index())
        {
            var (pattern, isLast, inside) = (PatternOf(part), depth == parts.Count - 1, new List<MatchedFile>());
            foreach (var (parent, entry) in found.SelectMany(parent => entries(parent.Path), (parent, entry) => (parent, entry)))
            {
                if (Directory.Exists(entry) != isLast && pattern.Match(Path.GetFileName(entry)) is { Success: true } match)
                {
                    var name = PositionOf(match, isLast) ?? parent.Position;
                    inside.Add(new(entry, name, FileAngles.Of(axis => AngleOf(match, axis) ?? parent.Angles[axis])));
                }
                else
                {
                    unmatched.Add(entry);
                }
            }

            found = inside;
        }

        if (parts.Count == 0 || found.Count == 0)
        {
            throw InputFiles.Error(root, $"no path inside it matches --files '{template}'. {Suggest(root, entries)}");
        }

        LeftOut.Mention(unmatched, "not matching --files", notes);
        return found;
    }

    /// <summary>A sentence with a template for the files like the model, or for the commonest. Empty if they hold no number.</summary>
    public static string Suggest(string root, Func<string, List<string>> entries, string? model = null)
    {
        IEnumerable<string> Under(string folder, int depth) =>
            entries(folder).SelectMany(entry => !Directory.Exists(entry) ? [entry] : depth > 1 ? Under(entry, depth - 1) : []);
        string NameOf(string path) => Path.GetRelativePath(root, path)[..^FileNames.ExtensionOf(path).Length].Replace('\\', '/');
        (string, string) ShapeOf(string path) => (NameField.ShapeOf(NameOf(path)), FileNames.ExtensionOf(path));

        var groups = Under(root, DeepestSuggested).ToLookup(ShapeOf);
        var paths = (model is null ? groups.MaxBy(group => group.Count()) : groups[ShapeOf(model)])?.ToList() ?? [];
        if (paths.Count == 0 || new NameAngles(paths.ConvertAll(NameOf)) is not { Fields.Count: > 0 } angles)
        {
            return "";
        }

        var varying = angles.Fields.FindAll(field => field.Varies);
        var chosen = angles.Chosen.Where(entry => entry.Value.Varies).ToDictionary(entry => entry.Value, entry => entry.Key.Name());
        if (chosen.Count == 0 && (varying.Find(field => field.Doubt is null) ?? varying.LastOrDefault()) is { } likeliest)
        {
            chosen[likeliest] = AngleAxis.Azimuth.Name();
        }

        // Before the angles, a number is likely a position; after them, a repeat or a time.
        if (varying.FirstOrDefault() is { } first && chosen.Count > 0 && first.Values.Distinct().Count() < paths.Count)
        {
            chosen.TryAdd(first, Position);
        }

        int Combinations(IEnumerable<NameField> fields) =>
            paths.Select((_, i) => string.Join(' ', fields.Select(field => field.Values[i]))).Distinct().Count();

        var template = NameOf(paths[0]);
        foreach (var field in Enumerable.Reverse(varying))
        {
            var number = field.Numbers.Separator is null ? field.Matches[0] : field.Matches[0].Groups["digits"];
            var isRepeat = Combinations([.. chosen.Keys, field]) > Combinations(chosen.Keys);
            var text = chosen.TryGetValue(field, out var name) ? $"{{{name}}}" : isRepeat ? number.Value : "*";
            template = template[..number.Index] + text + template[(number.Index + number.Length)..];
        }

        return $"If the numbers in the paths are degrees, say which, as in --files '{template}{FileNames.ExtensionOf(paths[0])}'.";
    }

    private static Regex PatternOf(string part)
    {
        // A number is taken whole, whatever a * beside it could match. An underscore is a decimal mark only where nothing else fits.
        static string Number(string name) =>
            $"(?<![0-9]|[0-9][.,p])(?<{name}>(?:[-−+mnp]|minus|neg|plus)?[0-9]+(?:[.,p_][0-9]+)??)(?![0-9]|[.,p][0-9])";
        static string Piece(string text) =>
            text switch
            {
                "*" => ".*?",
                ['{', .. Position, '}'] => $"(?<{Position}>.+?)",
                ['{', .. var name, '}'] when Known.Contains(name) => Number(name),
                ['{', .., '}'] => throw new InvalidInputException(
                    $"--files has {text}, and knows {string.Join(", ", Known.Select(name => $"{{{name}}}"))}, and * for any text."
                ),
                _ => Regex.Escape(text),
            };

        return new($"^{string.Concat(Placeholder().Split(part).Select(Piece))}$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    }

    private static double? AngleOf(Match match, AngleAxis axis)
    {
        if (match.Groups[axis.Name()] is not { Success: true, Value: var text })
        {
            return null;
        }

        var digits = text[text.AsSpan().IndexOfAnyInRange('0', '9')..].Select(digit => char.IsDigit(digit) ? digit : '.');
        var size = double.Parse(string.Concat(digits), CultureInfo.InvariantCulture);
        return size <= 1080
            ? size * (char.ToLowerInvariant(text[0]) is '-' or '−' or 'm' or 'n' ? -1 : 1)
            : throw new InvalidInputException($"--files takes {text} in '{match.Value}' for an angle, which is too large for degrees.");
    }

    // The name of its file or folder. Where that holds angles too, the word that the position stands in: pos3 of pos3_az10.
    private static string? PositionOf(Match match, bool isFile)
    {
        if (match.Groups[Position] is not { Success: true } own)
        {
            return null;
        }

        if (AngleAxes.All.Any(axis => match.Groups[axis.Name()].Success))
        {
            return WordAtEnd().Match(match.Value[..own.Index]).Value + own.Value;
        }

        return isFile ? FileNames.NameOf(match.Value) : match.Value;
    }

    [GeneratedRegex(@"(\p{L}+[_ -]?)?$")]
    private static partial Regex WordAtEnd();

    [GeneratedRegex(@"(\{[^{}]*\}|\*)")]
    private static partial Regex Placeholder();
}
