using Hornscan.Compute;
using Hornscan.Evaluation;

namespace Hornscan.Cli;

/// <summary>Opens the devices that --backend and --device ask for, and says what was taken.</summary>
internal static class Backends
{
    /// <summary>GPUs first, and of those the largest, since a small one is likely built into the processor.</summary>
    public static IEnumerable<ComputeDevice> ByPreference(IEnumerable<ComputeDevice> devices) =>
        devices
            .OrderByDescending(device => device.IsGpu)
            .ThenBy(device => device.SharesHostMemory)
            .ThenByDescending(device => device.ComputeUnits);

    public static Machine Open(Invocation call, CommonOptions options, Job job)
    {
        var (backend, wanted, threads) = (call.Get(options.Backend) ?? "auto", call.Get(options.Device), options.ThreadCount(call));
        if (backend == "cpu" && wanted is not null)
        {
            throw new InvalidInputException("--device chooses an OpenCL device, which --backend cpu does not use. Leave out one of them.");
        }

        var (sessions, why) = backend == "cpu" ? ([], null) : OpenDevices(call, backend == "opencl", wanted, job);
        if (sessions.Count == 0 && (backend == "opencl" || wanted is not (null or "all")))
        {
            throw new ComputeException($"OpenCL cannot be used: {why}. `hornscan devices` lists the devices; --backend cpu needs none");
        }

        call.Terminal.Note(
            sessions.Count > 0
                ? $"Using OpenCL on "
                    + $"{string.Join(" and ", sessions.Select(session => session.Device.Name))}, with "
                    + $"{Reports.Show.Count(threads, "host thread")}."
                : $"Using the CPU path with {Reports.Show.Count(threads, "thread")}{(why is null ? "" : $": {why}")}."
        );
        return new(threads, sessions);
    }

    /// <summary>The devices that --device names.</summary>
    public static List<ComputeDevice> Named(IReadOnlyList<ComputeDevice> devices, string wanted) =>
        [
            .. wanted
                .Split(',', StringSplitOptions.TrimEntries)
                .Select(word =>
                    (
                        int.TryParse(word, out var index)
                            ? devices.ElementAtOrDefault(index)
                            : devices.FirstOrDefault(device =>
                                word.Length > 0 && device.Name.Contains(word, StringComparison.OrdinalIgnoreCase)
                            )
                    )
                    ?? throw new InvalidInputException(
                        $"--device {wanted}: there is no OpenCL device '{word}'. `hornscan devices` lists them."
                    )
                )
                .Distinct(),
        ];

    private static (List<DeviceSession> Sessions, string? WhyNone) OpenDevices(Invocation call, bool takesAny, string? wanted, Job job)
    {
        var devices = ComputeDevice.List(out var why);
        var hasGpu = devices.Any(device => device.IsGpu);
        var candidates =
            wanted is not (null or "all") && devices.Count > 0
                ? Named(devices, wanted)
                : [.. ByPreference(devices).Where(device => device.IsGpu || (takesAny && !hasGpu))];
        var sessions = new List<DeviceSession>();
        foreach (var device in candidates.TakeWhile(_ => wanted is not null || sessions.Count == 0))
        {
            try
            {
                sessions.Add(DeviceCheck.Open(device, job, call.Cancellation));
            }
            catch (ComputeException failure)
            {
                call.Terminal.Warn($"Device {device.Index} ({device.Name}) does not work: {failure.Message.ReplaceLineEndings(" ")}");
            }
        }

        return (sessions, why ?? (candidates.Count == 0 ? "OpenCL has no GPU" : "no OpenCL device works"));
    }
}
