using System.Runtime.InteropServices;
using Silk.NET.Core.Contexts;
using Silk.NET.OpenCL;

namespace Hornscan.Compute;

/// <summary>The system's OpenCL loader, opened on first use so that the CPU path never touches it.</summary>
internal static class OpenClLibrary
{
    private static readonly Lazy<CL?> Loaded = new(Load);

    public static bool IsInstalled => Loaded.Value is not null;

    public static CL Api => Loaded.Value ?? throw new ComputeException("no OpenCL library is installed");

    private static CL Bind(nint library) => new(new LamdaNativeContext(symbol => NativeLibrary.GetExport(library, symbol)));

    private static CL? Load()
    {
        // A runtime that was preloaded, as Oclgrind and profilers are, takes the loader's place.
        var process = NativeLibrary.GetMainProgramHandle();
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(process, "clGetPlatformIDs", out _))
        {
            return Bind(process);
        }

        string[] names =
            OperatingSystem.IsWindows() ? ["OpenCL.dll"]
            : OperatingSystem.IsMacOS() ? ["/System/Library/Frameworks/OpenCL.framework/OpenCL"]
            : ["libOpenCL.so.1", "libOpenCL.so"];
        foreach (var name in names)
        {
            if (NativeLibrary.TryLoad(name, out var library))
            {
                return Bind(library);
            }
        }

        return null;
    }
}
