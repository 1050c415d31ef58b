using System.Runtime.CompilerServices;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>An end that scans one axis, of which the estimators know the pattern's cut along it.</summary>
internal sealed class LineBeam(EndGrid grid, AntennaPattern pattern, bool isUpright) : EndBeam(grid, pattern)
{
    private readonly AntennaPattern cut = pattern;
    private readonly ScanAxis axis = isUpright ? grid.Elevations : grid.Azimuths;
    private readonly double width = pattern.Beamwidth.Radians;
    private readonly double squint = pattern.Squint;
    private readonly PatternCell?[] cells = new PatternCell?[grid.Count];

    public override int Angles => 1;

    public override (double First, double Second) Widths => (width, 0);

    public override double WorstShare =>
        Math.Min(cut.Power(squint - (axis.WidestStep / 2)), cut.Power(squint + (axis.WidestStep / 2))) / PeakGain;

    public override Aim AimAt(Heading heading)
    {
        var (sine, cosine) = cut is GaussianPattern ? Math.SinCos(AngleOf(heading)) : default;
        return new(heading, Sine: sine, Cosine: cosine);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override EndSample Toward(in Aim aim, int pointing)
    {
        // The Gaussian needs only the sine and cosine of the offset, which the aim's give without another call.
        var (sine, cosine) = (axis.Sines[pointing], axis.Cosines[pointing]);
        var (log, slope) = cut is GaussianPattern gaussian
            ? gaussian.LogAmplitudeWithSlope((aim.Sine * cosine) - (aim.Cosine * sine), (aim.Cosine * cosine) + (aim.Sine * sine))
            : cut.LogAmplitudeWithSlope(AngleOf(aim.Heading) - axis.Values[pointing]);
        return new(log, slope);
    }

    public override Offset OffsetOf(in Aim aim, int pointing)
    {
        var turn = AngleOf(aim.Heading) - axis.Values[pointing] - squint;
        return new((turn - (Math.Tau * Math.Round(turn / Math.Tau))) / width);
    }

    public override Heading Moved(Heading heading, double first, double second) =>
        isUpright ? heading with { Elevation = heading.Elevation + first } : heading with { Azimuth = heading.Azimuth + first };

    public override Heading Centre(int pointing) => Moved(Grid[pointing], squint, 0);

    public override int Nearest(Heading heading) => axis.Nearest(AngleOf(heading) - squint);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Visible(Heading heading, double share, List<int> pointings)
    {
        var (sine, cosine) = Math.SinCos(AngleOf(heading));
        var reach = cut.CosineOfReach(share);
        for (var i = 0; i < axis.Count; i++)
        {
            if ((cosine * axis.Cosines[i]) + (sine * axis.Sines[i]) >= reach)
            {
                pointings.Add(i);
            }
        }
    }

    public override double SummedGain(int pointing) => cut.MeanPower * Math.Tau / axis.MeanStep;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override EndBearing Invert(int pointing, in EndPowers powers, double noise)
    {
        var (before, after) = isUpright ? (powers.Below, powers.Above) : (powers.Right, powers.Left);
        var side = after >= before ? 1 : -1;
        var (stronger, weaker) = side > 0 ? (after, before) : (before, after);
        var caveats = Doubts(before, after, noise);
        var offset = squint;
        if (stronger > 0 && cut is GaussianPattern gaussian)
        {
            // The clamp comes before the power is corrected, or a noise peak would grow into a huge false path.
            var gap = axis.Gap(pointing, side);
            var sine = Math.Log(powers.Own / stronger) / (4 * gaussian.Kappa * Math.Sin(gap / 2));
            offset = side * Math.Clamp((gap / 2) - Math.Asin(Math.Clamp(sine, -1, 1)), -axis.Gap(pointing, -side) / 2, gap / 2);
        }
        else if (stronger > 0)
        {
            var cell = cells[pointing] ??= new(cut, axis.Gap(pointing, -1), axis.Gap(pointing, 1));
            double? other = weaker < 0 ? null : Math.Sqrt(weaker / powers.Own);
            offset = cell.Solve(side, Math.Sqrt(stronger / powers.Own), other, Math.Sqrt(noise / powers.Own), out var isAmbiguous);
            caveats |= isAmbiguous ? Caveats.Ambiguous : 0;
        }

        return new(Moved(Grid[pointing], offset, 0), cut.Power(offset), caveats);
    }

    private double AngleOf(Heading heading) => isUpright ? heading.Elevation : heading.Azimuth;
}
