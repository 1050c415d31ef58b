namespace Hornscan.Formats;

/// <summary>Tells what each dimension of a scan's array is: from --axes, or else from the lengths of the vectors beside it.</summary>
internal sealed class ArrayLayout
{
    private const string AxisNames = "angle, el, tx_angle, tx_el, position, and frequency or delay";

    private readonly string path;
    private readonly List<NumericArray> arrays;
    private readonly NumericArray matrix;
    private readonly ScanFileOptions options;
    private readonly Notes notes;

    // Each dimension's angle; null for the sweep and for the positions.
    private readonly AngleAxis?[] order;
    private readonly Dictionary<AngleAxis, (int Dimension, double[] Degrees)> angles = [];
    private readonly int positions = -1;
    private readonly string[] labels = [];

    public ArrayLayout(string path, List<NumericArray> arrays, NumericArray matrix, ScanFileOptions options, Notes notes)
    {
        (this.path, this.arrays, this.matrix, this.options, this.notes) = (path, arrays, matrix, options, notes);
        var named = options.Axes is { } names ? Named(names) : null;
        order = named?.Select(AngleAxes.Of).ToArray() ?? Matched();
        positions = named?.FindIndex(name => name.IsPosition()) ?? -1;
        labels = positions < 0 ? [] : Labels(matrix.Shape[positions]);
        Sweep = Enumerable.Range(0, Rank).Cast<int?>().FirstOrDefault(i => order[i!.Value] is null && i != positions);
        IsNamedDelay = named?.Find(IsSweep)?.IsDelay;
        foreach (var (dimension, axis) in order.Index())
        {
            if (axis is { } angle)
            {
                angles[angle] = (dimension, Degrees(angle, matrix.Shape[dimension]));
            }
        }

        AddListedAngles();
    }

    /// <summary>The dimension of frequency or delay. A map of levels over angles has none.</summary>
    public int? Sweep { get; }

    /// <summary>Whether --axes calls the sweep delay; null without it.</summary>
    public bool? IsNamedDelay { get; }

    public int Positions => Math.Max(1, labels.Length);

    private int Rank => matrix.Shape.Length;

    public FileAngles AnglesAt(int[] index) =>
        FileAngles.Of(axis => angles.TryGetValue(axis, out var along) ? along.Degrees[index[along.Dimension]] : null);

    public string? PositionAt(int[] index) => positions < 0 ? null : labels[index[positions]];

    /// <summary>As --axes would have it, with this name for the sweep.</summary>
    public string Spell(string sweep) => string.Join(',', order.Select((axis, i) => axis?.Name() ?? (i == positions ? "position" : sweep)));

    /// <summary>The vector with such a name that is as long as a dimension, or as the given length.</summary>
    public NumericArray? Vector(Func<Heading, bool> isWanted, int? length = null)
    {
        var lengths = length is { } wanted ? [wanted] : matrix.Shape;
        var found = Vectors(isWanted).FindAll(vector => lengths.Contains(vector.Shape[0]));
        found = found.Prefer(vector => !AngleEvidence.NamesCounter(vector.Heading)).Prefer(vector => vector.Heading.IsFrequency);
        found = found.Prefer(vector => vector.IsFromElements == matrix.IsFromElements);
        var beside = found.FindAll(vector => vector.Group == matrix.Group);
        if (found.Count > 1 && beside.Count != 1)
        {
            throw Error(
                $"'{found[0].Name}' and '{found[1].Name}' could both be the same axis of '{matrix.Name}'. Give the axis as an option, "
                    + $"or name the vectors angle_deg, el_deg, tx_angle_deg, tx_el_deg and frequency_hz."
            );
        }

        return found.Count > 1 ? beside[0] : found.FirstOrDefault();
    }

    private static bool IsSweep(Heading heading) => AngleAxes.Of(heading) is null && SweepAxes.Is(heading);

    private static string Spell(IEnumerable<AngleAxis?> order, string sweep) =>
        string.Join(',', order.Select(axis => axis?.Name() ?? sweep));

    private List<NumericArray> Vectors(Func<Heading, bool> isWanted) =>
        arrays.FindAll(array => array is { Shape: [_], IsComplex: false } && isWanted(array.Heading) && array.Real.All(double.IsFinite));

    private NumericArray? Vector(AngleAxis axis, int? length = null) => Vector(heading => AngleAxes.Of(heading) == axis, length);

