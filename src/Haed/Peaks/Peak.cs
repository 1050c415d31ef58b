namespace Hornscan.Haed;

internal enum PeakKind
{
    /// <summary>Of the PADP, among its eight neighbours.</summary>
    Cell,

    /// <summary>Of the maximum over directions.</summary>
    Maximum,

    /// <summary>Of the sum over directions.</summary>
    Sum,
}

/// <summary>The power in a direction and in its neighbours, which have −1 beyond the edge of a sector.</summary>
internal readonly record struct BeamPowers(float Own, float Before, float After);

/// <summary>A peak and its surroundings: all that a device reads back of a scan. kernels/peaks.cl has the same layout.</summary>
/// <param name="Scan">Which scan of a batch it is in.</param>
/// <param name="Kind">What it is a peak of.</param>
/// <param name="Bin">Its delay bin.</param>
/// <param name="Direction">Its strongest direction.</param>
/// <param name="OnGrid">The powers at that bin. A <see cref="PeakKind.Sum"/> has the sum as its own.</param>
/// <param name="Offset">From the bin to the peak of the interpolation.</param>
/// <param name="Refined">The powers there.</param>
internal readonly record struct Peak(
    int Scan,
    PeakKind Kind,
    int Bin,
    int Direction,
    BeamPowers OnGrid,
    float Offset = 0,
    BeamPowers Refined = default
);

/// <summary>A scan's peaks, by kind, bin and direction, and the mean noise power in a cell.</summary>
internal sealed record ScanPeaks(float Noise, List<Peak> Peaks);

/// <summary>Which peaks to keep. It lets through all that any estimator could report.</summary>
/// <param name="CellOverNoise">For cells and maxima.</param>
/// <param name="SumOverNoise">For sums.</param>
/// <param name="ShareOfStrongest">For all, against the strongest cell.</param>
/// <param name="Refines">Whether to find each cell's peak between the bins.</param>
internal readonly record struct PeakCriteria(float CellOverNoise, float SumOverNoise, float ShareOfStrongest, bool Refines);
