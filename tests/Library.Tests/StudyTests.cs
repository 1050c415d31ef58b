using System.Text.Json.Nodes;
using Hornscan.Formats;
using Hornscan.Haed;
using Hornscan.Pipeline;
using Hornscan.RayTracer;

namespace Hornscan.Library.Tests;

public sealed class StudyTests : IDisposable
{
    private static readonly RunOptions OnCpu = new() { Backend = Backend.Cpu };

    private readonly ScratchFolder scratch = new();
    private readonly Study small = Study.Load(TestData.Repository("scenes/l-room.toml")).With("trace.max_order=2", "sounder.points=201");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheObjectsHoldWhatTheFilesDo()
    {
        var inMemory = small.Run(OnCpu with { ReturnsPaths = true });
        var saved = small.Run(OnCpu with { ReturnsPaths = true, Folder = scratch["out"], Threads = 3 });
        var summary = JsonNode.Parse(File.ReadAllText(scratch["out/summary.json"]))!;
        var haed = inMemory.Estimators.Single(scores => scores.Estimator == Estimator.Haed);
        Assert.Equal((192, (long)summary["paths"]!), (inMemory.Links.Count, inMemory.PathCount));
        Assert.Equal((double)summary["superposed"]!["haed"]!["found"]!, haed.Found);
        Assert.Equal((double)summary["superposed"]!["haed"]!["power_db"]!["p90"]!, haed.PowerErrorDb.Quantile(0.9));
        Assert.Equal((double)summary["isolated"]!["o1"]!["angle_deg"]!["mean"]!, inMemory.Estimators[0].IsolatedAngleErrorDeg.Mean);
        Assert.Equal(
            saved.Links.Select(link => link.Estimators[2].Statistics),
            inMemory.Links.Select(link => link.Estimators[2].Statistics)
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => haed.AngleErrorDeg.Quantile(90));

        // Tx 1 and Rx 0 of the study, traced apart from it.
        var traced = Tracer.Trace(
            MeshFile.ReadScene(TestData.Repository("scenes/l-room.obj")),
            new(1.3, 1.1, 1.9),
            [new(0.6, 4.3, 1.3)],
            new() { MaxOrder = 2 }
        )[0];
        Assert.Equal(traced, inMemory.Links[96].Paths);
        Assert.Equal(traced.SelectMany(path => path.Interactions), saved.Links[96].Paths.SelectMany(path => path.Interactions));
    }

    [Fact]
    public void OverrulingAKeyLeavesTheOriginalAsItWas()
    {
        var traced = small.With("trace.max_order=1", "evaluation.estimators=o1").Run(OnCpu);
        Assert.True(traced.PathCount < small.Run(OnCpu).PathCount);
        Assert.Equal(Estimator.O1, Assert.Single(traced.Estimators).Estimator);
        Assert.All(traced.Links, link => Assert.Empty(link.Paths));
        Assert.Contains("sounder.asi_deg", Assert.Throws<InvalidInputException>(() => small.With("sounder.asi=5")).Message);
    }

    [Fact]
    public void ACancelledRunResumesAndProgressCountsEveryLink()
    {
        using var stop = new CancellationTokenSource();
        var options = OnCpu with { Folder = scratch["out"], Threads = 1 };
        var halfway = new Watcher(step => (step.Done >= 64 ? stop : null)?.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(() => small.Run(options with { Progress = halfway }, stop.Token));

        var done = new List<long>();
        var notes = new List<string>();
        var results = small.Run(options with { Progress = new Watcher(step => done.Add(step.Done)), Note = notes.Add });
        Assert.Equal([64, 96, 128, 160, 192], done);
        Assert.Contains("Resuming: 64 of 192 links are already saved.", notes);
        Assert.Equal(192, results.Links.Count);
    }

    [Fact]
    public void AWarningIsToldOnceAndKeptWithTheResults()
    {
        var told = new List<string>();
        var results = small.With("sounder.asi_deg=30").Run(OnCpu with { Warning = told.Add });
        Assert.Equal(results.Warnings, told);
        Assert.Single(told, warning => warning.Contains("over twice the beamwidth", StringComparison.Ordinal));
    }

    private sealed class Watcher(Action<RunProgress> watch) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => watch(value);
    }
}
