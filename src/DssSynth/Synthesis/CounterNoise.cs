using System.Runtime.CompilerServices;
using Hornscan.Compute;

namespace Hornscan.DssSynth;

/// <summary>
/// Gaussian noise as a pure function of (seed, link, direction, bin), so that it is the same on any back end, thread or shard:
/// Threefry-2x32-20 (Salmon et al., 2011), then Box–Muller. kernels/noise.cl is its twin.
/// </summary>
internal readonly record struct CounterNoise(uint Seed, uint Link)
{
    /// <summary>Two independent standard normal numbers, from rows that no direction uses.</summary>
    public (double First, double Second) Normals(int stream, int index)
    {
        var counters = new Counters<NativeLanes>(Bits<NativeLanes>((uint)index), default, Bits<NativeLanes>(~(uint)stream));
        Scramble(ref counters);
        var (re, im) = ToGaussian(counters.X, counters.Y, MathF.Sqrt(2));
        return (NativeLanes.Sum(re) / NativeLanes.Count, NativeLanes.Sum(im) / NativeLanes.Count);
    }

    /// <summary>Overwrites a row with complex noise whose mean power is the square of <paramref name="deviation"/>.</summary>
    public void Fill(Scan scan, int direction, float deviation)
    {
        if (Lanes512.IsSupported)
        {
            Fill<Lanes512>(scan, direction, deviation);
        }
        else
        {
            Fill<NativeLanes>(scan, direction, deviation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T Bits<T>(uint bits)
        where T : unmanaged, IFloatLanes<T> => T.Broadcast(BitConverter.UInt32BitsToSingle(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Scramble<T>(ref Counters<T> counters)
        where T : unmanaged, IFloatLanes<T>
    {
        // Written out, so that every rotation is a constant.
        var parity = Seed ^ Link ^ 0x1BD11BDA;
        counters.Inject(Seed, Link);
        counters.MixEven();
        counters.Inject(Link, parity + 1);
        counters.MixOdd();
        counters.Inject(parity, Seed + 2);
        counters.MixEven();
        counters.Inject(Seed, Link + 3);
        counters.MixOdd();
        counters.Inject(Link, parity + 4);
        counters.MixEven();
        counters.Inject(parity, Seed + 5);
    }

    /// <summary>Box–Muller with series good to a float's last digits, which both back ends evaluate alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static (T Re, T Im) ToGaussian<T>(T x, T y, float deviation)
        where T : unmanaged, IFloatLanes<T>
    {
        // u = m·2^e with m in [√½, √2), and ln m = 2·atanh((m − 1)/(m + 1)).
        var split = T.AddBits(T.BitsToFloat(T.ShiftBitsRight(x, 1)) + T.Broadcast(0.5f), Bits<T>(0x3F800000 - 0x3F3504F3));
        var mantissa = T.AddBits(split & Bits<T>(0x007FFFFF), Bits<T>(0x3F3504F3));
        var z = (mantissa - T.Broadcast(1)) / (mantissa + T.Broadcast(1));
        var halvings = T.Broadcast(127 + 31) - T.BitsToFloat(T.ShiftBitsRight(split, 23));
        var minusLog = T.MultiplyAdd(halvings, T.Broadcast(0.69314718f), z * Series(z * z, -2, -2f / 3, -2f / 5, -2f / 7, -2f / 9));
        var radius = T.Sqrt(T.Abs(minusLog)) * T.Broadcast(deviation);

        // The series give a quarter of the angle; squaring twice gives the whole.
        var angle = T.BitsToFloat(y) * T.Broadcast(MathF.PI / 4 / 2147483648f);
        var sine = angle * Series(angle * angle, 1, -1f / 6, 1f / 120, -1f / 5040, 1f / 362880);
        var cosine = Series(angle * angle, 1, -1f / 2, 1f / 24, -1f / 720, 1f / 40320);
        (cosine, sine) = ((cosine * cosine) - (sine * sine), (cosine + cosine) * sine);
        return (radius * ((cosine * cosine) - (sine * sine)), radius * (cosine + cosine) * sine);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Series<T>(T x, float a, float b, float c, float d, float e)
        where T : unmanaged, IFloatLanes<T> =>
        T.MultiplyAdd(
            x,
            T.MultiplyAdd(x, T.MultiplyAdd(x, T.MultiplyAdd(x, T.Broadcast(e), T.Broadcast(d)), T.Broadcast(c)), T.Broadcast(b)),
            T.Broadcast(a)
        );

    // Two loops, each short enough for the processor to overlap its iterations.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill<T>(Scan scan, int direction, float deviation)
        where T : unmanaged, IFloatLanes<T>
    {
        var stride = scan.Layout.Stride;
        ref var re = ref scan.Re[direction * stride];
        ref var im = ref scan.Im[direction * stride];
        ref var bins = ref scan.Layout.BinBits[0];
        for (var place = 0; place < stride; place += 2 * T.Count)
        {
            // An odd vector at the end is made twice.
            var next = Math.Min(place + T.Count, stride - T.Count);
            var counters = new Counters<T>(T.Load(in bins, place), T.Load(in bins, next), Bits<T>((uint)direction));
            Scramble(ref counters);
            T.Store(counters.X, ref re, place);
            T.Store(counters.Y, ref im, place);
            T.Store(counters.NextX, ref re, next);
            T.Store(counters.NextY, ref im, next);
        }

        Transform<T>(ref re, ref im, stride, deviation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transform<T>(ref float re, ref float im, int length, float deviation)
        where T : unmanaged, IFloatLanes<T>
    {
        for (var place = 0; place < length; place += T.Count)
        {
            var (noiseRe, noiseIm) = ToGaussian(T.Load(in re, place), T.Load(in im, place), deviation);
            T.Store(noiseRe, ref re, place);
            T.Store(noiseIm, ref im, place);
        }
    }
}
