using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hornscan.DssSynth;

/// <summary>How the horn at one end really receives or sends: its pattern, its side-lobe floor and its place on the turntable.</summary>
/// <param name="pattern">Null for an isotropic antenna.</param>
/// <param name="flaws">What it does beyond its pattern.</param>
internal sealed class HornResponse(AntennaPattern? pattern, HornFlaws flaws)
{
    private readonly double floorShare = flaws.SideLobeFloor.Amplitude;
    private readonly double offsetSeconds = flaws.PhaseCentreOffsetMetres / Physics.SpeedOfLight;

    // A physical horn is calibrated as a lab does it, through its boresight.
    private readonly double calibratedShare = pattern?.Field is { DependsOnFrequency: true } ? 1 : 0;
    private readonly Direction centreSeconds = pattern?.Field?.CentreSeconds ?? default;

    public AntennaPattern? Pattern => pattern;

    public double Peak { get; } = pattern?.Gain.Amplitude ?? 1;

    public bool IsOffAxis => offsetSeconds != 0;

    /// <summary>The most by which <see cref="Delay(Direction)"/> can be early or late.</summary>
    public double MostDelaySeconds => 2 * (Math.Abs(offsetSeconds) + Math.Sqrt(centreSeconds.Dot(centreSeconds)));

    public static HornResponse AtRx(Sounder sounder) => new(sounder.Antenna, sounder.Flaws.Rx);

    public static HornResponse AtTx(Sounder sounder) => new(sounder.TxAntenna, sounder.Flaws.Tx);

    /// <summary>What the phase centre's offset adds to a path's delay, given the cosine of its angle off the boresight.</summary>
    public double Delay(double ahead) => offsetSeconds * (calibratedShare - ahead);

    /// <summary>The same toward a unit vector in the horn's frame, with the delay that <see cref="FieldAt"/> leaves out.</summary>
    public double Delay(Direction local) => Delay(local.X) + centreSeconds.X - centreSeconds.Dot(local);

    /// <summary>
    /// Fills in the magnitude of the gain toward a path in each pointing, at the centre of the band. It may be 0 where it is under
    /// <paramref name="leastShare"/> of the peak.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gains(Heading path, Pointings pointings, double leastShare, Span<double> gains)
    {
        if (pattern is null)
        {
            gains.Fill(1);
            return;
        }

        var floor = floorShare >= leastShare ? floorShare * Peak : 0;
        var frames = pointings.Frames;
        if (pointings.IsLevel && pattern.IsSeparable)
        {
            var vertical = pattern.ElevationShare(path.Elevation);
            var reach = pattern.CosineOfReach(Math.Max(leastShare, floorShare));
            var (sine, cosine) = Math.SinCos(path.Azimuth);
            var gaussian = pattern as GaussianPattern;
            for (var i = 0; i < gains.Length; i++)
            {
                var ahead = (cosine * frames[i].Ahead.X) + (sine * frames[i].Ahead.Y);
                gains[i] = floor;
                if (ahead >= reach)
                {
                    var log = gaussian?.LogAmplitudeWithSlope(0, ahead).Value ?? pattern.LogAmplitude(path.Azimuth - pointings.Azimuths[i]);
                    gains[i] = double.MaxNative(floor, vertical * Math.Exp(log));
                }
            }

            return;
        }

        var toward = path.Direction;
        var cone = pattern.CosineOfCone(Math.Max(leastShare, floorShare));
        for (var i = 0; i < gains.Length; i++)
        {
            var isSeen = toward.Dot(frames[i].Ahead) >= cone;
            gains[i] = isSeen ? double.MaxNative(floor, Math.Exp(pattern.LogAmplitudeToward(frames[i].ToLocal(toward)))) : floor;
        }
    }

    /// <summary>The complex gains at some frequencies, with the floor.</summary>
    public FieldSampler FieldAt(IReadOnlyList<double> frequenciesHz)
    {
        var field = pattern?.Field?.At(frequenciesHz) ?? Steady;
        return floorShare > 0 ? Floored : field;

        void Steady(Direction toward, Span<Complex> gains) =>
            gains.Fill(pattern is null ? 1 : Math.Exp(pattern.LogAmplitudeToward(toward)));

        // The floor holds for the whole band or not at all, since one that set in within it would put a kink in the response.
        void Floored(Direction toward, Span<Complex> gains)
        {
            field(toward, gains);
            var centre = pattern is null ? 1 : Math.Exp(pattern.LogAmplitudeToward(toward));
            if (centre < floorShare * Peak)
            {
                gains.Fill(floorShare * Peak);
            }
        }
    }
}