    private bool IsGiven(AngleAxis axis) => axis == AngleAxis.Azimuth && options.Angles is not null;

    private InvalidInputException Error(InvariantText problem) => InputFiles.Error(path, problem);

    private List<Heading> Named(IReadOnlyList<string> names)
    {
        static string? Role(Heading name) =>
            AngleAxes.Of(name)?.Name() ?? (name.IsPosition() ? "position" : IsSweep(name) || name.Text == "sweep" ? "sweep" : null);

        var named = names.Select(name => new Heading(name)).ToList();
        if (named.Count == matrix.SavedShape.Length)
        {
            named = [.. named.Where((_, dimension) => matrix.SavedShape[dimension] != 1)];
        }

        if (named.Find(name => Role(name) is null) is { } unknown)
        {
            throw Error($"--axes has '{unknown.Text}', and a scan's axes are {AxisNames}.");
        }

        if (named.DistinctBy(Role).Count() < named.Count)
        {
            throw Error($"--axes names one axis twice. The axes are {AxisNames}.");
        }

        return named.Count == Rank
            ? named
            : throw Error($"'{matrix.Name}' is {matrix.Size}, but --axes names {names.Count} dimension(s). Name each one, in order.");
    }

    private string[] Labels(int count)
    {
        var vector = Vectors(heading => heading.IsPosition()).Find(one => one.Shape[0] == count && one.Real.Distinct().Count() == count);
        notes.Assume($"The {count} positions of '{matrix.Name}' are named {(vector is null ? $"1 to {count}" : $"by '{vector.Name}'")}.");
        return [.. Enumerable.Range(0, count).Select(i => Invariant($"{vector?.Real[i] ?? i + 1}"))];
    }

    private AngleAxis?[] Matched()
    {
        var lengths = AngleLengths();
        var matched = new AngleAxis?[Rank];
        foreach (var (axis, length) in lengths)
        {
            var dimension = Enumerable.Range(0, Rank).FirstOrDefault(i => matched[i] is null && matrix.Shape[i] == length, -1);
            if (dimension < 0)
            {
                throw Error(
                    $"'{matrix.Name}' is {matrix.Size}, which does not fit {length} {(IsGiven(axis) ? "angle" : axis.Noun())}s"
                        + $"{(lengths.Count > 1 ? " beside its other axes. Name its dimensions with --axes" : "")}."
                );
            }

            matched[dimension] = axis;
        }

        if (lengths.Count < Rank - 1 || (lengths.Count == Rank && HasSweep()))
        {
            throw Unmatched(matched);
        }

        if (Rank == 2 && lengths.Count == 1 && options.RowsAreDirections is { } byRows)
        {
            return byRows ? [lengths[0].Axis, null] : [null, lengths[0].Axis];
        }

        return matrix.Shape.Distinct().Count() == Rank ? matched : BreakTie(matched);
    }

    /// <summary>The angles that have a dimension of their own, in synth's order.</summary>
    private List<(AngleAxis Axis, int Length)> AngleLengths()
    {
        int? LengthOf(AngleAxis axis) => IsGiven(axis) ? options.Angles!.Count : Vector(axis)?.Shape[0];

        var turning = LengthOf(AngleAxis.Azimuth) is null ? AngleAxis.TxAzimuth : AngleAxis.Azimuth;
        if (LengthOf(turning) is not { } count)
        {
            throw Error(
                $"it has no angles for '{matrix.Name}' ({matrix.Size}). Save them as angle_deg. {AngleEvidence.Remedy(LikeliestAngles())}"
            );
        }

        // Beside a sweep, a matrix has one dimension for all its directions.
        if (Rank == 2 && (HasSweep() || matrix.Shape[0] == matrix.Shape[1]))
        {
            return [(turning, count)];
        }

        var all = AngleAxes.All.Where(axis => LengthOf(axis) is not null).Select(axis => (Axis: axis, Length: LengthOf(axis)!.Value));
        return [.. all.Where(entry => Rank > 2 || entry.Axis == turning || entry.Length != count)];
    }

    private int LikeliestAngles() =>
        matrix
            .Shape.ToList()
            .Prefer(length => !Vectors(IsSweep).Exists(vector => vector.Shape[0] == length))
            .Prefer(length => 360 % length == 0)
            .Max();

