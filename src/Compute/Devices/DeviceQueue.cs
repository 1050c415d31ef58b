using Silk.NET.OpenCL;

namespace Hornscan.Compute;

/// <summary>Commands that a device runs in order, for one thread. Launches return at once; reads and writes wait.</summary>
internal sealed unsafe class DeviceQueue : IDisposable
{
    private readonly CL api = OpenClLibrary.Api;
    private nint handle;

    internal DeviceQueue(DeviceSession session)
    {
        int status;
        handle = api.CreateCommandQueue(session.Context, session.Device.Handle, CommandQueueProperties.None, &status);
        ComputeException.ThrowIfFailed(status, "clCreateCommandQueue");
    }

    private nint Handle => handle != 0 ? handle : throw new ObjectDisposedException(nameof(DeviceQueue));

    /// <summary>
    /// Launches <paramref name="items"/> × <paramref name="rows"/> work-items, rounded up to whole groups along the first.
    /// </summary>
    public void Run(DeviceKernel kernel, int items, int groupSize, int rows = 1)
    {
        if (items == 0 || rows == 0)
        {
            return;
        }

        var global = stackalloc nuint[] { (nuint)((items + (long)groupSize - 1) / groupSize * groupSize), (nuint)rows };
        var local = stackalloc nuint[] { (nuint)groupSize, 1 };
        var status = api.EnqueueNdrangeKernel(Handle, kernel.Handle, 2, (nuint*)null, global, local, 0, (nint*)null, (nint*)null);
        ComputeException.ThrowIfFailed(status, kernel.Name);
        ComputeException.ThrowIfFailed(api.Flush(Handle), "clFlush");
    }

    public void Write<T>(DeviceBuffer<T> buffer, ReadOnlySpan<T> values, int start = 0)
        where T : unmanaged
    {
        fixed (T* first = values)
        {
            var (offset, size) = Bytes(buffer, start, values.Length);
            var status = size == 0 ? 0 : api.EnqueueWriteBuffer(Handle, buffer.Handle, true, offset, size, first, 0, null, null);
            ComputeException.ThrowIfFailed(status, "clEnqueueWriteBuffer");
        }
    }

    public void Read<T>(DeviceBuffer<T> buffer, Span<T> values, int start = 0)
        where T : unmanaged
    {
        fixed (T* first = values)
        {
            var (offset, size) = Bytes(buffer, start, values.Length);
            var status = size == 0 ? 0 : api.EnqueueReadBuffer(Handle, buffer.Handle, true, offset, size, first, 0, null, null);
            ComputeException.ThrowIfFailed(status, "clEnqueueReadBuffer");
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref handle, 0) is not 0 and var released)
        {
            api.Finish(released);
            api.ReleaseCommandQueue(released);
        }
    }

    private static (nuint Offset, nuint Size) Bytes<T>(DeviceBuffer<T> buffer, int start, int length)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, buffer.Length - start);
        return ((nuint)start * (nuint)sizeof(T), (nuint)length * (nuint)sizeof(T));
    }
}
