using System.Numerics;

namespace Hornscan.DssSynth;

/// <summary>A taper over frequency, which trades resolution in delay for lower side lobes. All are in their periodic form.</summary>
public enum DelayWindow
{
    /// <summary>Side lobes at −13 dB.</summary>
    None,

    /// <summary>Side lobes at −31 dB.</summary>
    Hann,

    /// <summary>Side lobes at −43 dB.</summary>
    Hamming,

    /// <summary>Four terms, with side lobes at −92 dB.</summary>
    BlackmanHarris,
}

/// <summary>A sum of cosines over frequency is a short filter over delay.</summary>
internal static class DelayWindowTaps
{
    public static readonly string[] Names = ["none", "hann", "hamming", "blackman_harris"];

    /// <summary>The weights of the bins 1, 2 and 3 away. The bin itself has 1, so a path on the grid keeps its power.</summary>
    public static Vector3 Taps(this DelayWindow window) =>
        window switch
        {
            DelayWindow.Hann => new(-0.5f, 0, 0),
            DelayWindow.Hamming => new(-0.46f / (2 * 0.54f), 0, 0),
            DelayWindow.BlackmanHarris => new Vector3(-0.48829f, 0.14128f, -0.01168f) / (2 * 0.35875f),
            _ => Vector3.Zero,
        };

    /// <summary>How much it raises the noise in a bin: its equivalent noise bandwidth.</summary>
    public static float NoiseGain(this DelayWindow window) => 1 + (2 * window.Taps().LengthSquared());
}
