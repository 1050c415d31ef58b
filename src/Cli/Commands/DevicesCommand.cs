using System.CommandLine;
using Hornscan.Compute;
using Hornscan.Evaluation;
using Hornscan.Reports;

namespace Hornscan.Cli;

internal sealed class DevicesCommand : Subcommand
{
    private const int Repeats = 3;

    private readonly CommonOptions common;
    private readonly Option<bool> benchmark = new("--benchmark")
    {
        Description = "Times a built-in study on each device and on the CPU, and checks that they agree.",
    };

    public DevicesCommand(CommonOptions common)
        : base("devices", "Lists the OpenCL devices, and says which one --backend auto takes.")
    {
        this.common = common;
        AddAll(benchmark, common.Device, common.Threads);
    }

    public override void Execute(Invocation call)
    {
        var devices = ComputeDevice.List(out var whyNone);
        if (devices.Count > 0)
        {
            call.Terminal.Table(
                "OpenCL devices:",
                new(
                    ["Device", "Name", "Kind", "Platform", "Compute units", "Memory (GiB)"],
                    [
                        .. devices.Select(device =>
                            new[]
                            {
                                $"{device.Index}",
                                device.Name,
                                device.IsGpu ? "GPU" : "not a GPU",
                                device.Platform,
                                $"{device.ComputeUnits}",
                                Show.Fixed(device.GlobalMemoryBytes / Math.Pow(2, 30), 1),
                            }
                        ),
                    ],
                    TextColumns: 4
                )
            );
        }

        call.Terminal.Line(
            Backends.ByPreference(devices).FirstOrDefault(device => device.IsGpu) is { } gpu
                ? $"auto takes device {gpu.Index} ({gpu.Name}), if it passes a short check against the CPU."
                : $"auto takes the CPU path: {whyNone ?? "OpenCL has no GPU"}."
        );
        if (call.Get(benchmark))
        {
            Benchmark(call, call.Get(common.Device) is not (null or "all") and var wanted ? Backends.Named(devices, wanted) : devices);
        }
    }

    private void Benchmark(Invocation call, IReadOnlyList<ComputeDevice> devices)
    {
        var (experiment, threads, failures) = (DeviceCheck.Study(20, 5), common.ThreadCount(call), new List<string>());

        // The first run compiles the kernels; the fastest of the others counts.
        (Totals Totals, double Seconds) Time(Machine machine) =>
            Enumerable
                .Range(0, Repeats + 1)
                .Select(_ => DeviceCheck.Time(experiment, machine, call.Cancellation))
                .ToList()
                .Skip(1)
                .MinBy(run => run.Seconds);

        var cpu = Time(new(threads, []));
        string[] Row(string name, string agreement, (Totals Totals, double Seconds) run) =>
            [
                name,
                agreement,
                Show.Fixed(run.Seconds, 3),
                Show.Fixed(cpu.Seconds / run.Seconds, 2),
                .. run.Totals.Seconds.Select(seconds => Show.Fixed(seconds, 3)),
            ];

        List<IReadOnlyList<string>> rows = [Row("CPU path", "–", cpu)];
        foreach (var device in devices)
        {
            try
            {
                using var machine = new Machine(threads, [new(device)]);
                var run = Time(machine);
                var difference = DeviceCheck.Difference(run.Totals, cpu.Totals);
                rows.Add(Row($"{device.Index}: {device.Name}", difference is null ? "yes" : "NO", run));
                failures.AddRange(difference is null ? [] : [$"device {device.Index} disagrees with the CPU: {difference}"]);
            }
            catch (ComputeException failure)
            {
                failures.Add($"device {device.Index} failed: {failure.Message}");
            }
        }

        call.Terminal.Table(
            $"{Show.Count(cpu.Totals.Links, "link")} of a furnished room at order 5, "
                + $"{Show.Count(cpu.Totals.Paths, "path")}, four estimators, {Show.Count(threads, "thread")}, warm:",
            new(
                ["Back end", "Agrees", "Seconds", "Speed against CPU", .. Enum.GetNames<Stage>().Select(stage => $"{stage} (s)")],
                rows,
                TextColumns: 2
            )
        );
        _ = failures.Count == 0 ? 0 : throw new ComputeException($"The check failed: {string.Join("; ", failures)}");
    }
}
