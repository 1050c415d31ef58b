using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>Finds the slope and the echoes that the witnesses share, each in its strongest direction. For one thread.</summary>
internal sealed class BandSurvey(Scan shape)
{
    // About 0.35 dB across the band, which leaves a misfit 39 dB down.
    private const double LeastSlope = 0.04;
    private const double MostSlope = 3;

    // Fewer could agree by chance, so they must show more.
    private const int Quorum = 4;

    // Numbers of witnesses, and how far each one's echo may be from the median, as a share of its power.
    private const int Few = 3;
    private const int Many = 9;
    private const double Closely = 0.03;
    private const double Loosely = 0.2;
    private const double Roughly = 1;

    // The share of the witnesses that must agree where they do so loosely, and where roughly.
    private const double LooseShare = 0.7;
    private const double RoughShare = 0.6;

    // A lone witness has no close neighbour of this share of its power, and a pure one leaves under this share of its slope's energy.
    private const double RivalShare = 0.1;
    private const double PureShare = 0.05;

    // The doubt about a slope with no votes, and the least about one vote. A slope counts from so many standard errors.
    private const double UnknownSlope = 0.2;
    private const double LeastVoteError = 0.1;
    private const double Clear = 3;

    // An echo comes from within this many beamwidths of its path, and stands this far over the noise. All together have less amplitude.
    private const double EchoBeamwidths = 0.2;
    private const double EchoOverNoise = 10;
    private const double MostInEchoes = 0.8;

    private const int MostEchoBins = 128;
    private const double FaintestEcho = 0.006;
    private const double StrongestEcho = 0.3;
    private const double FaintestWitness = 0.003;
    private const int TailBins = 3;
    private const int HalfFilter = 8;

    private readonly DelayPatch patch = new(shape, 1);
    private readonly int reach = Math.Min(MostEchoBins, shape.Layout.Bins / 4);
    private readonly Complex[][] surroundings = new Complex[HornSurvey.MostWitnesses][];
    private readonly Scan row = new(new(EndGrid.Fixed, EndGrid.Fixed), shape.Sweep, shape.Layout);

    /// <summary>The slope that is left in the residual, or 0, and how far off that may be.</summary>
    public (double Value, double Doubt) Slope(PathModel model, List<ModelPath> witnesses)
    {
        witnesses = witnesses.FindAll(witness => witness.PeakPower > witnesses[0].PeakPower * FaintestWitness && IsLone(model, witness));
        var votes = new List<Vote>();
        foreach (var witness in witnesses)
        {
            var (direction, value) = witness.Strongest;
            patch.Load(model.Residual.Scan, witness.Bin, [direction]);
            patch.SetDelay(0, witness.Bin);
            var (rest, energies) = (patch.Correlate(0, 0), patch.Overlap(0, 0));
            var slope = new Complex(rest[2], rest[3]) / energies[3];
            var taken = (((rest[0] * rest[0]) + (rest[1] * rest[1])) / energies[0]) + (Sighting.Norm(slope) * energies[3]);
            var left = Math.Max((patch.MeanPower(0) * patch.Length) - taken, 0);
            var noise = Math.Max(model.Noise.Floor, left / Math.Max(patch.Length - 2, 1));
            slope += witness.Strays.In(direction).Slope;

            // Two close paths look like a slope too, but leave more beside it.
            var isPure = left - (2 * patch.Length * model.Noise.Floor) < PureShare * Sighting.Norm(slope) * energies[3];
            if (isPure || witnesses.Count >= Quorum)
            {
                votes.Add(
                    new(-Math.Tau * (slope / value).Imaginary, Math.Tau * Math.Tau * noise / (2 * energies[3] * Sighting.Norm(value)))
                );
            }
        }

        if (votes.Count == 0 || (witnesses.Count < Quorum && votes.Count < witnesses.Count))
        {
            return (0, UnknownSlope);
        }

        var verdict = Verdict.Of(votes, LeastVoteError * LeastVoteError);
        return Math.Abs(verdict.Value) > Math.Max(LeastSlope, Clear * verdict.Error)
            ? (Math.Clamp(verdict.Value, -MostSlope, MostSlope), verdict.Error)
            : (0, double.Hypot(verdict.Value, verdict.Error));
    }

