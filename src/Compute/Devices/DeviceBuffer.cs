using Silk.NET.OpenCL;

namespace Hornscan.Compute;

/// <summary>An array in a device's global memory.</summary>
internal sealed unsafe class DeviceBuffer<T> : IDisposable
    where T : unmanaged
{
    private nint handle;

    internal DeviceBuffer(DeviceSession session, int length)
    {
        Length = length;

        // OpenCL has no empty buffers.
        var bytes = (long)Math.Max(length, 1) * sizeof(T);
        if (bytes > session.Device.MaxBufferBytes)
        {
            throw new ComputeException($"a buffer of {bytes} bytes is more than the device allows");
        }

        int status;
        handle = OpenClLibrary.Api.CreateBuffer(session.Context, MemFlags.ReadWrite, (nuint)bytes, null, &status);
        ComputeException.ThrowIfFailed(status, "clCreateBuffer");
    }

    public int Length { get; }

    internal nint Handle => handle != 0 ? handle : throw new ObjectDisposedException(nameof(DeviceBuffer<>));

    public void Dispose()
    {
        if (Interlocked.Exchange(ref handle, 0) is not 0 and var released)
        {
            OpenClLibrary.Api.ReleaseMemObject(released);
        }
    }
}
