using System.Text.RegularExpressions;

namespace Hornscan.Formats;

/// <summary>The angles in the names of a wide table's columns, such as re_10deg or el5_az10_db.</summary>
internal sealed partial class ColumnAngles
{
    private readonly List<(int Index, string Item)> columns;
    private readonly List<string> strays;
    private readonly NameAngles angles;
    private readonly ScanFileOptions options;

    private ColumnAngles(List<(int Index, string Item)> columns, List<string> strays, ScanFileOptions options)
    {
        (this.columns, this.strays, this.options) = (columns, strays, options);
        angles = new(columns.ConvertAll(column => ValueColumns.WithoutParameter(column.Item)));
    }

    /// <summary>Whether the numbers are angles, or number as many directions as there are angles given.</summary>
    public bool AreKnown => Turning is not null && (angles.Problem is null || MayBeRadians || Count == options.Angles?.Count);

    private NameField? Turning => angles.Turning;

    private int Count => Turning!.Values.Distinct().Count();

    private bool MayBeRadians => Turning!.Values.Max(Math.Abs) <= 6.3 && !Turning.Values.All(double.IsInteger) && !Turning.HasOtherUnit;

    /// <summary>Null unless the numbers in the names vary.</summary>
    public static ColumnAngles? Find(IEnumerable<(int Index, string Item)> names, ScanFileOptions options)
    {
        // 1.0e+01 is one number, and in 10dB the unit is that of the values.
        static string Plain(string name) =>
            Numbers.TryParse(name, out var number) ? Invariant($"{number:0.######}") : BeforeDecibels().Replace(name, " ");

        var (series, strays) = AngleNames.ColumnSeries(names.Select(name => (name.Index, Plain(name.Item))));
        series = series.Prefer(name => ValueColumns.IsOf(new(name.Item), options.Parameter));
        series = series.DistinctBy(name => NameField.CountIn(ValueColumns.WithoutParameter(name.Item))).Count() == 1 ? series : [];
        return series.Count > 0 && new ColumnAngles(series, strays, options) is { Turning: not null } found ? found : null;
    }

    /// <summary>Each column with its angles, and with what is left of its name.</summary>
    public List<(int Index, FileAngles Angles, string Name)> Read(string path, int line, Notes notes)
    {
        if (!AreKnown)
        {
            throw InputFiles.Error(
                path,
                line,
                $"names such as '{columns[0].Item}' give no angle: {angles.Problem}. If the file is one direction, give the folder that "
                    + $"holds them all. If these columns are directions, name them like re_10deg. {AngleEvidence.Remedy(Count)}"
            );
        }

        LeftOut.Warn(strays, "named unlike the directions", notes);
        if (options.Angles is null && !MayBeRadians)
        {
            angles.Explain("columns' names", notes);
        }

        var inRadians = options.Angles is null && MayBeRadians ? AxisUnits.ToDegrees(Turning!.Values, Turning.Label, path, notes) : null;
        var rests = Rests();
        FileAngles At(int column) => inRadians is null ? angles.At(column) : new() { Azimuth = inRadians[column] };
        return [.. columns.Select((column, i) => (column.Index, At(i), rests[i]))];
    }

    [GeneratedRegex(@"^[_ ]?(?:°|deg(?:rees?)?|rad)", RegexOptions.IgnoreCase)]
    private static partial Regex AngleUnit();

    [GeneratedRegex(@"(?<=\d)(?=db)", RegexOptions.IgnoreCase)]
    private static partial Regex BeforeDecibels();

    // Where only some names have it, as with S21_10_db and S21_10_deg, the unit is the phase's.
    private List<string> Rests()
    {
        var names = columns.ConvertAll(column => column.Item);
        foreach (var field in angles.Chosen.Values.OrderByDescending(field => field.Matches[0].Index))
        {
            var units = names.Zip(field.Matches, (name, number) => AngleUnit().Match(name[(number.Index + number.Length)..])).ToList();
            var allHaveIt = units.TrueForAll(unit => unit.Success);
            foreach (var (i, number) in field.Matches.Index())
            {
                var unit = allHaveIt || units[i].Value is not ['_' or ' ', ..] ? units[i].Length : 0;
                names[i] = names[i].Remove(number.Index, number.Length + unit).Insert(number.Index, " ");
            }
        }

        return names;
    }
}
