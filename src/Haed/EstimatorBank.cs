using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>Runs estimators on one scan after another of the same shape, sharing the PADP and its peaks. For one thread.</summary>
internal sealed class EstimatorBank
{
    private readonly Scan shape;
    private readonly AntennaPattern pattern;
    private readonly EstimatorOptions options;
    private readonly PeakSearch search;
    private Canceller? canceller;

    /// <param name="shape">Any scan with the right directions and sweep.</param>
    /// <param name="pattern">The pattern that the estimators assume.</param>
    /// <param name="options">What to report.</param>
    /// <param name="estimators">Those that will be asked for.</param>
    public EstimatorBank(Scan shape, AntennaPattern pattern, EstimatorOptions options, IReadOnlyCollection<Estimator> estimators)
    {
        (this.shape, this.pattern, this.options) = (shape, pattern, options);
        (Thresholds, Angles) = (new(shape, pattern, options), new(shape.Grid, pattern));
        var refines = estimators.Contains(Estimator.HaedPlus);
        var cell = refines ? Math.Min(Thresholds.Cell, Thresholds.OffGrid * Thresholds.Scalloping) : Thresholds.Cell;
        Criteria = new((float)cell, (float)Thresholds.Sum, (float)Thresholds.Range, refines);
        search = new(shape, Criteria);
    }

    public Thresholds Thresholds { get; }

    public AngleStage Angles { get; }

    public PeakCriteria Criteria { get; }

    /// <summary>The PADP of the last scan given to <see cref="FindPeaks"/>.</summary>
    public Padp Padp => field ??= new(shape, options.Window);

    public ScanPeaks FindPeaks(Scan scan) => search.Find(Padp.Update(scan));

    /// <summary>The mean noise power in a delay bin before the window.</summary>
    public double BinNoise(ScanPeaks peaks) => peaks.Noise / Padp.WindowFor(shape, options.Window).NoiseGain();

    /// <summary>The components within the dynamic range, by delay.</summary>
    /// <param name="estimator">Which to run.</param>
    /// <param name="peaks">The scan's peaks.</param>
    /// <param name="scan">The scan itself, which only the cancelling estimators read.</param>
    public List<EstimatedPath> Estimate(Estimator estimator, ScanPeaks peaks, Scan scan)
    {
        var paths = new List<EstimatedPath>();
        if (estimator.Cancels())
        {
            canceller ??= new(shape, pattern, Thresholds, Angles);
            canceller
                .Extract(scan, BinNoise(peaks), estimator == Estimator.Sage)
                .ForEach(found => paths.Add(ToPath(found.Bin, found.Bearing)));
        }
        else
        {
            foreach (var peak in peaks.Peaks)
            {
                if (FromPeak(estimator, peak, peaks.Noise) is { } path)
                {
                    paths.Add(path);
                }
            }
        }

        double least = 0;
        paths.ForEach(path => least = Math.Max(least, path.Power));
        least /= options.DynamicRange.Power;
        paths.RemoveAll(path => path.Power < least);
        paths.Sort(
            (a, b) =>
                a.DelaySeconds != b.DelaySeconds
                    ? Nullable.Compare(a.DelaySeconds, b.DelaySeconds)
                    : a.Azimuth.Radians.CompareTo(b.Azimuth.Radians)
        );
        return paths;
    }

    private EstimatedPath? FromPeak(Estimator estimator, in Peak peak, double noise) =>
        (estimator, peak.Kind) switch
        {
            (Estimator.O1, PeakKind.Maximum) when peak.OnGrid.Own > Thresholds.Cell * noise => ToPath(
                peak.Bin,
                Angles.OfMaximum(peak.Direction, peak.OnGrid.Own)
            ),
            (Estimator.O2, PeakKind.Sum) => ToPath(peak.Bin, Angles.OfSum(peak.Direction, peak.OnGrid.Own)),
            (Estimator.Haed, PeakKind.Cell) when peak.OnGrid.Own > Thresholds.Cell * noise => ToPath(
                peak.Bin,
                Invert(peak.Direction, peak.OnGrid, noise)
            ),
            (Estimator.HaedPlus, PeakKind.Cell) when peak.Refined.Own > Thresholds.OffGrid * noise => ToPath(
                peak.Bin + (double)peak.Offset,
                Invert(peak.Direction, peak.Refined, noise)
            ),
            _ => null,
        };

    private Bearing Invert(int direction, BeamPowers powers, double noise) =>
        Angles.Inversion.Invert(direction, powers.Own, powers.Before, powers.After, noise);

    private EstimatedPath ToPath(double bin, Bearing bearing) =>
        new()
        {
            DelaySeconds = shape.Content == ScanContent.PowerOnly ? null : shape.DelayOf(bin),
            Azimuth = Angle.FromRadians(bearing.Azimuth).ToAzimuth(),
            Power = bearing.Power,
            Caveats = bearing.Caveats,
        };
}
