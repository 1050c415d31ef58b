using Hornscan.DssSynth;
using Hornscan.Evaluation;
using Hornscan.Haed;
using Hornscan.RayTracer;

namespace Hornscan.Pipeline;

/// <summary>
/// Works one tiny link and drops the result. The vector loops are compiled for this very processor when first called, and so a
/// core that would idle while a study is read has them ready.
/// </summary>
internal static class Rehearsal
{
    /// <summary>Returns how many paths were found, which only a test cares about.</summary>
    /// <param name="estimator">Null to trace only.</param>
    public static int Run(Estimator? estimator)
    {
        var room = new Mesh([.. Mesh.Cuboid(default, new(4, 3, 2.5), 0)], ["wall"]);
        var scene = new Scene(room, [Material.Itu("concrete")]);
        _ = scene.CurvedArea;
        var paths = Tracer.Trace(scene, new(1, 1.1, 1.7), [new(3.1, 1.6, 1.2)], new() { MaxOrder = 2 })[0];
        if (estimator?.Method() is not { } method)
        {
            return paths.Count;
        }

        var sounder = new Sounder { Sweep = new(37.5e9, 2e9, 101) };
        var scan = sounder.Record(paths.Select(path => path.Arrival));
        var bank = new EstimatorBank(scan, sounder.Antenna, new(), [method]);
        var peaks = bank.FindPeaks(scan);
        BestDirection.PowerIn(bank);
        return bank.Estimate(method, peaks, scan).Count;
    }
}
