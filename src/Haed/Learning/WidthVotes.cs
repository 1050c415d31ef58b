using System.Runtime.CompilerServices;

namespace Hornscan.Haed;

/// <summary>What witnesses say of a horn's widths: ln of the width found over the width told, along each of its two angles.</summary>
internal sealed class WidthVotes
{
    // ln g of a Gaussian beam is −2·ln 2·x², at x beamwidths.
    private const double Curvature = 1.3863;

    // Further out, a real horn's shape says little of its width.
    private const double Reach = 1.6;
    private const double Faintest = 0.03;

    // In steps of up to this share of the beam, every path has three directions above the shoulders.
    private const double FineStep = 0.6;
    private const double MostShoulder = 0.008;

    // The shoulders lie this far beyond the reach, and a misfit there has at least this variance.
    private const double ShoulderFrom = 0.3;
    private const double ShoulderTo = 1.3;
    private const double LeastShoulderVariance = 1e-6;

    // A sample's variance has that of the usual doubt over this. A beam that keeps less of its curvature than the other casts no vote.
    private const double UsualOverOwn = 50;
    private const double LeastNarrowing = 0.1;

    // The least error of a vote. A change counts from as much, and from this many standard errors or times the scatter.
    private const double LeastChange = 0.01;
    private const double Clear = 4;

    // The misfits just beyond the reach, where a beam that is merely wider has next to nothing.
    private readonly List<Vote> shoulders = [];

    public List<Vote> First { get; } = [];

    public List<Vote> Second { get; } = [];

    public static Verdict VerdictOf(List<Vote> votes) => Verdict.Of(votes, LeastChange * LeastChange);

    /// <summary>
    /// ln of the factor by which the model should be widened, or 0. In coarse steps, a shoulder looks like a wider beam, so there
    /// the width must explain the directions further out too.
    /// </summary>
    public double Accepted(List<Vote> votes, double step)
    {
        if (votes.Count == 0)
        {
            return 0;
        }

        var (value, scatter, error, count) = VerdictOf(votes);
        var isClear = Math.Abs(value) > Math.Max(LeastChange, Clear * error);
        var isClean = count >= 2 && shoulders.Count > 0 && Verdict.Of(shoulders, LeastShoulderVariance).Value < MostShoulder;
        return isClear && (step <= FineStep || (isClean && scatter < Math.Abs(value) / Clear)) ? value : 0;
    }

    /// <summary>Fits a parabola to ln(found/expected). Its curvature is what the amplitude and angles cannot take up.</summary>
    /// <param name="samples">Of one witness.</param>
    /// <param name="angles">How many its end scans.</param>
    /// <param name="widened">ln of the factors by which the model that gave the samples was wider than the told one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PatternSample[] samples, int angles, Offset widened)
    {
        // Each row of the normal equations ends with its right-hand side.
        var (unknowns, count) = (1 + (2 * angles), 0);
        var width = unknowns + 1;
        Span<double> normal = stackalloc double[unknowns * width];
        foreach (ref readonly var sample in samples.AsSpan())
        {
            var distance = sample.Offset.Length;
            if (distance is > Reach + ShoulderFrom and < Reach + ShoulderTo)
            {
                shoulders.Add(new(Math.Abs(sample.Misfit), sample.Noise + sample.Crowding));
            }

            if (distance > Reach || Math.Min(sample.Expected, sample.Found) < Faintest)
            {
                continue;
            }

            var (x, y) = sample.Offset;
            ReadOnlySpan<double> terms = [1, x * x, x, y * y, y];
            var usual = DoubtTable.Prior.At(sample.Offset).Value;
            var weight = sample.Expected * sample.Found / ((usual * usual / UsualOverOwn) + sample.Noise + sample.Crowding);
            var misfit = Math.Log(sample.Found / sample.Expected);
            count++;
            for (var i = 0; i < unknowns; i++)
            {
                for (var j = 0; j < width; j++)
                {
                    normal[(i * width) + j] += weight * terms[i] * (j < unknowns ? terms[j] : misfit);
                }
            }
        }

        if (count < unknowns)
        {
            return;
        }

        Invert(normal, unknowns);
        for (var angle = 0; angle < angles; angle++)
        {
            var index = 1 + (2 * angle);
            var narrowing = 1 - (normal[(index * width) + unknowns] / Curvature);
            var variance = normal[(index * width) + index] / (4 * Curvature * Curvature * narrowing * narrowing);
            if (narrowing > LeastNarrowing && variance is > 0 and < 1)
            {
                var before = angle == 0 ? widened.First : widened.Second;
                (angle == 0 ? First : Second).Add(new(before - (Math.Log(narrowing) / 2), variance));
            }
        }
    }

    /// <summary>Gauss–Jordan in place, with the solution in the last column. At this size, a library's set-up costs far more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Invert(Span<double> rows, int count)
    {
        var width = count + 1;
        for (var pivot = 0; pivot < count; pivot++)
        {
            var source = rows.Slice(pivot * width, width);
            (var inverse, source[pivot]) = (1 / source[pivot], 1);
            foreach (ref var entry in source)
            {
                entry *= inverse;
            }

            for (var i = 1; i < count; i++)
            {
                var target = rows.Slice((pivot + i) % count * width, width);
                (var factor, target[pivot]) = (target[pivot], 0);
                for (var j = 0; j < width; j++)
                {
                    target[j] -= factor * source[j];
                }
            }
        }
    }
}
