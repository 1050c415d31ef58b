using Silk.NET.OpenCL;

namespace Hornscan.Compute;

/// <summary>A kernel and its arguments, for one thread: <c>queue.Run(kernel.Bind().With(buffer).With(3), items, group)</c>.</summary>
internal sealed unsafe class DeviceKernel : IDisposable
{
    private nint handle;
    private uint nextArgument;

    internal DeviceKernel(ComputeDevice device, nint program, string name)
    {
        Name = name;
        handle = OpenClLibrary.Api.CreateKernel(program, name, out var status);
        ComputeException.ThrowIfFailed(status, $"clCreateKernel({name})");
        nuint size = 0;
        status = OpenClLibrary.Api.GetKernelWorkGroupInfo(
            handle,
            device.Handle,
            KernelWorkGroupInfo.WorkGroupSize,
            (nuint)sizeof(nuint),
            &size,
            null
        );
        ComputeException.ThrowIfFailed(status, "clGetKernelWorkGroupInfo");
        MaxWorkGroupSize = (int)size;
    }

    public string Name { get; }

    /// <summary>The largest work-group that this kernel can run with on its device.</summary>
    public int MaxWorkGroupSize { get; }

    internal nint Handle => handle != 0 ? handle : throw new ObjectDisposedException(Name);

    /// <summary>Starts again at the first argument.</summary>
    public DeviceKernel Bind()
    {
        nextArgument = 0;
        return this;
    }

    public DeviceKernel With<T>(DeviceBuffer<T> buffer)
        where T : unmanaged => With(buffer.Handle);

    public DeviceKernel With<T>(T value)
        where T : unmanaged => Set((nuint)sizeof(T), &value);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref handle, 0) is not 0 and var released)
        {
            OpenClLibrary.Api.ReleaseKernel(released);
        }
    }

    private DeviceKernel Set(nuint size, void* value)
    {
        ComputeException.ThrowIfFailed(OpenClLibrary.Api.SetKernelArg(Handle, nextArgument++, size, value), "clSetKernelArg");
        return this;
    }
}
