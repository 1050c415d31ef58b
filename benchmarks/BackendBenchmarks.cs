using BenchmarkDotNet.Attributes;
using Hornscan.Compute;
using Hornscan.DssSynth;
using Hornscan.Evaluation;
using Hornscan.Haed;
using Hornscan.RayTracer;

namespace Hornscan.Benchmarks;

/// <summary>The stages that differ between the back ends, and the whole, for the paper study's 700 links.</summary>
public class BackendBenchmarks : IDisposable
{
    private readonly LoadedStudy loaded = Office.Load(Estimator.O1, Estimator.O2, Estimator.Haed, Estimator.HaedPlus);
    private Machine machine = new(1, []);
    private MultipathComponent[][] links = [];

    [Params("cpu", "opencl")]
    public string Backend { get; set; } = "cpu";

    [Params(1, 2)]
    public int Threads { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        machine = Office.Machine(Backend, Threads);
        links =
        [
            .. loaded
                .Links.Transmitters.SelectMany(tx => Tracer.Trace(loaded.Room.Scene, tx, loaded.Links.Receivers))
                .Select(paths => paths.Select(path => path.Arrival).ToArray()),
        ];
    }

    [GlobalCleanup]
    public void Dispose()
    {
        machine.Dispose();
        GC.SuppressFinalize(this);
    }

    [Benchmark]
    public long Trace() => Office.Trace(loaded, loaded.Room.Scene.Mesh, loaded.Links, machine);

    /// <summary>Synthesis, noise, PADP and peaks.</summary>
    [Benchmark]
    public void Scan() => Parallel.For(0, Threads, thread =>
        {
            var synthesizer = new ScanSynthesizer(new());
            var bank = new EstimatorBank(synthesizer.Scan, new Sounder().Antenna, new(), loaded.Study.Estimators);
            using var device = machine.Devices is [var session] ? new DeviceWorkspace(session) : null;
            var search = device is null ? null : new DevicePeakSearch(device, synthesizer, DelayWindow.None, bank.Criteria);
            foreach (var batch in Enumerable.Range(0, links.Length).Where(link => link % Threads == thread).Chunk(32))
            {
                Array.ForEach(
                    batch,
                    search is null ? link => bank.FindPeaks(synthesizer.Record(links[link], link)) : link => search.Add(links[link], link)
                );
                search?.Find();
            }
        });

    /// <summary>Everything but reading and writing files.</summary>
    [Benchmark]
    public long Study() => new BlockRunner(new(loaded.Study, loaded.Room.Scene, loaded.Links, Job.Run), machine).RunAll(default).Paths;
}
