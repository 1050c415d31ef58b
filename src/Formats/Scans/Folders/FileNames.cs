namespace Hornscan.Formats;

/// <summary>A file or a sheet that holds one sweep.</summary>
/// <param name="Path">For a sheet, only its place in messages.</param>
/// <param name="Name">Where its angles are looked for.</param>
internal sealed record SweepSource(string Path, string Name)
{
    /// <summary>Where --files has given them.</summary>
    public FileAngles? Angles { get; init; }

    /// <summary>Where it is a sheet.</summary>
    public Table? Table { get; init; }
}

/// <summary>Finds the series among sweeps' names, and gives each of its sweeps its angles. The others are named and left out.</summary>
/// <param name="template">Gives a sentence that offers --files for a sweep.</param>
/// <param name="notes">Is told of the angles and the strays.</param>
internal sealed class FileNames(Func<string, string> template, Notes notes)
{
    private static readonly string[] OtherQuantities = TextDecoder.Words(
        "power pwr att atten attenuation gain freq frequency dist distance height temp time delay cal"
    );

    private static readonly string[] References = TextDecoder.Words("cal calib calibration thru through b2b ref reference noise");

    /// <summary>Digits after the last point are part of the name, as in scan.020 or az_7.5.</summary>
    public static string ExtensionOf(string path) => Path.GetExtension(path) is var end && end.Any(char.IsLetter) ? end : "";

    public static string NameOf(string path) => Path.GetFileName(path)[..^ExtensionOf(path).Length];

    /// <summary>The most names that differ only in their numbers and endings. Of those, the ones with the usual ending, if any.</summary>
    public static List<SweepSource> Series(List<SweepSource> all)
    {
        var numbered = all.Where(source => NameField.CountIn(source.Name) > 0);
        var alike = numbered.GroupBy(Stem).MaxBy(group => group.Count())?.ToList() ?? [];
        var usual = alike.GroupBy(source => NameField.ShapeOf(source.Name)).MaxBy(group => group.Count())?.ToList() ?? [];
        var series = usual.Count > 1 && 2 * usual.Count > alike.Count ? usual : alike;

        // Among angles, a date or a serial number stands out by its size.
        return series.Count > 2 && NameField.Of(series.ConvertAll(source => source.Name)).FindAll(field => field.Varies) is [var only]
            && only.Values.Order().ElementAt(series.Count * 3 / 4) <= 360
            ? [.. series.Where((_, i) => only.Values[i] <= 1080)]
            : series;
    }

    public List<SweepSource> WithGiven(string folder, List<SweepSource> all, IReadOnlyList<Angle> angles)
    {
        var taken = InSignedOrder(all.Count == angles.Count ? all : Series(all));
        if (taken.Count != angles.Count)
        {
            throw InputFiles.Error(folder, $"it has {all.Count} sweeps, but {angles.Count} angles are given.");
        }

        LeaveOut(all, taken);
        notes.Assume($"The angles go to the sweeps in the order of their names, from {taken[0].Name} to {taken[^1].Name}.");
        return [.. taken.Zip(angles, (source, angle) => source with { Angles = new() { Azimuth = angle.Degrees } })];
    }

