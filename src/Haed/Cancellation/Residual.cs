using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>A scan less the paths found so far.</summary>
internal sealed class Residual
{
    // What a fit reads of a path must all have been subtracted.
    private const int LeastReach = 20;

    private const int WidestVector = 16;

    private double reachPerAmplitude = double.PositiveInfinity;

    public Residual(Scan shape)
    {
        Scan = shape.Blank();
        Cells = new(Scan);
    }

    public Scan Scan { get; }

    public OpenCells Cells { get; }

    /// <summary>Side lobes in delay are left out where they fall under this power.</summary>
    public double Faintest
    {
        get;
        set => (field, reachPerAmplitude) = (value, 1 / (Math.PI * Math.Sqrt(value)));
    }

    /// <summary>Turns a value at the centre of the band into that at its first frequency.</summary>
    public static Complex ToBandEdge(RowLayout layout, double bin) =>
        Complex.FromPolarCoordinates(1, Math.PI * (layout.Bins - 1) * bin / layout.Bins);

    public void Reset(Scan scan)
    {
        scan.Re.CopyTo(Scan.Re, 0);
        scan.Im.CopyTo(Scan.Im, 0);
        for (var direction = 0; direction < Scan.Grid.Count; direction++)
        {
            Cells.Touch(direction, 0, Scan.Layout.Stride);
        }
    }

    /// <summary>Adds a path's whole response, side lobes included, times <paramref name="sign"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ModelPath path, int sign)
    {
        var kernel = new DelayKernel(Scan.Layout, path.Bin);
        var toBandEdge = ToBandEdge(Scan.Layout, path.Bin) * sign;
        foreach (var (direction, value) in CollectionsMarshal.AsSpan(path.Footprints))
        {
            Add(direction, [kernel.Times(value * toBandEdge)], Sighting.Norm(value));
        }
    }

    /// <summary>The same for its strays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Strays strays, int sign)
    {
        Span<KernelTerm> terms = stackalloc KernelTerm[StrayKernel.Terms];
        foreach (ref readonly var stray in strays.Span)
        {
            if (stray.Value != Complex.Zero || stray.Slope != Complex.Zero)
            {
                strays.KernelIn(Scan.Layout).Write(stray.Value * sign, stray.Slope * sign, terms);
                Add(stray.Direction, terms, StrayKernel.PowerOf(stray.Value, stray.Slope));
            }
        }
    }

    /// <param name="direction">Of the scan.</param>
    /// <param name="terms">Of about one delay.</param>
    /// <param name="power">Their power, which decides how far their side lobes matter.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int direction, ReadOnlySpan<KernelTerm> terms, double power)
    {
        var (bins, stride) = (Scan.Layout.Bins, Scan.Layout.Stride);
        var far = LeastReach + (Math.Sqrt(power) * reachPerAmplitude);
        if (!(2 * (far + WidestVector) < bins))
        {
            DelayKernel.Add(Scan, direction, terms, 0, stride);
            Cells.Touch(direction, 0, stride);
            return;
        }

        // Delay is circular, and the row repeats its ends.
        var reach = double.ConvertToIntegerNative<int>(far);
        for (var centre = RowLayout.Halo - terms[0].Shift; centre - reach < stride; centre += bins)
        {
            var from = Math.Max(0, centre - reach) & -WidestVector;
            var to = Math.Min(stride, (centre + reach + WidestVector) & -WidestVector);
            if (from < to)
            {
                DelayKernel.Add(Scan, direction, terms, from, to);
                Cells.Touch(direction, from, to);
            }
        }
    }

    /// <summary>Over the bins within <paramref name="reach"/> of one.</summary>
    public static double MeanPower(Scan scan, int direction, int bin, int reach)
    {
        double sum = 0;
        for (var i = bin - reach; i <= bin + reach; i++)
        {
            sum += Sighting.Norm(scan[direction, scan.Layout.Wrap(i)]);
        }

        return sum / ((2 * reach) + 1);
    }
}
