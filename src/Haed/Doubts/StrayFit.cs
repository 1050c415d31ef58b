using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>
/// Takes out of the residual what a few paths' strays can explain, each within its envelope. A side lobe goes, and a path that is
/// too strong to be one stays to be found. For one thread.
/// </summary>
internal sealed class StrayFit
{
    private const int Sweeps = 4;

    private readonly DelayPatch patch;
    private readonly StrayBasis basis;
    private readonly List<int> directions = [];
    private readonly bool[] isListed;
    private readonly Unknown[] allUnknowns = new Unknown[StrayBasis.MostColumns];
    private readonly int[] places = new int[StrayBasis.MostOwners];

    public StrayFit(Scan shape)
    {
        patch = new(shape, StrayBasis.MostOwners);
        basis = new(patch, 0);
        isListed = new bool[shape.Grid.Count];
    }

    /// <param name="residual">Without the owners and their strays.</param>
    /// <param name="owners">Unwrapped to lie near <paramref name="centre"/>. Fresh strays are fitted in all their directions.</param>
    /// <param name="changed">The directions where the others are fitted again.</param>
    /// <param name="centre">A delay in bins.</param>
    /// <param name="noise">The power in a bin.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(Residual residual, List<ModelPath> owners, ReadOnlySpan<int> changed, double centre, double noise)
    {
        if (owners.TrueForAll(owner => owner.Strays.Items.Count == 0))
        {
            return;
        }

        ListDirections(owners, changed);
        patch.Load(residual.Scan, centre, CollectionsMarshal.AsSpan(directions));
        basis.Load(owners);
        for (var row = 0; row < directions.Count; row++)
        {
            FitDirection(residual, row, noise);
        }
    }

    private void ListDirections(List<ModelPath> owners, ReadOnlySpan<int> changed)
    {
        directions.Clear();
        directions.AddRange(changed);
        directions.ForEach(direction => isListed[direction] = true);
        foreach (var owner in owners)
        {
            foreach (ref readonly var stray in owner.Strays.IsFresh ? owner.Strays.Span : [])
            {
                if (!isListed[stray.Direction])
                {
                    isListed[stray.Direction] = true;
                    directions.Add(stray.Direction);
                }
            }

            owner.Strays.IsFresh = false;
        }

        directions.ForEach(direction => isListed[direction] = false);
    }

    // Gauss–Seidel, with each coefficient held within its envelope.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitDirection(Residual residual, int row, double noise)
    {
        var unknowns = allUnknowns.AsSpan();
        var count = 0;
        for (var owner = 0; owner < basis.Owners.Count; owner++)
        {
            if (basis.Owners[owner].IndexOf(directions[row]) is >= 0 and var place)
            {
                var stray = basis.Owners[owner].Items[place];
                var rest = patch.Correlate(basis.SlotOf(owner), row);
                places[count / 2] = place;
                unknowns[count++] = new(2 * owner, StrayBasis.DoubtOf(stray, 0), stray.Value, new(rest[0], rest[1]));
                unknowns[count++] = new((2 * owner) + 1, StrayBasis.DoubtOf(stray, 1), stray.Slope, new(rest[2], rest[3]));
            }
        }

        unknowns = unknowns[..count];
        for (var sweep = 0; sweep < (count > 2 ? Sweeps : 1); sweep++)
        {
            foreach (ref var unknown in unknowns)
            {
                var change = Best(unknown, noise) - unknown.Value;
                unknown.Value += change;
                foreach (ref var other in unknowns)
                {
                    other.Rest -= Sighting.Times(change, basis[unknown.Column, other.Column]);
                }
            }
        }

        Span<KernelTerm> terms = stackalloc KernelTerm[StrayKernel.Terms];
        for (var i = 0; i < count; i += 2)
        {
            var owner = unknowns[i].Column / 2;
            ref var stray = ref basis.Owners[owner].Span[places[i / 2]];
            var (value, slope) = (stray.Value - unknowns[i].Value, stray.Slope - unknowns[i + 1].Value);
            if (Sighting.Norm(value) + (StrayBasis.SlopeEnergy * Sighting.Norm(slope)) > noise / 4)
            {
                basis.Owners[owner].KernelIn(residual.Scan.Layout).Write(value, slope, terms);
                residual.Add(directions[row], terms, StrayKernel.PowerOf(value, slope));
                (stray.Value, stray.Slope) = (unknowns[i].Value, unknowns[i + 1].Value);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Best(in Unknown unknown, double noise)
    {
        var energy = basis[unknown.Column, unknown.Column];
        var variance = unknown.Doubt * unknown.Doubt;
        var best = Sighting.Times(unknown.Rest + Sighting.Times(unknown.Value, energy), variance / ((variance * energy) + noise));
        var limit = HornModel.Envelope * unknown.Doubt;
        return Sighting.Norm(best) > limit * limit ? Sighting.Times(Sighting.Unit(best), limit) : best;
    }

    private struct Unknown(int column, double doubt, Complex value, Complex rest)
    {
        public readonly int Column = column;
        public readonly double Doubt = doubt;
        public Complex Value = value;

        /// <summary>The column's product with what is left.</summary>
        public Complex Rest = rest;
    }
}
