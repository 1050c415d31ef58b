using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hornscan.Haed;

/// <summary>
/// Judges the doubt about a horn from its samples. The misfits near the beam give one scale for the usual doubts, which is 0 unless
/// they clearly exceed the noise. Then each cell of the table moves from there as far as its own samples show. For one thread.
/// </summary>
internal sealed class DoubtEstimate
{
    private const int Rounds = 6;

    // Of Student's distribution. Its long tails keep a path that lies in a side lobe from counting as one.
    private const double Freedom = 3;

    private const double NearBeamwidths = 2;

    // A variance counts from this many standard errors.
    private const double Clear = 3;

    private const float OfNeighbour = 0.15f;
    private const double FlankOverShoulder = 2.5;
    private const float MostOnFlank = 0.05f;

    // What was expected weighs as this share of a sample, whose variance has this share of the usual besides.
    private const double ExpectedWeight = 0.5;
    private const double RoughShare = 0.1;

    // A misfit on the shoulders shows its sign if its power is this far over the noise.
    private const double ShoulderBeamwidths = 1.5;
    private const double SignOverNoise = 4;

    // In beamwidths: the most within which directions fit any horn, and the least at which that hides the flanks.
    private const double MostFitted = 0.8;
    private const double HiddenFlank = 0.5;

    // A doubt is this share of the misfits' root mean square.
    private const double DoubtShare = 0.9;

    private readonly Tally values = new();
    private readonly Tally slopes = new();