    /// <summary>
    /// The echoes that follow or lead most witnesses alike. One or two witnesses show only a ripple in magnitude, whose two echoes mirror
    /// each other as no two paths would.
    /// </summary>
    public List<(int Bins, Complex Value)> Echoes(PathModel model, List<ModelPath> witnesses)
    {
        witnesses = witnesses.FindAll(witness => witness.PeakPower > witnesses[0].PeakPower * FaintestWitness);
        for (var i = 0; i < witnesses.Count; i++)
        {
            Surround(model, witnesses[i], surroundings[i] ??= new Complex[(2 * reach) + 1]);
        }

        var least = EchoOverNoise * model.Noise.Floor / witnesses[0].PeakPower;
        var echoes = new List<(int Bins, Complex Value)>();
        var values = new List<Complex>();
        for (var bins = -reach; bins <= reach; bins++)
        {
            // Many may agree loosely. Little comes just before a path, so there the strongest few will do if they agree closely.
            var echo = witnesses.Count >= Many ? Vote(bins, witnesses.Count, Loosely, LooseShare, FaintestEcho) : null;
            echo ??= bins < 0 ? Vote(bins, Math.Min(Few, witnesses.Count), Closely, 1, FaintestEcho) : null;
            if (echo is { } value)
            {
                echoes.Add((bins, value));
            }
        }

        // An echo between two bins has tails, and one of a ripple in magnitude has a mirror image. Those need less proof.
        var tails = echoes
            .SelectMany(echo => Enumerable.Range(echo.Bins - TailBins, (2 * TailBins) + 1))
            .SelectMany(bins => (int[])[bins, -bins]);
        foreach (var bins in tails.Except(echoes.Select(echo => echo.Bins)).Where(bins => Math.Abs(bins) <= reach).ToList())
        {
            if (Vote(bins, witnesses.Count, Roughly, RoughShare, FaintestEcho / 3) is { } value)
            {
                echoes.Add((bins, value));
            }
        }

        return echoes.Sum(echo => echo.Value.Magnitude) < MostInEchoes ? echoes : [];

        Complex? Vote(int bins, int voters, double tolerance, double share, double faintest)
        {
            values.Clear();
            for (var i = 0; i < voters && bins != 0; i++)
            {
                values.Add(surroundings[i][reach + bins]);
                if (voters < Few)
                {
                    values.Add(Complex.Conjugate(surroundings[i][reach - bins]));
                }
            }

            return Agreed(values, tolerance, share, Math.Max(faintest * faintest, least));
        }
    }

