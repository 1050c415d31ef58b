using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hornscan.DssSynth;

/// <summary>Records scans straight into the delay domain, where white noise is white too. For one thread.</summary>
internal sealed class ScanSynthesizer
{
    // A term this far under the noise in a bin, or under the rounding of the strongest path, changes nothing.
    private const double ShareOfNoise = 0.01;
    private const double ShareOfStrongest = 1e-7;

    private readonly Sounder sounder;
    private readonly HornResponse horn;
    private readonly List<KernelTerm>[] terms;
    private readonly double[] gains;
    private readonly Complex[] receiverGains;

    public ScanSynthesizer(Sounder sounder)
    {
        if (sounder.Step.Degrees is not (> 0.0499 and < 120.001) || !(sounder.Noise.Value < 200))
        {
            throw new InvalidInputException("A sounder needs a step from 0.05° to 120° and noise under 200 dB.");
        }

        var grid = ScanGrid.Circle(sounder.Step);
        sounder.Sweep.Check(grid.Count);
        (this.sounder, horn, Scan) = (sounder, new(sounder), new(grid, sounder.Sweep, new(sounder.Sweep.Points)));
        terms = [.. grid.Azimuths.Select(_ => new List<KernelTerm>())];
        (gains, receiverGains) = (new double[grid.Count], new Complex[grid.Count]);
        NoiseDeviation = (float)(sounder.Noise.Amplitude / Math.Sqrt(sounder.Sweep.Points));
    }

    /// <summary>The buffer that each scan is recorded in.</summary>
    public Scan Scan { get; }

    /// <summary>The root of the noise power in a delay bin.</summary>
    public float NoiseDeviation { get; }

    public CounterNoise Noise(int link) => new((uint)sounder.Seed, (uint)link);

    public ReadOnlySpan<KernelTerm> Terms(int direction) => CollectionsMarshal.AsSpan(terms[direction]);

    public Scan Record(ReadOnlySpan<MultipathComponent> paths, int link)
    {
        PrepareTerms(paths, link);
        for (var direction = 0; direction < terms.Length; direction++)
        {
            Noise(link).Fill(Scan, direction, NoiseDeviation);
            DelayKernel.Add(Scan, direction, Terms(direction));
        }

        return Scan;
    }

    /// <summary>Works out, in doubles, what each path adds to each direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PrepareTerms(ReadOnlySpan<MultipathComponent> paths, int link)
    {
        var pointing = DrawFlaws(link);
        double strongest = 0;
        foreach (ref readonly var path in paths)
        {
            strongest = double.MaxNative(strongest, path.Power);
        }

        var least = Math.Max(ShareOfNoise * NoiseDeviation / horn.Peak, ShareOfStrongest * Math.Sqrt(strongest));
        var offsetSeconds = sounder.Flaws.PhaseCentreOffsetMetres / Physics.SpeedOfLight;
        foreach (ref readonly var path in paths)
        {
            if (path.Power <= least * least)
            {
                continue;
            }

            horn.Gains(path, pointing, least / Math.Sqrt(path.Power), gains);
            var (kernel, amplitude) = Arrival(path, path.DelaySeconds);
            for (var direction = 0; direction < gains.Length; direction++)
            {
                if (gains[direction] == 0)
                {
                    continue;
                }

                if (offsetSeconds != 0)
                {
                    var toward = Math.Cos(path.Azimuth.Radians - pointing.Azimuths[direction]) * Math.Cos(path.Elevation.Radians);
                    (kernel, amplitude) = Arrival(path, path.DelaySeconds - (offsetSeconds * toward));
                }

                terms[direction].Add(kernel.Times(amplitude * receiverGains[direction] * gains[direction]));
            }
        }
    }

    private (DelayKernel Kernel, Complex Amplitude) Arrival(in MultipathComponent path, double delay)
    {
        var cycles = sounder.Sweep.StartHz * delay;
        var (sine, cosine) = Math.SinCos(-Math.Tau * (cycles - Math.Round(cycles)));
        return (new(Scan.Layout, delay / sounder.Sweep.DelayStepSeconds), path.Amplitude * new Complex(cosine, sine));
    }

    /// <summary>Clears the terms, sets each direction's complex gain and returns where the horn really points.</summary>
    private ScanGrid DrawFlaws(int link)
    {
        var flaws = sounder.Flaws;
        var isRandom = flaws.PhaseJitter != default || flaws.PointingError != default;
        var azimuths = flaws.PointingError == default ? null : new double[terms.Length];
        for (var direction = 0; direction < terms.Length; direction++)
        {
            terms[direction].Clear();
            var (phase, error) = isRandom ? Noise(link).Normals(0, direction) : default;
            var drift = new Decibels(flaws.GainDrift.Value * direction / (terms.Length - 1));
            receiverGains[direction] = Complex.FromPolarCoordinates(drift.Amplitude, phase * flaws.PhaseJitter.Radians);
            azimuths?[direction] = Scan.Grid.Azimuths[direction] + (error * flaws.PointingError.Radians);
        }

        return azimuths is null ? Scan.Grid : new(azimuths);
    }
}
