using System.Numerics;

namespace Hornscan.Formats;

/// <summary>Makes a scan of a file's arrays: one of two dimensions or more, and its axes from the file or from the options.</summary>
internal sealed class MatrixScan(string path, List<NumericArray> arrays, ScanFileOptions options, Notes notes)
{
    public static readonly string[] Extensions = [".mat", ".h5", ".hdf5", ".hdf", ".npy", ".npz"];

    public static List<NumericArray> ReadArrays(string path, byte[] bytes) =>
        InputFiles.About(path, () => InputFiles.Parse(path, "matrix", () => ParseArrays(path, bytes)));

    public RawScan Assemble()
    {
        var values = ArrayValues.Choose(path, arrays, options, notes);
        var layout = new ArrayLayout(path, arrays, values.First, options, notes);
        var directions = values.First.Real.Length / (layout.Sweep is { } along ? values.First.Shape[along] : 1);
        ScanDirections.RequireWithinLimit(path, directions / layout.Positions);
        var indices = values.First.Starts(layout.Sweep).ToList();
        var lines = indices.ConvertAll(index => values.Line(index, layout.Sweep));
        var (axis, isDelay) = layout.Sweep is null ? ([0], false) : SweepAxis(values, layout, lines);
        Trace TraceOf(int[] index, int direction)
        {
            var (angles, position) = (layout.AnglesAt(index), layout.PositionAt(index));
            var place = index.Length == 2 ? Invariant($"{path}, direction {direction}") : $"{path}, at {angles}";
            return new(position is null ? place : $"{place}, position {position}", angles, axis, lines[direction]) { Position = position };
        }

        return new([.. indices.Select(TraceOf)], isDelay, values.HasPhase);
    }

    private static List<NumericArray> ParseArrays(string path, byte[] bytes) =>
        Hdf5Reader.IsHdf5(bytes) ? Hdf5Reader.Read(bytes)
        : MatReader.IsMat(bytes) ? MatReader.Read(bytes)
        : bytes.AsSpan(1).StartsWith("NUMPY"u8) ? NumpyReader.Read("array", bytes)
        : bytes.AsSpan().StartsWith("PK"u8) ? NumpyReader.ReadArchive(bytes)
        : throw InputFiles.Error(path, $"this is not MAT v5, MAT v7.3, HDF5 or NumPy. In MATLAB or Octave, save it with -v7.");

    private (double[] Axis, bool IsDelay) SweepAxis(ArrayValues values, ArrayLayout layout, List<Complex[]> lines)
    {
        var (name, length) = (values.First.Name, lines[0].Length);
        var frequencies = options.Band is null ? layout.Vector(SweepAxes.IsFrequency, length) : null;
        var delays = options.DelayStepSeconds is null ? layout.Vector(SweepAxes.IsDelay, length) : null;
        var told = options.Values switch
        {
            ScanValues.Frequency => false,
            ScanValues.Impulse => true,
            _ => layout.IsNamedDelay,
        };
        var isDelay = told ?? GuessIsDelay(values, layout, frequencies, delays, lines);
        if (isDelay && (options.DelayStepSeconds is not null || delays is not null))
        {
            return delays is null
                ? SweepAxes.Given(options, length)!.Value
                : (SweepAxes.Convert(delays.Real, delays.Heading, isDelay, path, notes), true);
        }

        if (options.Band is null && frequencies is null)
        {
            var option = isDelay ? "--delay-step in ns" : "--band FIRST:LAST in GHz";
            throw InputFiles.Error(path, $"it has no axis for '{name}'. Give {option}.");
        }

        var hertz = frequencies is null
            ? SweepAxes.Given(options with { DelayStepSeconds = null }, length)!.Value.Axis
            : SweepAxes.Convert(frequencies.Real, frequencies.Heading, isDelay: false, path, notes);
        if (!isDelay)
        {
            return (hertz, false);
        }

        notes.Assume(
            $"'{name}' is taken as the inverse DFT of its {length} frequencies, with no zero padding. --delay-step overrules this."
        );
        return (SweepDomain.DelaysOf([.. hertz.Order()]), true);
    }

    /// <summary>By its name or by its only axis, and only if its values do not say otherwise.</summary>
    private bool GuessIsDelay(
        ArrayValues values,
        ArrayLayout layout,
        NumericArray? frequencies,
        NumericArray? delays,
        List<Complex[]> lines
    )
    {
        var (name, heading) = (values.First.Name, values.First.Heading);
        var (isDelay, reason) = true switch
        {
            _ when options.DelayStepSeconds is not null => (true, "--delay-step"),
            _ when heading.Has("cir", "cirs", "ir", "irs", "impulse", "pdp", "pdps", "padp") => (true, "its name"),
            _ when heading.Has("ctf", "cfr", "s21") => (false, "its name"),
            _ when delays is null && (options.Band is not null || frequencies is not null) => (false, frequencies?.Name ?? "--band"),
            _ when delays is not null && options.Band is null && frequencies is null => (true, delays.Name),
            _ => throw InputFiles.Error(
                path,
                $"'{name}' could be against frequency or delay. Give --band FIRST:LAST in GHz or --delay-step in ns; "
                    + $"if the file has both axes, give --axes {layout.Spell("frequency")} or --axes {layout.Spell("delay")}."
            ),
        };
        var (taken, other) = isDelay ? ("delay", "frequency") : ("frequency", "delay");
        if (SweepDomain.IsDelay(lines, values.HasPhase) == !isDelay)
        {
            throw InputFiles.Error(
                path,
                $"going by {reason}, '{name}' is against {taken}, but its power is {(isDelay ? "spread evenly" : "in a few points")}, "
                    + $"as it is against {other}. Say which: --axes {layout.Spell(other)} or --axes {layout.Spell(taken)}."
            );
        }

        notes.Assume($"'{name}' ({values.First.Size}) is taken as {layout.Spell(taken)}, going by {reason}. --axes overrules this.");
        return isDelay;
    }
}
