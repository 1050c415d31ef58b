using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hornscan.Compute;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>The noise in a bin against delay: the sounder's own, and a diffuse tail where the residual shows one.</summary>
internal sealed class DelayNoise(Scan shape)
{
    // The bits of a float, read as a number, are its log₂ + 127 − 0.057 on average, times 2²³.
    private const double BitsPerOctave = 1 << 23;
    private const double OctavesOfOne = 127 - 0.0573;

    // The geometric mean of exponential powers over their mean, e^−γ, times the noise gain of the Hann window.
    private const double MeanShare = 0.5615 * 1.5;

    // A level is taken from at least this many cells, which gives it to a fifth, so noise alone does not reach twice its mean.
    private const int LeastCells = 180;
    private const int LeastWindow = 5;
    private const double LeastOverFloor = 2;

    // A shorter tail says little of how the directions differ.
    private const int LeastTailBins = 4;
    private const double LeastFactor = 0.7;

    private readonly RowLayout layout = shape.Layout;
    private readonly double[] levels = new double[shape.Layout.Bins];
    private readonly float[] logs = new float[shape.Layout.Stride];
    private readonly List<int> tailBins = [];
    private readonly float[] inTail = new float[shape.Layout.Stride];
    private readonly float[] factors = new float[shape.Grid.Count];
    private readonly int window = Math.Min(Math.Max(LeastWindow, LeastCells / shape.Grid.Count), shape.Layout.Bins);

    /// <summary>The sounder's own.</summary>
    public double Floor { get; private set; }

    public ReadOnlySpan<int> TailBins => CollectionsMarshal.AsSpan(tailBins);

    public double At(double bin) => levels[layout.Wrap((int)Math.Round(bin))];

    /// <summary>The same in one direction, since a tail is stronger toward some walls than others.</summary>
    public double At(double bin, int direction) => At(bin) is var level && level > Floor ? level * factors[direction] : Floor;

    public void Reset(double floor)
    {
        Floor = floor;
        Array.Fill(levels, floor);
        tailBins.Clear();
    }

    /// <summary>At the tail's places in a row: 1 where the noise is under <paramref name="level"/>, and else their ratio.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WeighTail(double level, int direction, Span<float> weights)
    {
        foreach (var bin in TailBins)
        {
            weights[RowLayout.Halo + bin] = (float)double.MinNative(1, level / (levels[bin] * factors[direction]));
        }
    }

    /// <summary>
    /// Takes geometric means, which a few paths that are yet to be found hardly raise. Of the windows before and after a bin, the
    /// higher counts, since a tail starts at once with the first path.
    /// </summary>
    public void Measure(Scan residual)
    {
        if (Lanes512.IsSupported)
        {
            Measure<Lanes512>(residual);
        }
        else
        {
            Measure<NativeLanes>(residual);
        }
    }

    // Under a Hann window, so that the side lobes of what is left do not count. A result lies one place before its bin.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T LogOfPower<T>(ref float re, ref float im, int place)
        where T : unmanaged, IFloatLanes<T>
    {
        var half = T.Broadcast(-0.5f);
        var x = T.MultiplyAdd(half, T.Load(in re, place) + T.Load(in re, place + 2), T.Load(in re, place + 1));
        var y = T.MultiplyAdd(half, T.Load(in im, place) + T.Load(in im, place + 2), T.Load(in im, place + 1));
        return T.BitsToFloat(T.MultiplyAdd(x, x, y * y));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure<T>(Scan residual)
        where T : unmanaged, IFloatLanes<T>
    {
        Array.Clear(logs);
        var stride = layout.Stride;
        ref var sums = ref logs[0];
        for (var row = 0; row < shape.Grid.Count * stride; row += stride)
        {
            ref var re = ref residual.Re[row];
            ref var im = ref residual.Im[row];
            for (var place = 0; place < stride; place += T.Count)
            {
                T.Store(T.Load(in sums, place) + LogOfPower<T>(ref re, ref im, place), ref sums, place);
            }
        }

        FindLevels();
        var mean = T.Broadcast(1f / shape.Grid.Count);
        var from = tailBins.Count > 0 ? (RowLayout.Halo - 1 + tailBins[0]) / T.Count * T.Count : 0;
        var to = tailBins.Count > 0 ? RowLayout.Halo + tailBins[^1] : 0;
        for (var direction = 0; direction < factors.Length && tailBins.Count > 0; direction++)
        {
            var row = direction * layout.Stride;
            T excess = default;
            for (var place = from; place < to; place += T.Count)
            {
                var own = LogOfPower<T>(ref residual.Re[row], ref residual.Im[row], place);
                excess = T.MultiplyAdd(own - (T.Load(in logs[0], place) * mean), T.Load(in inTail[0], place), excess);
            }

            var octaves = T.Sum(excess) / (tailBins.Count + LeastTailBins) / BitsPerOctave;
            factors[direction] = (float)Math.Max(LeastFactor, Math.Pow(2, octaves));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLevels()
    {
        tailBins.Clear();
        var cells = (double)window * shape.Grid.Count;
        var least = (Math.Log2(LeastOverFloor * Floor * MeanShare) + OctavesOfOne) * BitsPerOctave * cells;
        double before = 0,
            after = 0;
        for (var i = 0; i < window; i++)
        {
            before += LogsAt(-1 - i);
            after += LogsAt(i - 1);
        }

        for (var bin = 0; bin < levels.Length; bin++)
        {
            before += LogsAt(bin) - LogsAt(bin - window);
            after += LogsAt(bin + window - 1) - LogsAt(bin - 1);
            var sum = double.MaxNative(before, after);
            levels[bin] = sum > least ? Math.Exp(Math.Log(2) * ((sum / cells / BitsPerOctave) - OctavesOfOne)) / MeanShare : Floor;
            inTail[RowLayout.Halo - 1 + bin] = sum > least ? 1 : 0;
            if (sum > least)
            {
                tailBins.Add(bin);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LogsAt(int bin) => logs[RowLayout.Halo - 1 + layout.Wrap(bin)];
}
