using System.Globalization;
using System.Text.RegularExpressions;
using Hornscan.Evaluation;

namespace Hornscan.Formats;

/// <summary>Finds each file's angle in its name: the number that varies from one name to the next.</summary>
internal static partial class AngleNames
{
    /// <summary>Names in the order that people mean, with 9 before 10.</summary>
    public static List<string> InNaturalOrder(IEnumerable<string> paths) =>
        [
            .. paths.OrderBy(
                path => Digits().Replace(Path.GetFileName(path), digits => digits.Value.PadLeft(20, '0')),
                StringComparer.OrdinalIgnoreCase
            ),
        ];

    public static (double Azimuth, double? Elevation)[] Read(List<string> paths, Notes notes)
    {
        var names = paths.ConvertAll(path => Number().Matches(Path.GetFileNameWithoutExtension(path)).ToList());
        var usual = names.GroupBy(numbers => numbers.Count).MaxBy(group => group.Count())!.Key;
        if (names.FindIndex(numbers => numbers.Count != usual || usual == 0) is >= 0 and var odd)
        {
            throw InputFiles.Error(
                paths[odd],
                $"its name has {(names[odd].Count == 0 ? "no angle" : "not as many numbers as the others")}. "
                    + $"Name each file like az_010.s2p, move it away, or give --angles."
            );
        }

        var fields = Enumerable.Range(0, usual).Select(i => new Field(paths, names.ConvertAll(numbers => numbers[i]))).ToList();
        var varying = fields.FindAll(field => field.Values.Distinct().Count() > 1);
        var elevation = fields.Find(field => field.Label.IsElevation && (varying.Count > 1 || !varying.Contains(field)));
        varying.RemoveAll(field => field == elevation);
        if (
            (varying.Count > 1 ? varying.FindAll(field => field.Label.IsAzimuth || field.Label.Degrees is not null) : varying)
            is not [var azimuth]
        )
        {
            throw InputFiles.Error(
                paths[0],
                $"{(varying.Count == 0 ? "no number varies" : "several numbers vary")} between its name and the "
                    + $"others', so the angle is not known. Mark it, as in az_010.s2p, or give --angles."
            );
        }

        if (azimuth.Values.Max(Math.Abs) > 1080)
        {
            throw InputFiles.Error(
                paths[Array.FindIndex(azimuth.Values, value => Math.Abs(value) > 1080)],
                $"the number in its name is too large for an angle in degrees. Give --angles."
            );
        }

        notes.Assume($"The angles come from the files' names: {paths.Count} from {azimuth.Values.Min()}° to {azimuth.Values.Max()}°.");
        if (azimuth.Values.Min() is 0 or 1 && azimuth.Values.Max() - azimuth.Values.Min() == paths.Count - 1 && paths.Count < 360)
        {
            notes.Warn(
                $"The numbers in the files' names count up by one, and are taken as degrees. If they only number the files, give --angles."
            );
        }

        return [.. azimuth.Values.Select((value, i) => (value, elevation?.Values[i]))];
    }

    [GeneratedRegex(@"\d+")]
    private static partial Regex Digits();

    // 12.5, 12,5 and 12p5; a minus may be spelt m, n or neg where no other letter comes before it.
    [GeneratedRegex(@"(?<sign>[-−]|(?<=^|[^a-z]|az|el)(?:minus|neg|m|n))?(?<digits>[0-9]+(?:[.,p][0-9]+)?)", RegexOptions.IgnoreCase)]
    private static partial Regex Number();

    [GeneratedRegex(@"(?<before>[a-z]*)[^a-z0-9]*\0(?<after>[_ ]?deg|°)?", RegexOptions.IgnoreCase)]
    private static partial Regex Neighbours();

    /// <summary>The numbers at one place in all the names.</summary>
    private sealed class Field
    {
        public Field(List<string> paths, List<Match> numbers)
        {
            // A mark that every name has after a word is a separator, as in az-010; one that only some have is a minus.
            var name = Path.GetFileNameWithoutExtension(paths[0]);
            var isSeparator =
                numbers.TrueForAll(number => number.Groups["sign"].Success)
                && numbers
                    .Zip(paths)
                    .Any(entry =>
                        entry.First.Groups["sign"].Value != "-"
                        || (entry.First.Index > 0 && char.IsLetterOrDigit(Path.GetFileName(entry.Second)[entry.First.Index - 1]))
                    );
            Values =
            [
                .. numbers.Select(
                    (number, i) =>
                    {
                        var isNegative = isSeparator
                            ? Path.GetFileName(paths[i])[..number.Index].EndsWith('-')
                            : number.Groups["sign"].Success;
                        var digits = number.Groups["digits"].Value.ToLowerInvariant().Replace(',', '.').Replace('p', '.');
                        return (double.Parse(digits, CultureInfo.InvariantCulture) * (isNegative ? -1 : 1)) + 0;
                    }
                ),
            ];
            var around = Neighbours().Match($"{name[..numbers[0].Index]}\0{name[(numbers[0].Index + numbers[0].Length)..]}");
            Label = new($"{around.Groups["before"].Value} {around.Groups["after"].Value}");
        }

        public double[] Values { get; }

        public Heading Label { get; }
    }
}
