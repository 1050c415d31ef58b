using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hornscan.Haed;

/// <summary>One value for each angle that is scanned: the Rx's, then the Tx's.</summary>
[InlineArray(4)]
internal struct ByAngle
{
    private double value;
}

/// <summary>One path of a cluster, in one direction.</summary>
internal struct Sighting
{
    /// <summary>The data's correlation with the path's shape and with its slope.</summary>
    public Vector256<double> Data;

    /// <summary>The same after the whole cluster is subtracted.</summary>
    public Vector256<double> Rest;
    public Complex Phase;

    /// <summary>The phase before the present step, and the step in radians.</summary>
    public Complex Start;
    public double Turn;
    public double Magnitude;

    /// <summary>The derivatives of ln g by the angles that are scanned.</summary>
    public ByAngle LogSlopes;
    public bool Sees;

    private const int Sweeps = 8;

    public readonly Complex Value => new(Phase.Real * Magnitude, Phase.Imaginary * Magnitude);

    public readonly Complex Unexplained => new(Rest[0], Rest[1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Norm(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    /// <summary>The product, without the operator's branches for infinite values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Times(Complex value, double factor) => new(value.Real * factor, value.Imaginary * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Unit(Complex value) => Norm(value) > 1e-300 ? Times(value, 1 / Math.Sqrt(Norm(value))) : Complex.One;

    /// <summary>
    /// Two overlapping paths have about the same sum with their phases mirrored, and small steps cannot get from one to the other.
    /// This tries the phases of a fit with free magnitudes, and keeps them if they explain more.
    /// </summary>
    /// <param name="paths">The cluster in one direction.</param>
    /// <param name="overlaps">Between the paths' shapes, <see cref="ClusterFit.MostPaths"/> to a row.</param>
    /// <param name="leastGain">The least that is worth a change.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFreePhases(Span<Sighting> paths, ReadOnlySpan<Vector256<double>> overlaps, double leastGain)
    {
        double unexplained = 0;
        var seen = 0;
        ByPath<double> shares = default;
        for (var p = 0; p < paths.Length; p++)
        {
            if (paths[p].Sees)
            {
                seen++;
                unexplained += Norm(paths[p].Unexplained);
                shares[p] = 1 / overlaps[p * (ClusterFit.MostPaths + 1)][0];
            }
        }

        if (unexplained < leastGain / 10)
        {
            return false;
        }

        // A path that is alone in this direction needs only one sweep.
        ByPath<Vector128<double>> changes = default;
        for (var sweep = 0; sweep < (seen > 1 ? Sweeps : 1); sweep++)
        {
            for (var p = 0; p < paths.Length; p++)
            {
                changes[p] += (paths[p].Rest.GetLower() - Spill(changes, overlaps, p, paths.Length)) * shares[p];
            }
        }

        ByPath<Complex> phases = default;
        for (var p = 0; p < paths.Length; p++)
        {
            phases[p] = Unit(paths[p].Value + new Complex(changes[p][0], changes[p][1]));
            var turn = phases[p] - paths[p].Phase;
            changes[p] = Vector128.Create(turn.Real, turn.Imaginary) * paths[p].Magnitude;
        }

        double gain = 0;
        for (var p = 0; p < paths.Length; p++)
        {
            gain += Vector128.Sum(changes[p] * ((paths[p].Rest.GetLower() * 2) - Spill(changes, overlaps, p, paths.Length)));
        }

        for (var p = 0; p < paths.Length && gain > leastGain; p++)
        {
            paths[p].Phase = paths[p].Sees ? phases[p] : default;
        }

        return gain > leastGain;
    }

    /// <summary>What the changes add to one path's correlation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Spill(in ByPath<Vector128<double>> changes, ReadOnlySpan<Vector256<double>> overlaps, int p, int count)
    {
        Vector128<double> sum = default;
        for (var q = 0; q < count; q++)
        {
            sum += changes[q] * overlaps[(p * ClusterFit.MostPaths) + q][0];
        }

        return sum;
    }
}