    // Two close paths can trade a slope for a change in their delays and amplitudes.
    private static bool IsLone(PathModel model, ModelPath witness) =>
        !model.Paths.Exists(other =>
            other != witness
            && other.Power > RivalShare * witness.Power
            && Math.Abs(model.Apart(other.Bin, witness.Bin)) < 1
            && model.Horns.Beams.Apart(other.Place, witness.Place, beamwidths: 1) < 1
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex? Agreed(List<Complex> values, double tolerance, double share, double least)
    {
        // Most bins fail this quick test: half of the values must be loud enough, and lie on one side of 0.
        var (loud, sides) = (Vector256.Create(Math.Sqrt(least / 4)), Vector256<long>.Zero);
        foreach (var value in CollectionsMarshal.AsSpan(values))
        {
            sides -= Vector256.GreaterThan(Vector256.Create(value.Real, -value.Real, value.Imaginary, -value.Imaginary), loud).AsInt64();
        }

        if (Vector256.LessThanAll(sides + sides, Vector256.Create((long)values.Count)) || values.Count == 0)
        {
            return null;
        }

        Span<double> reals = stackalloc double[values.Count];
        Span<double> imaginaries = stackalloc double[values.Count];
        for (var i = 0; i < values.Count; i++)
        {
            (reals[i], imaginaries[i]) = (values[i].Real, values[i].Imaginary);
        }

        ShortSort.Sort(reals, (a, b) => a.CompareTo(b));
        ShortSort.Sort(imaginaries, (a, b) => a.CompareTo(b));
        var (low, high) = ((values.Count - 1) / 2, values.Count / 2);
        var middle = new Complex(reals[low] + reals[high], imaginaries[low] + imaginaries[high]) / 2;
        var power = Sighting.Norm(middle);
        var (agreeing, sum) = (0, Complex.Zero);
        foreach (var value in values)
        {
            if (Sighting.Norm(value - middle) < tolerance * power)
            {
                agreeing++;
                sum += value;
            }
        }

        var isShared = agreeing > (share * values.Count) - 0.01;
        var isPlausible = power < StrongestEcho * StrongestEcho && power > least;
        return isShared && isPlausible ? sum / agreeing : null;
    }

    /// <summary>What lies at whole bins before and after a witness, as a share of it, with any paths that could be its echoes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Surround(PathModel model, ModelPath witness, Complex[] found)
    {
        var (direction, value) = witness.Strongest;
        var (layout, residual) = (shape.Layout, model.Residual.Scan);
        residual.Re.AsSpan(direction * layout.Stride, layout.Stride).CopyTo(row.Re);
        residual.Im.AsSpan(direction * layout.Stride, layout.Stride).CopyTo(row.Im);
        var loudest = witness.LogAmplitude + Math.Log(StrongestEcho);
        foreach (var path in model.Paths)
        {
            if (path.LogAmplitude < loudest && model.Horns.Beams.Apart(path.Place, witness.Place, EchoBeamwidths) < 1)
            {
                var atEdge = path.ValueIn(direction) * Residual.ToBandEdge(layout, path.Bin);
                DelayKernel.Add(row, 0, [new DelayKernel(layout, path.Bin).Times(atEdge)]);
            }
        }

        var first = (int)Math.Floor(witness.Bin) - reach - HalfFilter + 1;
        Span<Complex> centred = stackalloc Complex[(2 * reach) + (2 * HalfFilter)];
        var turn = 1 / (Residual.ToBandEdge(layout, first) * value);
        var step = Residual.ToBandEdge(layout, -1);
        for (var (i, bin) = (0, layout.Wrap(first)); i < centred.Length; i++, bin = layout.Wrap(bin + 1), turn *= step)
        {
            centred[i] = new Complex(row.Re[RowLayout.Halo + bin], row.Im[RowLayout.Halo + bin]) * turn;
        }

        var fraction = witness.Bin - Math.Floor(witness.Bin);
        Span<double> weights = stackalloc double[2 * HalfFilter];
        for (var tap = 0; tap < weights.Length; tap++)
        {
            weights[tap] = MathNet.Numerics.Trig.Sinc(tap - HalfFilter + 1 - fraction);
        }

        // Two bins at a time. Their count is odd, so the last pair overlaps the one before.
        ref var parts = ref MemoryMarshal.Cast<Complex, double>(centred)[0];
        var sums = MemoryMarshal.Cast<Complex, double>(found.AsSpan());
        for (var pair = 0; pair < found.Length && reach > 0; pair += 2)
        {
            var (bin, sum) = (Math.Min(pair, found.Length - 2), Vector256<double>.Zero);
            for (var tap = 0; tap < 2 * HalfFilter; tap++)
            {
                sum += Vector256.LoadUnsafe(ref parts, (uint)(2 * (bin + tap))) * weights[tap];
            }

            sum.CopyTo(sums[(2 * bin)..]);
        }
    }
}
