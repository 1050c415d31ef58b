using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>
/// The bins around a cluster of paths, with phases referred to the centre of the band. There a path's shape is real:
/// D(u) = sin(πu)/(K·sin(πu/K)), at u bins from its delay.
/// </summary>
internal sealed class DelayPatch
{
    // Holds 98% of a path's energy or more, which costs under 1% in the standard error.
    private const int MostBins = 24;
    private const int Quads = MostBins / 4;

    private readonly RowLayout layout;

    // Cosine and sine of πi/K for each bin i of the patch, with the sign of every other one turned.
    private readonly Strip steps;

    // D and D′ for each path, and how far the patch starts after that path.
    private readonly Strip[] shapes;
    private readonly double[] starts;

    // What turns each bin to the centre of the band, and each row's bins so turned.
    private Strip turns;
    private Strip[] values = [];
    private int first = int.MinValue;

    public DelayPatch(Scan shape, int mostPaths)
    {
        layout = shape.Layout;
        Length = Math.Min(MostBins, layout.Bins);
        shapes = new Strip[mostPaths];
        starts = new double[mostPaths];
        Array.Fill(starts, double.NaN);
        for (var i = 0; i < MostBins; i++)
        {
            var (sine, cosine) = Math.SinCos(Math.PI * i / layout.Bins);
            steps.Set(i, i % 2 == 0 ? cosine : -cosine, i % 2 == 0 ? sine : -sine);
        }
    }

    public int Length { get; }

