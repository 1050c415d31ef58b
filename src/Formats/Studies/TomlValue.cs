using Hornscan.RayTracer;

namespace Hornscan.Formats;

/// <summary>A value of a study, which knows where it was written.</summary>
/// <param name="Content">A string, double or bool, a list of values, or a dictionary of them.</param>
/// <param name="Key">Its dotted key.</param>
/// <param name="Place">Its file and line, or its option.</param>
/// <param name="Folder">What a relative path in it starts from.</param>
internal sealed record TomlValue(object Content, string Key, string Place, string Folder)
{
    public Dictionary<string, TomlValue> Table => Content as Dictionary<string, TomlValue> ?? throw Wrong($"a table");

    public string Text => Content as string ?? throw Wrong($"text in quotes");

    public bool Flag => Content as bool? ?? throw Wrong($"true or false");

    /// <summary>Its items; a lone value stands for a list of one.</summary>
    public List<TomlValue> Items =>
        Content is List<TomlValue> items
            ? items.Count > 0
                ? items
                : throw Wrong($"a list of one value or more")
            : [this];

    public Vector3d Point =>
        Content is List<TomlValue> { Count: 3 } items
            ? new(items[0].Number(-1e7, 1e7), items[1].Number(-1e7, 1e7), items[2].Number(-1e7, 1e7))
            : throw Wrong($"three numbers, [x, y, z], in metres and with decimal points");

    /// <summary>A file that exists.</summary>
    public string File
    {
        get
        {
            if (Text.Length == 0 || Text.Any(char.IsControl))
            {
                throw Wrong($"a file name; write folders with / rather than \\");
            }

            var path = Path.GetFullPath(Path.Combine(Folder, Text));
            path = System.IO.File.Exists(path) ? path : Path.GetFullPath(Path.Combine(Folder, Text.Replace('\\', '/')));
            return System.IO.File.Exists(path) ? path : throw Error($"{Key} names '{Text}', but there is no file {path}.");
        }
    }

    public double Number(double least, double most) =>
        Content is double value && value >= least && value <= most ? value : throw Wrong($"a number from {least} to {most}");

    public int Integer(int least, int most) =>
        Content is double value && value >= least && value <= most && double.IsInteger(value)
            ? (int)value
            : throw Wrong($"a whole number from {least} to {most}");

    /// <summary>Its place among the words, whatever its letter case and hyphens.</summary>
    public int Choice(IReadOnlyList<string> words)
    {
        static string Plain(string word) => string.Concat(word.Where(character => character is not ('_' or '-' or ' '))).ToLowerInvariant();

        return Content is string text && words.Select(Plain).ToList().IndexOf(Plain(text)) is >= 0 and var index
            ? index
            : throw Wrong($"one of {string.Join(", ", words)}");
    }

    /// <summary>Its table with the keys in lower case, all of which must be known.</summary>
    public Dictionary<string, TomlValue> Fields(params IReadOnlyList<string> known)
    {
        var fields = new Dictionary<string, TomlValue>();
        foreach (var (name, value) in Table)
        {
            if (!known.Contains(name.ToLowerInvariant()))
            {
                throw value.Error($"unknown key '{value.Key}'. The nearest known key is '{Key}.{Spelling.Nearest(name, known)}'.");
            }

            fields[name.ToLowerInvariant()] = fields.ContainsKey(name.ToLowerInvariant())
                ? throw value.Error($"{value.Key} is given twice.")
                : value;
        }

        return fields;
    }

    public InvalidInputException Error(InvariantText problem) => InputFiles.Error(Place, problem);

    public InvalidInputException Wrong(InvariantText expected)
    {
        var found = Content switch
        {
            string text => $"\"{TextDecoder.Excerpt(text)}\"",
            List<TomlValue> items => $"a list of {items.Count}",
            Dictionary<string, TomlValue> => "a table",
            _ => Invariant($"{Content}").ToLowerInvariant(),
        };
        return Error($"{Key} is {found}, but must be {expected}.");
    }
}
