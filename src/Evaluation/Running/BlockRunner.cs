using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Hornscan.Compute;
using Hornscan.RayTracer;

namespace Hornscan.Evaluation;

/// <summary>Where blocks are worked: on the CPU alone if there are no devices.</summary>
internal sealed record Machine(int Threads, IReadOnlyList<DeviceSession> Devices) : IDisposable
{
    public void Dispose() => Devices.ToList().ForEach(session => session.Dispose());
}

/// <summary>
/// Hands blocks to threads, which share the devices out among them. While one thread waits for its device, the others do their
/// host work. Given a way to warn, a thread whose device fails does its block again on another device, or on the CPU.
/// </summary>
internal sealed class BlockRunner(Experiment experiment, Machine machine, Action<string>? warn = null)
{
    private readonly ImageTrees trees = new(experiment.Scene, experiment.Links, experiment.Study.MaxOrder);
    private readonly List<DeviceSession> working = [.. machine.Devices];

    /// <summary>Works the blocks, and passes each to <paramref name="done"/> on the thread that finished it.</summary>
    public void Run(IReadOnlyCollection<int> blocks, Action<Block> done, CancellationToken cancellation)
    {
        var waiting = new ConcurrentQueue<int>(blocks);
        var count = Math.Min(Math.Max(machine.Threads, machine.Devices.Count), blocks.Count);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        ExceptionDispatchInfo? firstFailure = null;
        var threads = Enumerable
            .Range(0, count)
            .Select(number => new Thread(() =>
            {
                try
                {
                    Work(number, count, waiting, done, stop.Token);
                }
                catch (Exception failure)
                {
                    Interlocked.CompareExchange(ref firstFailure, ExceptionDispatchInfo.Capture(failure), null);
                    stop.Cancel();
                }
            }))
            .ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        firstFailure?.Throw();
    }

    /// <summary>Works every block and keeps only the totals.</summary>
    public Totals RunAll(CancellationToken cancellation)
    {
        var totals = new Totals(experiment);
        Run([.. experiment.BlocksOf(0, 1)], totals.Add, cancellation);
        return totals;
    }

    private void Work(int number, int threads, ConcurrentQueue<int> waiting, Action<Block> done, CancellationToken cancellation)
    {
        for (var hasBlock = waiting.TryDequeue(out var block); hasBlock;)
        {
            var session = Choose(number);
            using var worker = new BlockWorker(experiment, trees, session, threads);
            try
            {
                for (; hasBlock; hasBlock = waiting.TryDequeue(out block))
                {
                    done(worker.Process(block, cancellation));
                }
            }
            catch (ComputeException failure) when (session is not null && warn is not null)
            {
                Retire(session, failure);
            }
        }
    }

    private DeviceSession? Choose(int number)
    {
        lock (working)
        {
            return working.Count == 0 ? null : working[number % working.Count];
        }
    }

    private void Retire(DeviceSession session, ComputeException failure)
    {
        lock (working)
        {
            if (working.Remove(session))
            {
                warn!(
                    $"Device {session.Device.Index} ({session.Device.Name}) failed: {failure.Message}. "
                        + $"Its blocks go to {(working.Count > 0 ? "the other devices" : "the CPU")}."
                );
            }
        }
    }
}
