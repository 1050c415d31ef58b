namespace Hornscan.Compute;

/// <summary>How kernels spread a row of floats: over the vector of each work-item, or over the items of a work-group.</summary>
/// <param name="Lanes">Floats for each work-item: 1, 4, 8 or 16.</param>
/// <param name="Team">Work-items in a group, a power of two.</param>
internal readonly record struct KernelShape(int Lanes, int Team)
{
    /// <summary>Neighbouring work-items read neighbouring floats, which a GPU coalesces.</summary>
    public static KernelShape Gpu(int maxWorkGroupSize) => new(1, 1 << int.Log2(Math.Clamp(maxWorkGroupSize, 1, 128)));

    /// <summary>A processor runs a work-group on one core, so its speed comes from vectors.</summary>
    public static KernelShape Cpu(int vectorWidth) =>
        new(
            vectorWidth >= 16 ? 16
                : vectorWidth >= 8 ? 8
                : 4,
            1
        );

    public string Options => FormattableString.Invariant($"-D LANES={Lanes} -D TEAM={Team}");
}
