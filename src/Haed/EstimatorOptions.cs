using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>What the estimators report.</summary>
public sealed record EstimatorOptions
{
    /// <summary>The window of the PADP. The cancelling estimators model the side lobes instead, and do not use it.</summary>
    public DelayWindow Window { get; init; }

    /// <summary>Components further than this below the strongest are left out.</summary>
    public Decibels DynamicRange { get; init; } = new(30);

    /// <summary>Raises the noise thresholds, at which 0.2% of scans of pure noise give a component.</summary>
    public Decibels NoiseMargin { get; init; }
}
