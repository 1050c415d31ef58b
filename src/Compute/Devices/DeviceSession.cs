using System.Collections.Concurrent;
using System.Text;
using Silk.NET.OpenCL;

namespace Hornscan.Compute;

/// <summary>
/// An open device: its context and compiled programs. Threads may share it; each makes its own queue and kernels.
/// </summary>
internal sealed unsafe class DeviceSession : IDisposable
{
    private readonly ConcurrentDictionary<string, Lazy<nint>> programs = new();
    private bool disposed;

    public DeviceSession(ComputeDevice device, KernelShape? shape = null)
    {
        Device = device;
        Shape = shape ?? device.Shape;
        var handle = device.Handle;
        int status;
        Context = OpenClLibrary.Api.CreateContext(null, 1, &handle, null, null, &status);
        ComputeException.ThrowIfFailed(status, "clCreateContext");
    }

    public ComputeDevice Device { get; }

    public KernelShape Shape { get; set; }

    internal nint Context { get; }

    public DeviceQueue CreateQueue() => new(this);

    /// <summary>A kernel of the embedded files, which are joined in order after lanes.cl and compiled once.</summary>
    /// <param name="files">File names in kernels/, separated by spaces.</param>
    /// <param name="name">The kernel function.</param>
    public DeviceKernel CreateKernel(string files, string name) =>
        new(Device, programs.GetOrAdd(files, key => new(() => Build($"lanes.cl {key}", Shape.Options))).Value, name);

    /// <summary>A buffer with undefined contents.</summary>
    public DeviceBuffer<T> Allocate<T>(int length)
        where T : unmanaged => new(this, length);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref disposed, true))
        {
            return;
        }

        foreach (var program in programs.Values.Where(program => program.IsValueCreated))
        {
            OpenClLibrary.Api.ReleaseProgram(program.Value);
        }

        OpenClLibrary.Api.ReleaseContext(Context);
    }

    private static string Source(string file)
    {
        using var stream = typeof(DeviceSession).Assembly.GetManifestResourceStream(file)
            ?? throw new ArgumentException($"No kernel file '{file}' is embedded.", nameof(file));
        return new StreamReader(stream).ReadToEnd();
    }

    private nint Build(string files, string options)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        var api = OpenClLibrary.Api;
        var source = Encoding.UTF8.GetBytes(string.Join('\n', files.Split(' ').Select(Source)));
        var handle = Device.Handle;
        fixed (
            byte* text = source,
                flags = Encoding.UTF8.GetBytes($"-cl-std=CL1.2 -w {options}\0")
        )
        {
            var (first, length) = ((nint)text, (nuint)source.Length);
            int status;
            var program = api.CreateProgramWithSource(Context, 1, (byte**)&first, &length, &status);
            ComputeException.ThrowIfFailed(status, "clCreateProgramWithSource");
            if (api.BuildProgram(program, 1, &handle, flags, null, null) != 0)
            {
                var log = BuildLog(program);
                api.ReleaseProgram(program);
                throw new ComputeException($"{files} did not compile: {log}");
            }

            return program;
        }
    }

    private string BuildLog(nint program)
    {
        nuint size = 0;
        OpenClLibrary.Api.GetProgramBuildInfo(program, Device.Handle, ProgramBuildInfo.BuildLog, 0, null, &size);
        var log = new byte[size];
        fixed (byte* first = log)
        {
            OpenClLibrary.Api.GetProgramBuildInfo(program, Device.Handle, ProgramBuildInfo.BuildLog, size, first, null);
        }

        return Encoding.UTF8.GetString(log).TrimEnd('\0').Trim();
    }
}
