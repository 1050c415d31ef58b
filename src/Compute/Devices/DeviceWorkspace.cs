namespace Hornscan.Compute;

/// <summary>One thread's queue on a device, with the kernels and buffers that end with it.</summary>
/// <param name="session">The device.</param>
/// <param name="sharers">How many threads may be using its memory.</param>
internal sealed class DeviceWorkspace(DeviceSession session, int sharers = 1) : IDisposable
{
    private readonly Dictionary<string, DeviceKernel> kernels = [];
    private readonly Dictionary<string, IDisposable> buffers = [];

    public DeviceQueue Queue { get; } = session.CreateQueue();

    public KernelShape Shape => session.Shape;

    /// <summary>How much of the device's memory this thread's working buffers may take.</summary>
    public long MemoryShareBytes => Math.Min(session.Device.MaxBufferBytes, session.Device.GlobalMemoryBytes / 4 / sharers);

    /// <summary>The kernel, ready for its first argument.</summary>
    public DeviceKernel Kernel(string files, string name)
    {
        if (!kernels.TryGetValue(name, out var kernel))
        {
            kernels[name] = kernel = session.CreateKernel(files, name);
        }

        return kernel.Bind();
    }

    /// <summary>The named buffer, with room for <paramref name="length"/> values. Growing it loses its contents.</summary>
    public DeviceBuffer<T> Buffer<T>(string name, int length)
        where T : unmanaged
    {
        if (buffers.GetValueOrDefault(name) is DeviceBuffer<T> buffer && buffer.Length >= length)
        {
            return buffer;
        }

        buffers.Remove(name, out var outgrown);
        outgrown?.Dispose();
        return (DeviceBuffer<T>)(buffers[name] = session.Allocate<T>(length));
    }

    public DeviceBuffer<T> Upload<T>(string name, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var buffer = Buffer<T>(name, values.Length);
        Queue.Write(buffer, values);
        return buffer;
    }

    /// <summary>Launches independent work-items, in groups of a size that the kernel allows on this device.</summary>
    public void Run(DeviceKernel kernel, int items, int rows = 1) =>
        Queue.Run(kernel, items, Math.Min(Math.Max(Shape.Team, 64), kernel.MaxWorkGroupSize), rows);

    /// <summary>Launches one team of work-items for each row.</summary>
    public void RunTeams(DeviceKernel kernel, int rows) => Queue.Run(kernel, Shape.Team, Shape.Team, rows);

    public void Dispose()
    {
        Queue.Dispose();
        foreach (var owned in buffers.Values.Concat(kernels.Values))
        {
            owned.Dispose();
        }
    }
}
