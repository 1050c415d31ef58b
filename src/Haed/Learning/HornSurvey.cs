using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>Reads the horns' patterns off the strongest paths of a scan, its witnesses. For one thread.</summary>
internal sealed class HornSurvey(Scan shape)
{
    public const int MostWitnesses = 10;

    // Others within this many bins share a witness's directions with it.
    private const double CrowdBins = 1.5;

    // The share of such a path's own power that its fit may have taken from the witness, or given to it.
    private const double Mixing = 0.02;

    private readonly DelayPatch patch = new(shape, 1);
    private readonly List<int> directions = [];
    private readonly Share[] shares = new Share[shape.Grid.Count];

    /// <summary>The strongest paths. Those in the outermost directions may lie outside, and count only if there are no others.</summary>
    public static List<ModelPath> WitnessesOf(PathModel model)
    {
        var beams = model.Horns.Beams;
        var inner = model.Paths.FindAll(path =>
            path.Source is null && !(beams.Grid.HasEdges && beams.Grid.IsEdge(beams.Nearest(path.Arrival, path.Departure)))
        );
        return [.. (inner.Count > 0 ? inner : model.Paths).OrderByDescending(path => path.PeakPower).Take(MostWitnesses)];
    }

    /// <summary>For each witness, a sample in every pointing of one end, while the other end points at it.</summary>
    public List<PatternSample[]> Take(PathModel model, List<ModelPath> witnesses, bool atTx) =>
        (atTx ? model.Horns.Beams.Tx : model.Horns.Beams.Rx).Angles == 0 ? [] : witnesses.ConvertAll(witness => Take(model, witness, atTx));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PatternSample[] Take(PathModel model, ModelPath witness, bool atTx)
    {
        var (beams, grid) = (model.Horns.Beams, shape.Grid);
        var (beam, heading) = atTx ? (beams.Tx, witness.Departure) : (beams.Rx, witness.Arrival);
        var (other, otherHeading) = atTx ? (beams.Rx, witness.Arrival) : (beams.Tx, witness.Departure);
        var facing = other.Nearest(otherHeading);
        directions.Clear();
        for (var pointing = 0; pointing < beam.Grid.Count; pointing++)
        {
            directions.Add(atTx ? grid.At(facing, pointing) : grid.At(pointing, facing));
        }

        witness.Unwrap(witness.Bin, shape.Layout.Bins);
        Spread(model, witness);
        patch.Load(model.Residual.Scan, witness.Bin, CollectionsMarshal.AsSpan(directions));
        patch.SetDelay(0, witness.Bin);
        var energies = patch.Overlap(0, 0);
        var (perValue, perSlope) = (1 / energies[0], 1 / energies[3]);
        var perPeak = 1 / (witness.Power * beam.PeakGain * Math.Exp(2 * other.Toward(other.AimAt(otherHeading), facing).Log));
        var (least, perFreeBin) = (model.Noise.At(witness.Bin), 1.0 / Math.Max(patch.Length - 2, 1));
        var aim = beam.AimAt(heading);
        var samples = GC.AllocateUninitializedArray<PatternSample>(directions.Count);
        for (var row = 0; row < samples.Length; row++)
        {
            var rest = patch.Correlate(0, row);
            var (value, slope) = (new Complex(rest[0] * perValue, rest[1] * perValue), new Complex(rest[2] * perSlope, rest[3] * perSlope));
            var taken = (Sighting.Norm(value) * energies[0]) + (Sighting.Norm(slope) * energies[3]);
            var noise = double.MaxNative(least, ((patch.MeanPower(row) * patch.Length) - taken) * perFreeBin);
            ref var share = ref shares[directions[row]];
            value += share.Value;
            slope += share.Slope;
            var offset = beam.OffsetOf(aim, row);
            var isNear = offset.Length < LagVotes.Reach;
            samples[row] = new(
                offset,
                Math.Sqrt(Sighting.Norm(value) * perPeak),
                Math.Exp(beam.Toward(aim, row).Log - beam.PeakLog),
                Sighting.Norm(slope) * energies[3] * perPeak,
                noise * perPeak,
                share.Crowding * perPeak
            )
            {
                Lag = isNear ? -(slope * Complex.Conjugate(value)).Real / Sighting.Norm(value) : 0,
                Aside = isNear ? 1 - Math.Cos(beam.Grid.Separation(heading, beam.Grid[row])) : 0,
            };
        }

        return samples;
    }

    /// <summary>Lays out, by direction, the witness's model and strays, and what other paths may have done to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(PathModel model, ModelPath witness)
    {
        Array.Clear(shares);
        foreach (var (direction, value) in witness.Footprints)
        {
            shares[direction].Value = value;
        }

        foreach (ref readonly var stray in witness.Strays.Span)
        {
            shares[stray.Direction].Value += stray.Value;
            shares[stray.Direction].Slope = stray.Slope;
        }

        foreach (var path in model.Paths)
        {
            var nearness = 1 - (Math.Abs(model.Apart(path.Bin, witness.Bin)) / CrowdBins);
            if (nearness <= 0 || path == witness)
            {
                continue;
            }

            foreach (var (direction, value) in path.Footprints)
            {
                shares[direction].Crowding += nearness * Mixing * Sighting.Norm(value);
            }

            foreach (ref readonly var stray in path.Strays.Span)
            {
                shares[stray.Direction].Crowding += nearness * 2 * stray.Doubt.Larger * stray.Doubt.Larger;
            }
        }
    }

    private record struct Share(Complex Value, Complex Slope, double Crowding);
}
