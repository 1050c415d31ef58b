using Hornscan.DssSynth;

namespace Hornscan.RayTracer;

/// <summary>One specular path from a transmitter to a receiver.</summary>
public readonly record struct PropagationPath
{
    /// <summary>Its delay, gain and direction of arrival, which points from the receiver toward the last bounce.</summary>
    public MultipathComponent Arrival { get; internal init; }

    /// <summary>Where it leaves the transmitter, counter-clockwise from +x.</summary>
    public Angle DepartureAzimuth { get; internal init; }

    /// <summary>Where it leaves the transmitter, up from the horizon.</summary>
    public Angle DepartureElevation { get; internal init; }

    /// <summary>Its number of reflections.</summary>
    public int Order => Facets.Length;

    /// <summary>The facets that it bounces on, from the transmitter on.</summary>
    internal ReadOnlyMemory<int> Facets { get; init; }
}