    private bool HasSweep() =>
        options.Band is not null
        || options.DelayStepSeconds is not null
        || Vectors(IsSweep).Exists(vector => matrix.Shape.Contains(vector.Shape[0]));

    private InvalidInputException Unmatched(AngleAxis?[] matched)
    {
        var names = matched.Select(axis => axis?.Name() ?? "?").ToList();
        var open = Enumerable.Range(0, Rank).Where(i => matched[i] is null).ToList();
        if (open.FindAll(i => Vectors(IsSweep).Exists(vector => vector.Shape[0] == matrix.Shape[i])) is [var sweep])
        {
            names[sweep] = Vectors(SweepAxes.IsFrequency).Count > 0 ? "frequency" : "delay";
        }

        var option = $"--axes {string.Join(',', names)}";
        var vectors = Vectors(_ => true).Take(12).Select(vector => $"{vector.Name} ({vector.Size})").DefaultIfEmpty("none");
        return Error(
            $"'{matrix.Name}' is {matrix.Size}, and its vectors are {string.Join(", ", vectors)}, which leaves {option}. "
                + $"{(names.Count(name => name == "?") == 1 ? $"If that counts positions, give {option.Replace("?", "position")}. " : "")}"
                + $"The axes are {AxisNames}; a further angle needs a vector such as el_deg."
        );
    }

    private AngleAxis?[] BreakTie(AngleAxis?[] matched)
    {
        var hasFrequencies = options.Band is not null || Vectors(SweepAxes.IsFrequency).Count > 0;
        var hasDelays = options.DelayStepSeconds is not null || Vectors(SweepAxes.IsDelay).Count > 0;
        var sweepName = hasFrequencies == hasDelays ? "sweep" : hasDelays ? "delay" : "frequency";
        var spelt = Spell(matched, sweepName);
        if (IsSynthLayout(matched))
        {
            notes.Assume(
                $"Some dimensions of 'h' ({matrix.Size}) are equally long, so they are taken in synth's order, {spelt}. "
                    + $"--axes overrules this."
            );
            return matched;
        }

        if (Rank == 2)
        {
            throw Error($"'{matrix.Name}' is square, so say which way it lies: --directions rows or --directions columns.");
        }

        var tied = matched.Where((_, i) => matrix.Shape.Count(length => length == matrix.Shape[i]) > 1);
        var names = string.Join(" and ", tied.Select(axis => axis?.Name() ?? sweepName));
        throw Error(
            $"'{matrix.Name}' is {matrix.Size}, so {names} cannot be told apart by their lengths. "
                + $"Name its dimensions in their true order, as in --axes {spelt}."
        );
    }

    private bool IsSynthLayout(AngleAxis?[] matched)
    {
        bool HasVector(int dimension) =>
            Vectors(heading => heading.Text == (matched[dimension] is { } axis ? $"{axis.Name()}_deg" : "frequency_hz"))
                .Exists(vector => vector.Shape[0] == matrix.Shape[dimension]);

        var isInOrder = matched[^1] is null && matched[..^1].Order().SequenceEqual(matched[..^1]);
        return matrix.Name == "h" && isInOrder && Enumerable.Range(0, Rank).All(HasVector);
    }

    private double[] Degrees(AngleAxis axis, int length)
    {
        if (IsGiven(axis))
        {
            return options.Angles!.Count == length
                ? [.. options.Angles.Select(angle => angle.Degrees)]
                : throw Error($"'{matrix.Name}' is {matrix.Size}, which does not fit {options.Angles.Count} angles that way round.");
        }

        var vector =
            Vector(axis, length)
            ?? throw Error(
                $"'{matrix.Name}' is {matrix.Size}, which that way round needs {length} {axis.Noun()}s. Check the order of its "
                    + $"dimensions, or save that many as {axis.Name()}_deg."
            );
        return axis.ToDegrees(vector.Real, vector.Heading, path, options, notes);
    }

    /// <summary>Where one dimension lists the directions, further vectors of its length give their other angles.</summary>
    private void AddListedAngles()
    {
        if (angles.Count != 1)
        {
            return;
        }

        var (dimension, degrees) = angles.Values.Single();
        foreach (var axis in AngleAxes.All.Where(axis => !angles.ContainsKey(axis) && (options.Angles is null || axis.IsTilt())))
        {
            if (Vector(axis, degrees.Length) is not null)
            {
                angles[axis] = (dimension, Degrees(axis, degrees.Length));
            }
        }
    }
}