    /// <summary>The overlap of the same two paths the other way round.</summary>
    public static Vector256<double> Transposed(Vector256<double> overlap) => Vector256.Shuffle(overlap, Vector256.Create(0, 2, 1, 3));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Scan scan, double centre, ReadOnlySpan<int> directions)
    {
        if (values.Length < directions.Length)
        {
            values = new Strip[2 * directions.Length];
        }

        MoveTo((int)Math.Round(centre - ((Length - 1) / 2.0)));
        var start = layout.Wrap(first);
        var isUnbroken = start + MostBins <= layout.Bins;
        Span<float> gathered = stackalloc float[2 * MostBins];
        for (var row = 0; row < directions.Length; row++)
        {
            for (var i = 0; !isUnbroken && i < Length; i++)
            {
                var at = layout.Index(directions[row], layout.Wrap(start + i));
                (gathered[i], gathered[MostBins + i]) = (scan.Re[at], scan.Im[at]);
            }

            ref var re = ref isUnbroken ? ref scan.Re[layout.Index(directions[row], start)] : ref gathered[0];
            ref var im = ref isUnbroken ? ref scan.Im[layout.Index(directions[row], start)] : ref gathered[MostBins];
            ref var into = ref values[row];
            for (var i = 0; i < Quads; i++)
            {
                var (x, y) = (Widen(ref re, 4 * i), Widen(ref im, 4 * i));
                into.First[i] = (x * turns.First[i]) - (y * turns.Second[i]);
                into.Second[i] = (x * turns.Second[i]) + (y * turns.First[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetDelay(int path, double bin)
    {
        var start = first - bin;
        if (start == starts[path])
        {
            return;
        }

        starts[path] = start;
        var (sine, cosine) = Math.SinCos(Math.PI * start);
        var (slowSine, slowCosine) = Math.SinCos(Math.PI * start / layout.Bins);
        ref var own = ref shapes[path];
        for (var i = 0; i < Quads; i++)
        {
            // From bin to bin sin(πu) only changes its sign, and the steps carry that.
            var (c, s) = (steps.First[i], steps.Second[i]);
            var scale = Vector256<double>.One / (((c * slowSine) + (s * slowCosine)) * layout.Bins);
            var cotangent = scale * ((c * slowCosine) - (s * slowSine));
            own.First[i] = scale * sine;
            own.Second[i] = scale * Math.PI * (Vector256.Create(cosine) - (cotangent * sine));
        }

        for (var i = Length; i < MostBins; i++)
        {
            own.Set(i, 0, 0);
        }

        // On a bin the form is 0/0, and its series serves.
        var nearest = Math.Round(-start);
        if (start + nearest is > -1e-3 and < 1e-3 and var u && nearest >= 0 && nearest < Length)
        {
            own.Set((int)nearest, 1 - (Math.PI * Math.PI * u * u / 6), -Math.PI * Math.PI * u / 3);
        }
    }

    /// <summary>Adds value·D + slope·D′ to a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int path, int row, Complex value, Complex slope)
    {
        ref var shape = ref shapes[path];
        ref var into = ref values[row];
        for (var i = 0; i < Quads; i++)
        {
            into.First[i] += (shape.First[i] * value.Real) + (shape.Second[i] * slope.Real);
            into.Second[i] += (shape.First[i] * value.Imaginary) + (shape.Second[i] * slope.Imaginary);
        }
    }

    /// <summary>The mean power in a row's bins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public double MeanPower(int row)
    {
        ref var own = ref values[row];
        Vector256<double> firsts = default,
            seconds = default;
        for (var i = 0; i < Quads; i++)
        {
            firsts = Vector256.MultiplyAddEstimate(own.First[i], own.First[i], firsts);
            seconds = Vector256.MultiplyAddEstimate(own.Second[i], own.Second[i], seconds);
        }

        return Vector128.Sum(Sums(firsts, seconds)) / Length;
    }

    /// <summary>Σ D·y and Σ D′·y, each as (re, im).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Correlate(int path, int row) => Products(in shapes[path], in values[row]);

    /// <summary>Σ Dp·Dq, Σ Dp·Dq′, Σ Dp′·Dq and Σ Dp′·Dq′.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Overlap(int p, int q) => Products(in shapes[p], in shapes[q]);

    /// <summary>Of each part of one strip with each part of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector256<double> Products(in Strip a, in Strip b)
    {
        Vector256<double> firsts = default,
            firstBySecond = default,
            secondByFirst = default,
            seconds = default;
        for (var i = 0; i < Quads; i++)
        {
            firsts = Vector256.MultiplyAddEstimate(a.First[i], b.First[i], firsts);
            firstBySecond = Vector256.MultiplyAddEstimate(a.First[i], b.Second[i], firstBySecond);
            secondByFirst = Vector256.MultiplyAddEstimate(a.Second[i], b.First[i], secondByFirst);
            seconds = Vector256.MultiplyAddEstimate(a.Second[i], b.Second[i], seconds);
        }

        return Vector256.Create(Sums(firsts, firstBySecond), Sums(secondByFirst, seconds));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Sums(Vector256<double> first, Vector256<double> second)
    {
        var (a, b) = (first.GetLower() + first.GetUpper(), second.GetLower() + second.GetUpper());
        return Vector128.Create(a[0], b[0]) + Vector128.Create(a[1], b[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Widen(ref float values, int from) =>
        Vector256.WidenLower(Vector128.LoadUnsafe(ref values, (uint)from).ToVector256Unsafe());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveTo(int bin)
    {
        if (bin == first)
        {
            return;
        }

        first = bin;
        var (sine, cosine) = Math.SinCos(-Math.PI * (layout.Bins - 1) * first / layout.Bins);
        for (var i = 0; i < Quads; i++)
        {
            turns.First[i] = (steps.First[i] * cosine) - (steps.Second[i] * sine);
            turns.Second[i] = (steps.First[i] * sine) + (steps.Second[i] * cosine);
        }
    }

    [InlineArray(Quads)]
    private struct Part
    {
        private Vector256<double> quad;
    }

    /// <summary>Two numbers for each bin: real and imaginary parts, or a shape and its slope. Beyond a short patch they are 0.</summary>
    private struct Strip
    {
        public Part First;
        public Part Second;

        public void Set(int bin, double first, double second)
        {
            MemoryMarshal.Cast<Vector256<double>, double>((Span<Vector256<double>>)First)[bin] = first;
            MemoryMarshal.Cast<Vector256<double>, double>((Span<Vector256<double>>)Second)[bin] = second;
        }
    }
}
