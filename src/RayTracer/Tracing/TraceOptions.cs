namespace Hornscan.RayTracer;

/// <summary>The polarization of both antennas.</summary>
public enum Polarization
{
    /// <summary>θ̂ of the direction of travel.</summary>
    Vertical,

    /// <summary>φ̂ of the direction of travel.</summary>
    Horizontal,
}

/// <summary>What to trace.</summary>
public sealed record TraceOptions
{
    /// <summary>The most reflections in a path, from 0 to 30.</summary>
    public int MaxOrder { get; init; } = 5;

    /// <summary>The frequency at which materials and free-space loss are taken.</summary>
    public double FrequencyHz { get; init; } = 37.5e9;

    /// <summary>The polarization of both antennas.</summary>
    public Polarization Polarization { get; init; }
}
