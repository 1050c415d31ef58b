namespace Hornscan.Haed;

/// <summary>What one strong path shows of a horn in one direction. Amplitudes are shares of the peak, and powers their squares.</summary>
/// <param name="Offset">From the beam's peak.</param>
/// <param name="Found">The amplitude that was measured.</param>
/// <param name="Expected">That of the model.</param>
/// <param name="SlopePower">The power in its change across the band.</param>
/// <param name="Noise">The power of the noise and clutter in it.</param>
/// <param name="Crowding">The power that the errors of other paths of the same delay may have added or taken.</param>
internal readonly record struct PatternSample(
    Offset Offset,
    double Found,
    double Expected,
    double SlopePower,
    double Noise,
    double Crowding
)
{
    /// <summary>The delay here less the path's, in bins, as far as the slope shows it; 0 outside the main beam.</summary>
    public double Lag { get; init; }

    /// <summary>1 − cos of the angle from the horn's axis; likewise.</summary>
    public double Aside { get; init; }

    public double Misfit => Found - Expected;
}
