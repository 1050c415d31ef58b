using Hornscan.Compute;
using Hornscan.DssSynth;
using Hornscan.Haed;

namespace Hornscan.Evaluation;

/// <summary>
/// Scans a batch of links and scores the estimators on a device, as many scans at a time as it has room for: the twin of
/// <see cref="SuperposedMode"/>. For one thread.
/// </summary>
internal sealed class DeviceSuperposedMode
{
    // About 900 of the paper's scans. It also keeps launches short.
    private const long MostBytesOnGpu = 512 << 20;

    // A search takes a team for each scan, so it needs thousands of them to fill a GPU.
    private const long MostBytesOfSearches = 8L << 30;

    // For a batch's paths, peaks and scores. A batch that needs more is halved.
    private const long MostBytesBesideScans = 512 << 20;

    // A processor is filled by few scans. So few are also what the host holds, if it reads them back.
    private const long MostBytesInHostMemory = 64 << 20;

    private readonly DeviceWorkspace device;
    private readonly EstimatorBank bank;
    private readonly DeviceSynthesizer synthesizer;
    private readonly DevicePeakSearch search;
    private readonly DeviceEstimators estimators;
    private readonly DeviceScorer scorer;

    public DeviceSuperposedMode(DeviceWorkspace device, Setup setup, IReadOnlyList<EstimatorMethod> methods)
    {
        this.device = device;
        var host = new ScanSynthesizer(setup.Sounder);
        bank = new(host.Scan, setup.Assumed, setup.Options, methods);
        synthesizer = new(device, setup.Sounder, host);
        search = new(host.Scan.Grid, bank.Criteria, bank.Window);
        estimators = new(device, setup, host.Scan, bank, setup.Options, methods);
        scorer = new(device, setup, host.Scan);
    }

    /// <summary>Gives the scores of a link of the batch, by estimator.</summary>
    public Func<int, LinkScore[]> Score(DeviceTruth truth, DeviceBestDirection? best, StageClock clock, CancellationToken cancellation)
    {
        var parts = new List<Func<int, LinkScore[]>>();
        var atOnce = ScansAtOnce(truth.Recorded);
        for (var start = 0; start < truth.Paths.Count; start += atOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            var links = new ScannedLinks(start, Math.Min(atOnce, truth.Paths.Count - start), truth.FirstLink + start);
            var peaks = search.Find(synthesizer.Record(truth.Recorded, links));
            best?.Add(links, peaks, bank);
            Charge(clock, Stage.Scan);
            var components = estimators.Estimate(peaks, cancellation);
            Charge(clock, Stage.Estimate);
            parts.Add(scorer.Score(truth, links, components));
            clock.Charge(Stage.Score);
        }

        return link => parts[link / atOnce](link % atOnce);
    }

    // Without the wait, a stage's kernels would be put down to the next. The other threads keep the device busy meanwhile.
    private void Charge(StageClock clock, Stage stage)
    {
        device.Queue.Wait();
        clock.Charge(stage);
    }

    /// <summary>Even parts of the batch. Up to half of the thread's memory is left to all but the scans.</summary>
    private int ScansAtOnce(BatchLists<MultipathComponent> paths)
    {
        var mostOnGpu = estimators.BytesPerScan > 0 ? MostBytesOfSearches : MostBytesOnGpu;
        var most = device.Shape.Lanes > 1 || estimators.ReadsScans ? MostBytesInHostMemory : mostOnGpu;
        var free = device.MemoryShareBytes - Math.Min(device.MemoryShareBytes / 2, MostBytesBesideScans);
        var bytes = Math.Min(Math.Min(most, device.MaxBufferBytes), free);
        var bytesPerScan = synthesizer.BytesPerScan(paths.Total / paths.Count, bank.Window) + estimators.BytesPerScan;
        var fitting = (int)Math.Max(1, bytes / bytesPerScan);
        var parts = (paths.Count + fitting - 1) / fitting;
        return (paths.Count + parts - 1) / parts;
    }
}
