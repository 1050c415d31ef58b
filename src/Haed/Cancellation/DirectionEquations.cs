using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hornscan.Haed;

/// <summary>One value for each path of a cluster.</summary>
[InlineArray(ClusterFit.MostPaths)]
internal struct ByPath<T>
{
    private T value;
}

/// <summary>The Gauss–Newton equation of one path's phase in one direction.</summary>
internal struct PhaseEquation
{
    /// <summary>The entries for each path's size and delay.</summary>
    public ByPath<Vector128<double>> OfPaths;
    public ByPath<double> OfPhases;
    public double Pull;

    /// <summary>Of its own entry, once it is eliminated; 0 where the direction does not see the path.</summary>
    public double Inverse;
}

/// <summary>
/// The Gauss–Newton equations of one direction. There a path's amplitude and angles change only its size, the log of its magnitude.
/// With c its value, the model's derivatives by size, delay and phase are c·D, −c·D′ and j·c·D.
/// </summary>
internal struct DirectionEquations
{
    /// <summary>For each path and each up to it: size by size, size by delay, delay by size and delay by delay.</summary>
    public ByPath<ByPath<Vector256<double>>> Blocks;

    /// <summary>The right-hand sides of each path's size and delay.</summary>
    public ByPath<Vector128<double>> Pulls;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(ReadOnlySpan<Sighting> here, ReadOnlySpan<Vector256<double>> overlaps, Span<PhaseEquation> phases)
    {
        for (var p = 0; p < here.Length; p++)
        {
            var (value, rest) = (Complex.Conjugate(here[p].Value), here[p].Rest);
            var pull = value * here[p].Unexplained;
            ref var phase = ref phases[p];
            Pulls[p] = Vector128.Create(pull.Real, (value.Imaginary * rest[3]) - (value.Real * rest[2]));
            phase.Pull = pull.Imaginary;
            for (var q = 0; q < here.Length; q++)
            {
                var product = value * here[q].Value;
                var overlap = overlaps[(p * ClusterFit.MostPaths) + q] * Vector256.Create(1.0, -1, -1, 1);
                Blocks[p][q] = overlap * product.Real;
                phase.OfPaths[q] = overlap.GetLower() * product.Imaginary;
                phase.OfPhases[q] = overlap[0] * product.Real;
            }
        }
    }

    /// <summary>Frees the phases, and returns how much that is expected to lower the cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Eliminate(Span<PhaseEquation> phases)
    {
        // Where the data are much larger than the model, a phase's true curvature is too.
        for (var p = 0; p < phases.Length; p++)
        {
            phases[p].OfPhases[p] += Math.Sqrt(Sighting.Norm(new(Pulls[p][0], phases[p].Pull)));
        }

        double gain = 0;
        for (var pivot = phases.Length - 1; pivot >= 0; pivot--)
        {
            ref var source = ref phases[pivot];
            source.Inverse = NormalEquations.InverseOf(source.OfPhases[pivot]);
            gain += source.Pull * source.Pull * source.Inverse;
            for (var p = 0; p < phases.Length; p++)
            {
                var factors = source.OfPaths[p] * source.Inverse;
                Pulls[p] -= factors * source.Pull;
                var spread = Vector256.Shuffle(factors.ToVector256Unsafe(), Vector256.Create(0, 0, 1, 1));
                for (var q = 0; q <= p; q++)
                {
                    Blocks[p][q] -= spread * Vector256.Create(source.OfPaths[q]);
                }
            }

            for (var p = 0; p < pivot; p++)
            {
                ref var target = ref phases[p];
                var factor = source.OfPhases[p] * source.Inverse;
                target.Pull -= factor * source.Pull;
                for (var q = 0; q < phases.Length; q++)
                {
                    target.OfPaths[q] -= source.OfPaths[q] * factor;
                    target.OfPhases[q] -= source.OfPhases[q] * factor;
                }
            }
        }

        return gain;
    }
}
