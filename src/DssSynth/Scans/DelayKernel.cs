using System.Numerics;
using System.Runtime.CompilerServices;
using Hornscan.Compute;

namespace Hornscan.DssSynth;

/// <summary>One path in one direction. It adds Offset + Weight/(tangents[place + Shift] − Tangent) to each place of the row.</summary>
internal readonly record struct KernelTerm(int Shift, float Tangent, float WeightRe, float WeightIm, float OffsetRe, float OffsetIm);

/// <summary>
/// The inverse DFT of a path at x = n₀ + f bins, in closed form: k[n] = e^(−jπf)·sin(πf)/K · (j − cot(π(n − x)/K)).
/// With T = tan(π(n − n₀)/K) and t = tan(πf/K), the cotangent is t + (1 + t²)/(T − t): one division a bin, and no FFT.
/// </summary>
internal readonly struct DelayKernel
{
    private readonly int shift;
    private readonly float tangent;
    private readonly Complex weight;
    private readonly Complex offset;

    public DelayKernel(RowLayout layout, double bins)
    {
        var whole = Math.Round(bins);

        // On the grid the form is 0/0; this close to it, the error is far under a float's.
        var fraction = Math.Abs(bins - whole) < 1e-9 ? 1e-9 : bins - whole;
        var (sine, cosine) = Math.SinCos(Math.PI * fraction);
        var t = Math.Tan(Math.PI * fraction / layout.Bins);
        var scale = new Complex(cosine, -sine) * (sine / layout.Bins);
        (shift, tangent) = (layout.Bins - layout.Wrap((int)(whole % layout.Bins)), (float)t);
        (weight, offset) = (scale * -(1 + (t * t)), scale * new Complex(-t, 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KernelTerm Times(Complex amplitude)
    {
        var (w, o) = (weight * amplitude, offset * amplitude);
        return new(shift, tangent, (float)w.Real, (float)w.Imaginary, (float)o.Real, (float)o.Imaginary);
    }

    /// <summary>Adds the terms to one direction's row.</summary>
    public static void Add(Scan scan, int direction, ReadOnlySpan<KernelTerm> terms) => Add(scan, direction, terms, 0, scan.Layout.Stride);

    /// <summary>The same between two places, each a multiple of 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Scan scan, int direction, ReadOnlySpan<KernelTerm> terms, int from, int to)
    {
        if (Lanes512.IsSupported)
        {
            Add<Lanes512>(scan, direction, terms, from, to);
        }
        else
        {
            Add<NativeLanes>(scan, direction, terms, from, to);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (float Re, float Im) SumOfOffsets(ReadOnlySpan<KernelTerm> terms)
    {
        var (re, im) = (0f, 0f);
        foreach (ref readonly var term in terms)
        {
            (re, im) = (re + term.OffsetRe, im + term.OffsetIm);
        }

        return (re, im);
    }

    /// <summary>The power of a row's band-limited interpolation at this delay, |Σ conj(k[n])·h[n]|²; −1 for the direction −1.</summary>
    public float PowerIn(Scan scan, int direction)
    {
        var value =
            direction < 0 ? default
            : Lanes512.IsSupported ? Interpolate<Lanes512>(scan, direction)
            : Interpolate<NativeLanes>(scan, direction);
        return direction < 0 ? -1 : (float)((value.Real * value.Real) + (value.Imaginary * value.Imaginary));
    }

    // Two terms to a pass, whose numbers then stay in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<T>(Scan scan, int direction, ReadOnlySpan<KernelTerm> terms, int from, int to)
        where T : unmanaged, IFloatLanes<T>
    {
        var offsets = SumOfOffsets(terms);
        var (offsetRe, offsetIm) = (T.Broadcast(offsets.Re), T.Broadcast(offsets.Im));
        ref var re = ref scan.Re[direction * scan.Layout.Stride];
        ref var im = ref scan.Im[direction * scan.Layout.Stride];
        for (var first = 0; first < terms.Length; first += 2, offsetRe = offsetIm = default)
        {
            var isPair = first + 1 < terms.Length;
            var a = new Wide<T>(scan.Layout, terms[first]);
            var b = new Wide<T>(scan.Layout, terms[isPair ? first + 1 : first]);
            for (var place = from; place < to; place += T.Count)
            {
                var (sumRe, sumIm) = (T.Load(in re, place) + offsetRe, T.Load(in im, place) + offsetIm);
                a.AddTo(ref sumRe, ref sumIm, place);
                if (isPair)
                {
                    b.AddTo(ref sumRe, ref sumIm, place);
                }

                T.Store(sumRe, ref re, place);
                T.Store(sumIm, ref im, place);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Interpolate<T>(Scan scan, int direction)
        where T : unmanaged, IFloatLanes<T>
    {
        var layout = scan.Layout;
        ref var re = ref scan.Re[direction * layout.Stride];
        ref var im = ref scan.Im[direction * layout.Stride];
        ref var tangents = ref layout.Tangents[shift];
        ref var masks = ref layout.Mask[0];
        T shapedRe = default,
            shapedIm = default,
            plainRe = default,
            plainIm = default;
        for (var place = 0; place < layout.Stride; place += T.Count)
        {
            var (mask, valueRe, valueIm) = (T.Load(in masks, place), T.Load(in re, place), T.Load(in im, place));
            var shape = mask / (T.Load(in tangents, place) - T.Broadcast(tangent));
            (shapedRe, shapedIm) = (T.MultiplyAdd(shape, valueRe, shapedRe), T.MultiplyAdd(shape, valueIm, shapedIm));
            (plainRe, plainIm) = (T.MultiplyAdd(mask, valueRe, plainRe), T.MultiplyAdd(mask, valueIm, plainIm));
        }

        return (Complex.Conjugate(weight) * new Complex(T.Sum(shapedRe), T.Sum(shapedIm)))
            + (Complex.Conjugate(offset) * new Complex(T.Sum(plainRe), T.Sum(plainIm)));
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct Wide<T>(RowLayout layout, in KernelTerm term)
        where T : unmanaged, IFloatLanes<T>
    {
        private readonly ref float tangents = ref layout.Tangents[term.Shift];
        private readonly T tangent = T.Broadcast(term.Tangent);
        private readonly T re = T.Broadcast(term.WeightRe);
        private readonly T im = T.Broadcast(term.WeightIm);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTo(ref T sumRe, ref T sumIm, int place)
        {
            var shape = T.Broadcast(1) / (T.Load(in tangents, place) - tangent);
            sumRe = T.MultiplyAdd(shape, re, sumRe);
            sumIm = T.MultiplyAdd(shape, im, sumIm);
        }
    }
}
