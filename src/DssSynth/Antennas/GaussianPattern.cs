using System.Runtime.CompilerServices;

namespace Hornscan.DssSynth;

/// <summary>g(φ) = √G·exp(κ(cos φ − 1)).</summary>
internal sealed class GaussianPattern(Angle beamwidth, Decibels gain) : AntennaPattern
{
    private readonly double logPeak = Math.Log(gain.Amplitude);

    public override Decibels Gain => gain;

    public override Angle Beamwidth => beamwidth;

    /// <summary>κ = ln √2 / (1 − cos(HPBW/2)).</summary>
    internal double Kappa { get; } = Math.Log(2) / 2 / (1 - Math.Cos(beamwidth.Radians / 2));

    internal override double LogAmplitude(double offset) => logPeak + (Kappa * (Math.Cos(offset) - 1));

    internal override (double Value, double Slope) LogAmplitudeWithSlope(double offset)
    {
        var (sine, cosine) = Math.SinCos(offset);
        return LogAmplitudeWithSlope(sine, cosine);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal (double Value, double Slope) LogAmplitudeWithSlope(double sine, double cosine) =>
        (logPeak + (Kappa * (cosine - 1)), -Kappa * sine);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal override BeamSample Sample(Direction local)
    {
        var level = local.Level;
        return level > 0 ? new(logPeak + (Kappa * ((local.X / level) - 1)), -Kappa * local.Y / level, 0) : new(logPeak, 0, 0);
    }

    internal override double CosineOfReach(double share) => 1 + (Math.Log(share) / Kappa);
}
