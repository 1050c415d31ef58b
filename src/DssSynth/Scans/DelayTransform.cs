using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Hornscan.DssSynth;

/// <summary>The DFT between frequency and delay, scaled so that a path on the delay grid has the same size in both.</summary>
internal static class DelayTransform
{
    public static Complex[] ToDelay(IEnumerable<Complex> response) => Apply(Fourier.Inverse, [.. response]);

    public static Complex[] ToFrequency(IEnumerable<Complex> impulse) => Apply(Fourier.Forward, [.. impulse]);

    private static Complex[] Apply(Action<Complex[], FourierOptions> transform, Complex[] values)
    {
        transform(values, FourierOptions.AsymmetricScaling);
        return values;
    }
}
