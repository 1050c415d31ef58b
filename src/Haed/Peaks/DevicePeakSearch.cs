using System.Numerics;
using System.Runtime.InteropServices;
using Hornscan.Compute;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>Records a batch of scans on an OpenCL device and finds their peaks there. For one thread.</summary>
internal sealed class DevicePeakSearch(DeviceWorkspace device, ScanSynthesizer synthesizer, DelayWindow window, PeakCriteria criteria)
{
    private const string Source = "scan.cl peaks.cl";

    // Bounds the memory of a batch and the length of a launch.
    private const int MostCellsPerBatch = 1 << 22;

    // Floats before the first row and after the last, for a window to read into.
    private const int Margin = 32;

    private readonly Scan shape = synthesizer.Scan;
    private readonly List<KernelTerm> terms = [];
    private readonly List<int> termEnds = [0];
    private readonly List<CounterNoise> keys = [];

    /// <summary>How many scans may be added before <see cref="Find"/>.</summary>
    public int BatchSize => (int)Math.Max(1, Math.Min(MostCellsPerBatch, device.MemoryShareBytes / (6 * sizeof(float))) / ScanLength);

    /// <summary>Room for peaks. It grows, and the search is done again, if a batch has more.</summary>
    public int PeakCapacity { get; set; } = 1 << 14;

    private int ScanLength => shape.Grid.Count * shape.Layout.Stride;

    public void Add(ReadOnlySpan<MultipathComponent> paths, int link)
    {
        synthesizer.PrepareTerms(paths, link);
        for (var direction = 0; direction < shape.Grid.Count; direction++)
        {
            terms.AddRange(synthesizer.Terms(direction));
            termEnds.Add(terms.Count);
        }

        keys.Add(synthesizer.Noise(link));
    }

    /// <summary>The peaks of each scan added since the last call.</summary>
    public ScanPeaks[] Find()
    {
        var (layout, scans) = (shape.Layout, keys.Count);
        var tangents = device.Upload<float>("tangents", layout.Tangents);
        var neighbours = device.Upload<int>("neighbours", [.. shape.Grid.Before, .. shape.Grid.After]);
        var size = new ScanSize(layout.Bins, layout.Stride, shape.Grid.Count);
        var (re, im) = Synthesize(size, tangents);
        var (power, profiles, levels) = Profile(size, ref re, ref im);

        Span<int> count = [0];
        DeviceBuffer<Peak> peaks;
        do
        {
            PeakCapacity = Math.Max(PeakCapacity, count[0]);
            peaks = device.Buffer<Peak>("peaks", PeakCapacity);
            var counter = device.Upload<int>("counter", [0]);
            var search = device
                .Kernel(Source, "find_peaks")
                .With(size)
                .With(power)
                .With(profiles)
                .With(levels)
                .With(neighbours)
                .With(criteria.CellOverNoise)
                .With(criteria.SumOverNoise)
                .With(criteria.ShareOfStrongest)
                .With(peaks)
                .With(PeakCapacity)
                .With(counter);
            RunOverRows(search, scans * (size.Directions + 2));
            device.Queue.Read(counter, count);
        } while (count[0] > PeakCapacity);

        if (criteria.Refines)
        {
            device.RunTeams(
                device.Kernel(Source, "refine_peaks").With(size).With(re).With(im).With(tangents).With(neighbours).With(peaks),
                count[0]
            );
        }

        return Collect(peaks, count[0], levels);
    }

    /// <summary>A whole scan of the last batch, for the estimators that cancel paths on the host.</summary>
    public Scan ReadScan(int index)
    {
        device.Queue.Read(device.Buffer<float>("re", 0), shape.Re.AsSpan(0, ScanLength), Margin + (index * ScanLength));
        device.Queue.Read(device.Buffer<float>("im", 0), shape.Im.AsSpan(0, ScanLength), Margin + (index * ScanLength));
        return shape;
    }

    private DeviceBuffer<float> Rows(string name) => device.Buffer<float>(name, (keys.Count * ScanLength) + (2 * Margin));

    private void RunOverRows(DeviceKernel kernel, int rows) =>
        device.Run(kernel.With(rows), rows * (shape.Layout.Stride / device.Shape.Lanes));

    private (DeviceBuffer<float> Re, DeviceBuffer<float> Im) Synthesize(ScanSize size, DeviceBuffer<float> tangents)
    {
        var kernel = device
            .Kernel(Source, "synthesize")
            .With(size)
            .With(device.Upload<KernelTerm>("terms", CollectionsMarshal.AsSpan(terms)))
            .With(device.Upload<int>("termEnds", CollectionsMarshal.AsSpan(termEnds)))
            .With(tangents)
            .With(device.Upload<float>("bins", shape.Layout.BinBits))
            .With(device.Upload<CounterNoise>("keys", CollectionsMarshal.AsSpan(keys)))
            .With(synthesizer.NoiseDeviation)
            .With(Rows("re"))
            .With(Rows("im"));
        RunOverRows(kernel, keys.Count * size.Directions);
        return (Rows("re"), Rows("im"));
    }

    /// <summary>Also swaps in the windowed rows, if there is a window.</summary>
    private (DeviceBuffer<float> Power, DeviceBuffer<float> Profiles, DeviceBuffer<Vector2> Levels) Profile(
        ScanSize size,
        ref DeviceBuffer<float> re,
        ref DeviceBuffer<float> im
    )
    {
        var (isWindowed, noiseWindow) = (window != DelayWindow.None, Padp.NoiseWindow(window));
        var (windowedRe, windowedIm) = isWindowed ? (Rows("windowedRe"), Rows("windowedIm")) : (re, im);
        var (power, quiet) = (Rows("power"), Rows("quiet"));
        var profiles = device.Buffer<float>("profiles", keys.Count * 2 * size.Stride);
        var levels = device.Buffer<Vector2>("levels", keys.Count);
        var kernel = device
            .Kernel(Source, "make_padp")
            .With(size)
            .With(re)
            .With(im)
            .With(new Vector4(noiseWindow.Taps(), 0))
            .With(isWindowed ? 1 : 0);
        RunOverRows(kernel.With(windowedRe).With(windowedIm).With(power).With(quiet), keys.Count * size.Directions);
        RunOverRows(device.Kernel(Source, "make_profiles").With(size).With(power).With(profiles), keys.Count);
        kernel = device.Kernel(Source, "measure_levels").With(size).With(quiet).With(profiles).With(Padp.MedianBits);
        device.RunTeams(kernel.With(Padp.NoiseOverMedian(window, noiseWindow)).With(levels), keys.Count);
        (re, im) = (windowedRe, windowedIm);
        return (power, profiles, levels);
    }

    private ScanPeaks[] Collect(DeviceBuffer<Peak> peaks, int count, DeviceBuffer<Vector2> levels)
    {
        var (found, noiseAndStrongest) = (new Peak[count], new Vector2[keys.Count]);
        device.Queue.Read(peaks, found.AsSpan());
        device.Queue.Read(levels, noiseAndStrongest.AsSpan());
        var results = Array.ConvertAll(noiseAndStrongest, level => new ScanPeaks(level.X, []));
        foreach (var peak in found)
        {
            results[peak.Scan].Peaks.Add(peak);
        }

        Array.ForEach(results, result => PeakSearch.Sort(result.Peaks));
        terms.Clear();
        termEnds.RemoveRange(1, termEnds.Count - 1);
        keys.Clear();
        return results;
    }

    private readonly record struct ScanSize(int Bins, int Stride, int Directions, int Padding = 0);
}
