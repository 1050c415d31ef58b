using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>The ways of finding a scan's multipath components.</summary>
public enum Estimator
{
    /// <summary>The peaks of the maximum over directions, each at its strongest direction.</summary>
    O1,

    /// <summary>The peaks of the sum over directions, each at its strongest direction.</summary>
    O2,

    /// <summary>The peaks of the PADP, with angle and power from the ratio to the stronger neighbouring direction.</summary>
    Haed,

    /// <summary>HAED at the peak of the band-limited interpolation in delay.</summary>
    HaedPlus,

    /// <summary>Successive cancellation with a free phase in each direction. It is this project's own.</summary>
    HaedSic,

    /// <summary>Successive cancellation with one phase for all directions: the coherent maximum-likelihood comparator.</summary>
    Sage,
}

/// <summary>The estimators' names in files and commands, and what each needs.</summary>
internal static class Estimators
{
    public static readonly string[] Names = ["o1", "o2", "haed", "haed_plus", "haed_sic", "sage"];

    public static string Name(this Estimator estimator) => Names[(int)estimator];

    /// <summary>Whether it works on the whole scan rather than on its peaks.</summary>
    public static bool Cancels(this Estimator estimator) => estimator is Estimator.HaedSic or Estimator.Sage;

    public static Estimator Best(ScanContent content) =>
        content switch
        {
            ScanContent.FrequencyResponse => Estimator.HaedSic,
            ScanContent.ImpulseResponse => Estimator.HaedPlus,
            _ => Estimator.Haed,
        };

    /// <summary>Why the estimator cannot use such a scan, or null.</summary>
    public static string? Obstacle(this Estimator estimator, ScanContent content) =>
        estimator >= Estimator.HaedPlus && content is ScanContent.PowerDelay or ScanContent.PowerOnly
            ? $"{estimator.Name()} needs the phase of each sweep, and this scan has magnitudes only. Use haed, o1 or o2."
            : null;
}
