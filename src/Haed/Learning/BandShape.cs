using System.Numerics;
using System.Runtime.CompilerServices;
using Hornscan.Compute;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>
/// A response across the band that all paths share, as an imperfect calibration leaves it: exp(Slope·x) times 1 + Σ h·exp(−j2πkx),
/// with x from −½ to ½ and an echo h at k bins.
/// </summary>
internal sealed record BandShape(double Slope, IReadOnlyList<(int Bins, Complex Value)> Echoes)
{
    // The filter's taps under −66 dB are left out.
    private const double FaintestTap = 5e-4;

    public static BandShape Flat { get; } = new(0, []);

    public bool IsFlat => Slope == 0 && Echoes.Count == 0;

    /// <summary>From the first frequency to the last.</summary>
    public Decibels Rise => new(20 * Slope / Math.Log(10));

    /// <summary>From the lowest to the highest, without the slope.</summary>
    public Decibels Ripple
    {
        get
        {
            var powers = Enumerable.Range(0, 2000).Select(i => Sighting.Norm(RippleAt((i / 2000.0) - 0.5))).ToList();
            return Decibels.FromPower(powers.Max() / powers.Min());
        }
    }

    /// <summary>Writes the scan as it would be with a flat response, by a filter over delay.</summary>
    public void Equalize(Scan scan, Scan into)
    {
        var points = scan.Layout.Bins;
        var inverse = new Complex[points];
        double logs = 0;
        for (var i = 0; i < points; i++)
        {
            var x = (i - ((points - 1) / 2.0)) / points;
            var ripple = RippleAt(x);
            logs += Math.Log(ripple.Magnitude);
            inverse[i] = Math.Exp(-Slope * x) / ripple;
        }

        // The ripple is taken to be as much above 0 dB as below.
        var level = Math.Exp(logs / points);
        inverse = DelayTransform.ToDelay(inverse);
        var (taps, count) = (new Tap[points], 0);
        for (var bin = 0; bin < points; bin++)
        {
            if (inverse[bin] * level is { Magnitude: > FaintestTap } tap)
            {
                taps[count++] = new(points - bin, (float)tap.Real, (float)tap.Imaginary);
            }
        }

        if (Lanes512.IsSupported)
        {
            Filter<Lanes512>(scan, taps.AsSpan(0, count), into);
        }
        else
        {
            Filter<NativeLanes>(scan, taps.AsSpan(0, count), into);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Filter<T>(Scan scan, ReadOnlySpan<Tap> weights, Scan into)
        where T : unmanaged, IFloatLanes<T>
    {
        // A row and its repeat, so that any circular shift is one unbroken run.
        var layout = scan.Layout;
        var (re, im) = (new float[layout.Stride + layout.Bins], new float[layout.Stride + layout.Bins]);
        for (var row = 0; row < scan.Grid.Count * layout.Stride; row += layout.Stride)
        {
            for (var start = 0; start < re.Length; start += layout.Bins)
            {
                scan.Re.AsSpan(row, Math.Min(layout.Bins, re.Length - start)).CopyTo(re.AsSpan(start));
                scan.Im.AsSpan(row, Math.Min(layout.Bins, im.Length - start)).CopyTo(im.AsSpan(start));
            }

            for (var place = 0; place < layout.Stride; place += T.Count)
            {
                T reByRe = default,
                    imByIm = default,
                    reByIm = default,
                    imByRe = default;
                foreach (var weight in weights)
                {
                    var (x, y) = (T.Load(in re[0], place + weight.Shift), T.Load(in im[0], place + weight.Shift));
                    reByRe = T.MultiplyAdd(x, T.Broadcast(weight.Re), reByRe);
                    imByIm = T.MultiplyAdd(y, T.Broadcast(weight.Im), imByIm);
                    reByIm = T.MultiplyAdd(x, T.Broadcast(weight.Im), reByIm);
                    imByRe = T.MultiplyAdd(y, T.Broadcast(weight.Re), imByRe);
                }

                T.Store(reByRe - imByIm, ref into.Re[row], place);
                T.Store(reByIm + imByRe, ref into.Im[row], place);
            }
        }
    }

    private Complex RippleAt(double x)
    {
        var sum = Complex.One;
        for (var i = 0; i < Echoes.Count; i++)
        {
            sum += Echoes[i].Value * Complex.FromPolarCoordinates(1, -Math.Tau * Echoes[i].Bins * x);
        }

        return sum;
    }

    private readonly record struct Tap(int Shift, float Re, float Im);
}
