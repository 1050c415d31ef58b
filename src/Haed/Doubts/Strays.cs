using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>
/// How far a path may stray from its model in one direction, and how far it does: by Value·D + Slope·D′, with D its shape in delay.
/// The slope stands for any smooth change across the band, and for a small change in delay.
/// </summary>
/// <param name="Direction">Of the scan.</param>
/// <param name="Doubt">Root mean squares, in the units of the scan.</param>
internal record struct Stray(int Direction, Doubt Doubt)
{
    public Complex Value;
    public Complex Slope;
}

/// <summary>A path's strays, in the directions where they could matter. They stay anchored while the path moves a little.</summary>
internal sealed class Strays
{
    private StrayKernel kernel;
    private double kernelBin = double.NaN;

    /// <summary>The delay of their shapes, in bins.</summary>
    public double Bin { get; set; }

    /// <summary>The path as it was when their doubts were worked out.</summary>
    public Bearing Anchor { get; set; }

    /// <summary>Whether they have yet to be fitted since then.</summary>
    public bool IsFresh { get; set; }

    /// <summary>By direction.</summary>
    public List<Stray> Items { get; } = [];

    public Span<Stray> Span => CollectionsMarshal.AsSpan(Items);

    /// <summary>Their response, which is kept while their delay stays. The layout must always be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly StrayKernel KernelIn(RowLayout layout)
    {
        if (kernelBin != Bin)
        {
            (kernel, kernelBin) = (new(layout, Bin), Bin);
        }

        return ref kernel;
    }

    /// <summary>−1 where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int IndexOf(int direction)
    {
        var items = Span;
        var (low, high) = (0, items.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = items[middle].Direction < direction ? (middle + 1, high) : (low, middle);
        }

        return low < items.Length && items[low].Direction == direction ? low : -1;
    }

    /// <summary>All zeros where there is none.</summary>
    public Stray In(int direction) => IndexOf(direction) is >= 0 and var index ? Items[index] : default;

    /// <summary>As <see cref="ModelPath.Unwrap"/>.</summary>
    public void Unwrap(double reference, int bins)
    {
        var turns = Math.Round((reference - Bin) / bins);
        Bin += turns * bins;
        foreach (ref var stray in turns * (bins - 1) % 2 == 0 ? [] : Span)
        {
            stray.Value = -stray.Value;
            stray.Slope = -stray.Slope;
        }
    }
}
