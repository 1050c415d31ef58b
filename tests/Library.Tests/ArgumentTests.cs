using System.Numerics;
using Hornscan.DssSynth;
using Hornscan.Formats;
using Hornscan.Haed;
using Hornscan.Pipeline;
using Hornscan.RayTracer;

namespace Hornscan.Library.Tests;

public class ArgumentTests
{
    private static readonly Mesh Floor = new([new(default, new(4, 0, 0), new(0, 3, 0), 0)], ["floor"]);
    private static readonly Sounder Small = new() { Sweep = new(37.5e9, 2e9, 16) };

    private static Scene Room() => new(Floor, [Material.Itu("concrete")]);

    [Fact]
    public void ANullArgumentIsNamed()
    {
        (string Name, Action Call)[] calls =
        [
            ("triangles", () => _ = new Mesh(null!, [])),
            ("materialNames", () => _ = new Mesh([], null!)),
            ("mesh", () => _ = new Scene(null!, [])),
            ("materials", () => _ = new Scene(Floor, null!)),
            ("name", () => Material.Itu(null!)),
            ("scene", () => Tracer.Trace(null!, default, [])),
            ("receivers", () => Tracer.Trace(Room(), default, null!)),
            ("samples", () => AntennaPattern.Tabulated(null!)),
            ("paths", () => Small.Record(null!)),
            ("Antenna", () => (Small with { Antenna = null! }).Record([])),
            ("directions", () => Scan.FromFrequencyResponses(null!, Small.Sweep, [])),
            ("sweep", () => Scan.FromFrequencyResponses([], null!, [])),
            ("responses", () => Scan.FromFrequencyResponses([], Small.Sweep, null!)),
            ("scan", () => _ = new ScanEstimator(null!, Small.Antenna)),
            ("horn", () => _ = new ScanEstimator(Small.Record([]), null!)),
            ("paths", () => ChannelStatistics.Of((EstimatedPath[])null!)),
            ("paths", () => ChannelStatistics.Of((MultipathComponent[])null!)),
            ("path", () => MeshFile.ReadScene(null!)),
            ("path", () => PatternFile.Read(null!)),
            ("path", () => ScanFile.Read(null!)),
            ("path", () => Study.Load(null!)),
            ("settings", () => Study.Load("room.obj").With((string[])null!)),
            ("settings", () => Study.Load("room.obj").With([null!])),
        ];
        Assert.All(calls, call => Assert.Throws<ArgumentNullException>(call.Name, call.Call));
    }

    [Fact]
    public void AValueOutOfRangeIsRefused()
    {
        var scan = Small.Record([]);
        Assert.Throws<ArgumentOutOfRangeException>("direction", () => scan.FrequencyResponse(36));
        Assert.Throws<ArgumentOutOfRangeException>(() => new ScanEstimator(scan, Small.Antenna, new() { Window = (DelayWindow)9 }));
        Assert.Throws<ArgumentOutOfRangeException>("Threads", () => Study.Load("room.obj").Run(new() { Threads = 0 }));
        Assert.Throws<ArgumentOutOfRangeException>("Backend", () => Study.Load("room.obj").Run(new() { Backend = (Backend)3 }));
        Assert.Throws<InvalidInputException>(() => Tracer.Trace(Room(), default, [], new() { Polarization = (Polarization)2 }));
        Assert.Throws<InvalidInputException>(() => new Scene(Floor, [null!]));
        Assert.Throws<InvalidInputException>(() => Scan.FromFrequencyResponses(scan.Directions, Small.Sweep, new Complex[36][]));
        Assert.Contains(
            "finite",
            Assert.Throws<InvalidInputException>(() => ScanFile.Read("a.csv", new() { GainOffset = new(double.NaN) })).Message
        );
    }
}