    public DoubtTable Of(IEnumerable<PatternSample[]> witnesses, EndBeam beam)
    {
        // The nearest directions decide a path's amplitude and angles, so they fit whatever the horn is like.
        var fitted = Math.Min(MostFitted, MostFitted * Math.Max(beam.Steps.First, beam.Angles > 1 ? beam.Steps.Second : 0));
        values.Reset();
        slopes.Reset();
        foreach (var samples in witnesses)
        {
            Count(samples, fitted);
        }

        var (valueScale, slopeScale) = (values.Scale(), slopes.Scale());
        var doubts = new Doubt[DoubtTable.Cells];
        for (var cell = 0; cell < doubts.Length; cell++)
        {
            var usual = DoubtTable.Prior[cell];
            doubts[cell] = new(values.In(cell, usual.Value, valueScale), slopes.In(cell, usual.Slope, slopeScale));

            // Within the main beam, much of an error passes for a change of amplitude and leaves no misfit.
            var hidden = DoubtTable.OffsetOf(cell).Length < 1 ? usual.Value * (float)Math.Sqrt(valueScale) : 0;
            doubts[cell] = doubts[cell] with { Value = MathF.Max(doubts[cell].Value, (float)DoubtShare * hidden) };
        }

        // A turntable's errors show on the shoulders with either sign, and are larger still on the flanks, where no misfit can show.
        var scatter = (float)(FlankOverShoulder * Math.Max(0, 1 - (2 * values.Bias * values.Bias)));
        var row = DoubtTable.Size;
        (int, int)[] flanks = fitted > HiddenFlank ? [(1, 2), (row, 2 * row), (row + 1, (2 * row) + 2)] : [];
        foreach (var (flank, shoulder) in flanks)
        {
            doubts[flank] = doubts[flank] with
            {
                Value = MathF.Max(doubts[flank].Value, MathF.Min(scatter * doubts[shoulder].Value, MostOnFlank)),
            };
        }

        var smoothed = new Doubt[doubts.Length];
        for (var cell = 0; cell < doubts.Length; cell++)
        {
            smoothed[cell] = Smoothed(doubts, cell, beam.Angles);
        }

        return new(smoothed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(PatternSample[] samples, double fitted)
    {
        foreach (ref readonly var sample in samples.AsSpan())
        {
            if (sample.Offset.Length is var distance && distance > fitted)
            {
                var usual = distance < NearBeamwidths ? DoubtTable.Prior.At(sample.Offset) : default;
                var cell = DoubtTable.CellOf(sample.Offset);
                values.Add(cell, new(sample.Misfit * sample.Misfit, sample.Noise, sample.Crowding), usual.Value);
                slopes.Add(cell, new(sample.SlopePower, sample.Noise, sample.Crowding), usual.Slope);
                if (distance < ShoulderBeamwidths)
                {
                    values.AddSign(sample);
                }
            }
        }
    }

    // A cell's few samples may all have fallen where the horn happens to match the model.
    private static Doubt Smoothed(Doubt[] doubts, int cell, int angles)
    {
        var (row, column) = Math.DivRem(cell, DoubtTable.Size);
        var last = DoubtTable.Size - 1;
        ReadOnlySpan<(int Row, int Column)> around = [(row, column - 1), (row, column + 1), (row - 1, column), (row + 1, column)];
        var smoothed = doubts[cell];
        foreach (var (r, c) in around[..(2 * angles)])
        {
            if (r >= 0 && c >= 0 && r <= last && c <= last)
            {
                var beside = doubts[(r * DoubtTable.Size) + c] * OfNeighbour;
                smoothed = new(MathF.Max(smoothed.Value, beside.Value), MathF.Max(smoothed.Slope, beside.Slope));
            }
        }

        return smoothed;
    }

    /// <summary>The variance beyond the noise, by Fisher scoring, and the standard error that it would have if it were 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Variance, double Error) Solve(ReadOnlySpan<Misfit> misfits, double usual, double expected)
    {
        var variance = usual;
        for (var round = 0; round < Rounds; round++)
        {
            // What was expected counts as one rough sample.
            var sum = ExpectedWeight / Square(variance + expected + (RoughShare * usual));
            var weighted = sum * expected;
            foreach (ref readonly var misfit in misfits)
            {
                var spread = variance + misfit.Noise + misfit.Crowding;
                var widened = (Freedom * spread) + misfit.Power;

                // One division gives both 1/spread² and Student's (ν + 1)/(ν + power/spread).
                var shared = 1 / (spread * spread * widened);
                var weight = shared * widened;
                weighted += ((Freedom + 1) * spread * shared * misfit.Power) - (weight * misfit.Noise);
                sum += weight;
            }

            variance = Math.Max(weighted / sum, 0);
        }

        double information = 0;
        foreach (ref readonly var misfit in misfits)
        {
            information += 1 / Square(misfit.Noise + 1e-12);
        }

        return (variance, Math.Sqrt(2 / information));
    }

    private static double Square(double value) => value * value;

    private readonly record struct Misfit(double Power, double Noise, double Crowding);

    /// <summary>The misfits of one kind, by cell, and those near the beam as shares of the usual.</summary>
    private sealed class Tally
    {
        private readonly List<Misfit>?[] cells = new List<Misfit>?[DoubtTable.Cells];
        private readonly List<Misfit> near = [];
        private (double Sum, int Count) signs;

        /// <summary>From 0 where the misfits on the shoulders have either sign, to 1 where they all have the same.</summary>
        public double Bias => signs.Count > 0 ? Math.Abs(signs.Sum) / signs.Count : 1;

        public void Reset()
        {
            Array.ForEach(cells, cell => cell?.Clear());
            near.Clear();
            signs = default;
        }

        public void AddSign(in PatternSample sample)
        {
            if (sample.Misfit * sample.Misfit > SignOverNoise * (sample.Noise + sample.Crowding))
            {
                signs = (signs.Sum + Math.Sign(sample.Misfit), signs.Count + 1);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int cell, Misfit misfit, double usual)
        {
            (cells[cell] ??= []).Add(misfit);
            if (usual > 0)
            {
                var scale = 1 / (usual * usual);
                near.Add(new(misfit.Power * scale, misfit.Noise * scale, misfit.Crowding * scale));
            }
        }

        public double Scale()
        {
            var (variance, error) = Solve(CollectionsMarshal.AsSpan(near), 1, 0);
            return near.Count == 0 ? 1
                : variance > Clear * error ? variance
                : 0;
        }

        public float In(int cell, double usual, double scale)
        {
            var expected = scale * usual * usual;
            if (cells[cell] is not { Count: > 0 } misfits)
            {
                return (float)Math.Sqrt(expected);
            }

            var (variance, error) = Solve(CollectionsMarshal.AsSpan(misfits), usual * usual, expected);
            return (float)(DoubtShare * Math.Sqrt(variance > Clear * error ? variance : Math.Min(variance, expected)));
        }
    }
}