    public List<SweepSource> WithOwn(List<SweepSource> all)
    {
        var series = Series(all);
        if (series.Count == 0)
        {
            throw InputFiles.Error(all[0].Path, $"its name has no angle, as az_010 has. {AngleEvidence.Remedy(all.Count)}");
        }

        var regular = Read(series);
        var unlike = all.Except(series).Where(source => Belongs(source, series[0], regular)).ToList();
        List<SweepSource> taken = [.. series, .. unlike];
        if (all.Except(taken).Where(source => NameField.CountIn(source.Name) > 0).ToList() is var rivals && 2 * rivals.Count > taken.Count)
        {
            throw InputFiles.Error(
                rivals[0].Path,
                $"it and {rivals.Count - 1} more are named unlike {series[0].Name}, so they may be another scan. {template(series[0].Path)}"
            );
        }

        var angles = unlike.Count > 0 ? Read(taken) : regular;
        angles.Explain(all[0].Table is null ? "files' names" : "sheets' names", notes);
        LeaveOut(all, taken);
        taken = [.. taken.Select((source, i) => source with { Angles = angles.At(i) })];
        foreach (var source in taken[series.Count..])
        {
            notes.Warn($"{source.Path} is named unlike the other sweeps, but fits their steps, and is taken at {source.Angles}.");
        }

        if (taken.GroupBy(source => source.Angles).FirstOrDefault(group => group.Count() > 1)?.ToList() is [var one, var other, ..])
        {
            throw InputFiles.Error(
                other.Path,
                $"it has the same angle, {one.Angles}, as {one.Path}. Keep one of the two. {template(one.Path)}"
            );
        }

        return taken;
    }

    public void LeaveOut(List<SweepSource> all, List<SweepSource> taken) =>
        LeftOut.Warn([.. all.Select(source => source.Path).Except(taken.Select(source => source.Path))], "no angle of this scan", notes);

    private static string Stem(SweepSource source)
    {
        var shape = NameField.ShapeOf(source.Name);
        return shape[..(shape.LastIndexOf('#') + 1)];
    }

    /// <summary>Names that are in their natural order, with −20 before −10 before 0.</summary>
    private static List<SweepSource> InSignedOrder(List<SweepSource> sources)
    {
        var names = sources.ConvertAll(source => source.Name);
        var varying = names.DistinctBy(NameField.CountIn).Count() == 1 ? NameField.Of(names).Find(field => field.Varies) : null;
        return varying?.Values.Min() < 0
            ? [.. sources.Zip(varying.Values).OrderBy(entry => entry.Second).Select(entry => entry.First)]
            : sources;
    }

    // A sweep that was taken again may have a remark in its name.
    private static bool Belongs(SweepSource source, SweepSource model, NameAngles series)
    {
        var fields = NameField.Of([source.Name]);
        var turning = series.Turning!;
        if (fields.Count != series.Fields.Count || fields[series.Fields.IndexOf(turning)] is not { HasOtherUnit: false } own)
        {
            return false;
        }

        if (new Heading(source.Name).Has(References) && !new Heading(model.Name).Has(References))
        {
            return false;
        }

        double[] known = [.. turning.Values.Distinct().Order()];
        var step = known.Zip(known.Skip(1), (a, b) => b - a).Min();
        var angle = NameField.Of([model.Name, source.Name])[series.Fields.IndexOf(turning)].Values[1];
        var isInStep = Math.Abs(Math.IEEERemainder(angle - known[0], step)) < AngleGrid.ScatterDegrees;
        var isNamedAlike = Stem(source) == Stem(model) && (Stem(model) != "#" || own.Axis is not null || !known.Contains(angle));
        return isInStep && angle <= 1080 && (isNamedAlike || (AngleAxes.Of(own.Label) is not null && !known.Contains(angle)));
    }

    private NameAngles Read(List<SweepSource> series)
    {
        var angles = new NameAngles(series.ConvertAll(source => source.Name));
        var problem =
            angles.Chosen.GetValueOrDefault(AngleAxis.Azimuth) is { Axis: null } unmarked
            && unmarked.Label.Has(OtherQuantities)
            && unmarked.Values.Max() - unmarked.Values.Min() < 180
                ? $"the numbers follow '{unmarked.Text}'"
                : angles.Problem;
        var hasRepeats = angles.Turning?.Values.Distinct().Count() < series.Count;
        var remedy = hasRepeats ? "" : $"{AngleEvidence.Remedy(series.Count)} ";
        return problem is null
            ? angles
            : throw InputFiles.Error(
                series[0].Path,
                $"its name and the others' give no angle: {problem}. {remedy}{template(series[0].Path)}"
            );
    }
}
