namespace Hornscan.Formats;

/// <summary>Knows the frequencies or delays of a scan by their name, or by their unit alone.</summary>
internal static class SweepAxes
{
    public static bool IsFrequency(Heading heading) =>
        !ValueColumns.IsValue(heading) && (heading.IsFrequency || (heading.Hertz is not null && IsPlain(heading)));

    // Seconds alone could be a clock's, and a parameter's delay is its group delay.
    public static bool IsDelay(Heading heading) =>
        !ValueColumns.IsValue(heading)
        && (ValueColumns.ParameterOf(heading) is null || heading.Has("time"))
        && (heading.IsDelay || (IsPlain(heading) && heading.Seconds < (heading.Has("stimulus") ? 2 : 1e-3)));

    public static bool Is(Heading heading) => IsFrequency(heading) || IsDelay(heading);

    /// <summary>Hertz or seconds.</summary>
    public static double[] Convert(double[] values, Heading heading, bool isDelay, string path, Notes notes) =>
        isDelay ? AxisUnits.ToSeconds(values, heading, path, notes) : AxisUnits.ToHertz(values, heading, path, notes);

    /// <summary>The axis that --band or --delay-step gives, for values that have none.</summary>
    public static (double[] Axis, bool IsDelay)? Given(ScanFileOptions options, int length) =>
        options switch
        {
            { DelayStepSeconds: { } step } => (Even(0, step, length), true),
            { Band: { } band } => (Even(band.FirstHz, (band.LastHz - band.FirstHz) / Math.Max(1, length - 1), length), false),
            _ => null,
        };

    public static double[] Even(double first, double step, int length) => [.. Enumerable.Range(0, length).Select(i => first + (i * step))];

    // "28 GHz" names one frequency, and a bandwidth or an offset is not the sweep's.
    private static bool IsPlain(Heading heading) =>
        !heading.Text.Any(char.IsDigit)
        && AngleAxes.Of(heading) is null
        && !heading.Has("bandwidth", "bw", "rbw", "ifbw", "if", "lo", "span", "step", "offset", "doppler", "rate", "spread", "jitter");
}
