namespace Hornscan.Formats;

/// <summary>Decides whether numbers are angles: by their unit, by their name unless they count, or by spanning a believable scan.</summary>
internal static class AngleEvidence
{
    /// <summary>Less than this is more likely a numbering than a turn.</summary>
    public const double LeastSpanDegrees = 10;

    public static bool NamesCounter(Heading label) =>
        label.Degrees is null && label.Has("index", "idx", "ind", "id", "no", "nr", "num", "number", "counter", "trc", "mem");

    /// <summary>Why the numbers are not taken as angles, as in "they count up by one"; null if they are.</summary>
    /// <param name="numbers">In any order, and with repeats.</param>
    /// <param name="label">The words beside them.</param>
    public static string? Doubt(IEnumerable<double> numbers, Heading label)
    {
        double[] values = [.. numbers.Distinct().Order()];
        if (label.Degrees is not null || values.Length < 2)
        {
            return null;
        }

        double[] steps = [.. values.Zip(values.Skip(1), (a, b) => b - a).Order()];
        var (first, span, step) = (values[0], values[^1] - values[0], steps[(steps.Length - 1) / 2]);
        var couldCount = first >= 0 && values.All(double.IsInteger);
        if (AngleAxes.Of(label) is not null && !NamesCounter(label))
        {
            // A sector in steps of 1° is a round number of degrees wide. A numbering of 18, 24, 36 or 72 directions is not.
            var isSector = span >= 359 || (first != 1 && span >= 20 && (span % 10 == 0 || span % 15 == 0));
            return couldCount && step == 1 && values.Length > 2 && !isSector ? "count up by one" : null;
        }

        var isCircle = first == 0 && span is 359 or 360;
        var isRegular = 3 * steps.Count(other => Math.Abs(other - step) <= 1) >= 2 * steps.Length || steps.All(other => other % 5 == 0);
        return true switch
        {
            _ when couldCount && step == 1 && !isCircle => "count up by one",
            _ when NamesCounter(label) => "are named as a numbering",
            _ when couldCount && step < 5 && span < 180 && (first == step || first % step != 0) => "count up like a numbering",
            _ when couldCount && !isRegular && !steps.All(other => other % step == 0) => "are not spaced like a scan",
            _ when Math.Abs(first) > 360 || (first >= 0 && span < LeastSpanDegrees) => "do not span a scan",
            _ => null,
        };
    }

    /// <summary>The option for so many directions, as a sentence. It is filled in where they make a turn in usual steps.</summary>
    public static string Remedy(int count)
    {
        var steps = 1440 % count == 0 ? count : count - 1;
        var step = 360.0 / steps;
        return steps >= 8 && 1440 % steps == 0
            ? Invariant($"Give the angles with --angles 0:{step}:{step * (count - 1)}, if they go once round in even steps.")
            : "Give the angles with --angles FIRST:STEP:LAST.";
    }
}
