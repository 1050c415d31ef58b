using System.Runtime.CompilerServices;

namespace Hornscan.DssSynth;

/// <summary>The gain with which a sounder's horn really receives: its pattern, its side-lobe floor and its beam in elevation.</summary>
internal sealed class HornResponse(Sounder sounder)
{
    private readonly AntennaPattern pattern = sounder.Antenna;
    private readonly double floorShare = sounder.Flaws.SideLobeFloor.Amplitude;
    private readonly GaussianPattern? elevation = sounder.Flaws.ElevationBeamwidth is { } width ? new(width, default) : null;

    public double Peak { get; } = sounder.Antenna.Gain.Amplitude;

    /// <summary>The amplitude that the beam in elevation lets through.</summary>
    public double ElevationShare(Angle angle) => elevation?.Amplitude(angle.Radians) ?? 1;

    /// <summary>
    /// Fills in the amplitude gain toward a path in each direction; 0 where it is under <paramref name="leastShare"/> of the peak.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gains(in MultipathComponent path, ScanGrid pointing, double leastShare, Span<double> gains)
    {
        var vertical = ElevationShare(path.Elevation);
        var reach = pattern.CosineOfReach(Math.Max(leastShare, floorShare));
        var floor = floorShare >= leastShare ? floorShare * Peak : 0;
        var (sine, cosine) = Math.SinCos(path.Azimuth.Radians);
        var (cosines, sines) = (pointing.Cosines, pointing.Sines);
        for (var i = 0; i < gains.Length; i++)
        {
            gains[i] =
                (cosine * cosines[i]) + (sine * sines[i]) < reach
                    ? floor
                    : double.MaxNative(floor, vertical * pattern.Amplitude(path.Azimuth.Radians - pointing.Azimuths[i]));
        }
    }
}
