using System.Runtime.InteropServices;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>Runs estimators on one scan after another of the same shape, sharing the PADP and its peaks. For one thread.</summary>
internal sealed class EstimatorBank
{
    private readonly Scan shape;
    private readonly AntennaPattern pattern;
    private readonly EstimatorOptions options;
    private readonly PeakSearch search;

    /// <param name="shape">Any scan with the right directions and sweep.</param>
    /// <param name="pattern">The pattern that the estimators assume.</param>
    /// <param name="options">What to report.</param>
    /// <param name="methods">Those that will be asked for.</param>
    public EstimatorBank(Scan shape, AntennaPattern pattern, EstimatorOptions options, IEnumerable<EstimatorMethod> methods)
    {
        this.shape = shape;
        this.pattern = pattern;
        this.options = options;
        Beams = new(shape.Grid, pattern, options.TxAntenna);
        Thresholds = new(shape, Beams, options);
        var refines = methods.Any(method => method.NeedsRefinedPeaks);
        var cell = refines ? Math.Min(Thresholds.Cell, Thresholds.OffGrid * Thresholds.Scalloping) : Thresholds.Cell;
        Criteria = new((float)cell, (float)Thresholds.Sum, (float)Thresholds.Range, refines);
        search = new(shape, Criteria);
    }

    public Thresholds Thresholds { get; }

    public ScanBeams Beams { get; }

    public int Bins => shape.Layout.Bins;

    /// <summary>Whether the estimators that know their own standard errors should work them out.</summary>
    public bool WantsErrors { get; set; }

    public PeakCriteria Criteria { get; }

    public DelayWindow Window => Padp.WindowFor(shape, options.Window);

    public Canceller Canceller => field ??= new(shape, Beams, Thresholds);

    public LearningSearch LearningSearch => field ??= new(shape, Canceller, pattern, options.TxAntenna);

    /// <summary>The PADP of the last scan given to <see cref="FindPeaks"/>.</summary>
    public Padp Padp => field ??= new(shape, options.Window);

    /// <summary>Room for one method's readings of the peaks, which the next may use again.</summary>
    public List<PeakReading> Readings { get; } = [];

    public ScanPeaks FindPeaks(Scan scan) => search.Find(Padp.Update(scan));

    /// <summary>The mean noise power in a delay bin before the window.</summary>
    public double BinNoise(float cellNoise) => cellNoise / Window.NoiseGain();

    /// <summary>The components within the dynamic range, by delay.</summary>
    /// <param name="method">Which to run.</param>
    /// <param name="peaks">The scan's peaks.</param>
    /// <param name="scan">The scan itself, which only the cancelling estimators read.</param>
    public List<EstimatedPath> Estimate(EstimatorMethod method, ScanPeaks peaks, Scan scan)
    {
        var found = method.Detect(this, peaks, scan);
        var least = StrongestInView(found) / options.DynamicRange.Power;
        var paths = new List<EstimatedPath>(found.Count);
        foreach (var detection in found)
        {
            if (detection.Bearing.Power >= least)
            {
                paths.Add(ToPath(detection));
            }
        }

        ShortSort.Sort(CollectionsMarshal.AsSpan(paths), ByDelayThenAzimuth);
        return paths;
    }

    private static int ByDelayThenAzimuth(EstimatedPath a, EstimatedPath b) =>
        a.DelaySeconds != b.DelaySeconds
            ? Nullable.Compare(a.DelaySeconds, b.DelaySeconds)
            : a.Azimuth.Radians.CompareTo(b.Azimuth.Radians);

    // The power of a component outside the scanned sector is a guess, so it sets the range only if there are no others.
    private double StrongestInView(List<Detection> found)
    {
        var (inView, anywhere) = (0.0, 0.0);
        foreach (var (_, bearing, _) in found)
        {
            anywhere = Math.Max(anywhere, bearing.Power);
            if (bearing.Power > inView && (!shape.Grid.HasEdges || shape.Grid.Covers(bearing.Arrival, bearing.Departure)))
            {
                inView = bearing.Power;
            }
        }

        return inView > 0 ? inView : anywhere;
    }

    private EstimatedPath ToPath(Detection detection)
    {
        var (arrival, departure, power, caveats) = detection.Bearing;
        var (rx, tx) = (shape.Grid.Rx, shape.Grid.Tx);
        return new()
        {
            DelaySeconds = shape.Content == ScanContent.PowerOnly ? null : shape.DelayOf(detection.Bin),
            Azimuth = Angle.FromRadians(arrival.Azimuth).ToAzimuth(),
            Elevation = rx.Elevations.IsScanned ? Angle.FromRadians(arrival.Elevation) : null,
            DepartureAzimuth = tx.Azimuths.IsScanned ? Angle.FromRadians(departure.Azimuth).ToAzimuth() : null,
            DepartureElevation = tx.Elevations.IsScanned ? Angle.FromRadians(departure.Elevation) : null,
            Power = power,
            Caveats = caveats,
            Errors = detection.Errors,
        };
    }
}
