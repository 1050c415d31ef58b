using System.Globalization;
using Hornscan.RayTracer;

namespace Hornscan.Reports;

/// <summary>Numbers and names as people read them.</summary>
internal static class Show
{
    /// <summary>Three significant digits. Errors under a millionth are rounding, and read as 0.</summary>
    public static string Figure(double value) =>
        double.IsNaN(value) ? "–"
        : double.IsInfinity(value)
            ? value > 0 ? "∞"
                : "−∞"
        : Math.Abs(value) < 1e-6 ? "0"
        : Fixed(value, Decimals(value));

    public static int Decimals(double value) => (int)Math.Clamp(2 - Math.Floor(Math.Log10(Math.Abs(value) * 1.0005)), 0, 8);

    public static string Fixed(double value, int decimals) =>
        double.IsFinite(value) ? (Math.Round(value, decimals) + 0).ToString($"F{decimals}", CultureInfo.InvariantCulture) : Figure(value);

    public static string Percent(double share) => double.IsNaN(share) ? "–" : Fixed(100 * share, 1) + "%";

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Mechanism(InteractionKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>Such as "a, b and c".</summary>
    public static string Listed(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";

    /// <summary>Text without the characters that steer a terminal, reverse the writing or break XML.</summary>
    public static string Printable(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? WithoutControls(text) : text;

    private static string WithoutControls(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    System.Text.Rune.IsControl(rune)
                    || rune.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF
                        ? "\uFFFD"
                        : rune.ToString()
                )
        );
}
