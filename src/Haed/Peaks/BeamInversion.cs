using System.Runtime.CompilerServices;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>A path's azimuth in radians, and its power without the horn's gain.</summary>
internal readonly record struct Bearing(double Azimuth, double Power, Caveats Caveats = Caveats.None);

/// <summary>HAED's angle and power stage: from the powers in neighbouring directions to the path that gives them. For one thread.</summary>
internal sealed class BeamInversion(ScanGrid grid, AntennaPattern pattern)
{
    /// <summary>Noise alone stays under this many times its mean in both neighbours 99 times in 100.</summary>
    public const double LeastNeighbourOverNoise = 5.3;

    private readonly PatternCell?[] cells = new PatternCell?[grid.Count];

    /// <param name="direction">The strongest direction.</param>
    /// <param name="own">Its power.</param>
    /// <param name="before">The clockwise neighbour's, or −1.</param>
    /// <param name="after">The counter-clockwise neighbour's, or −1.</param>
    /// <param name="noise">The mean noise power in a cell.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bearing Invert(int direction, double own, double before, double after, double noise)
    {
        var side = after >= before ? 1 : -1;
        var (stronger, weaker) = side > 0 ? (after, before) : (before, after);
        var caveats = (weaker < 0 ? Caveats.SectorEdge : 0) | (stronger <= LeastNeighbourOverNoise * noise ? Caveats.NeighbourInNoise : 0);
        var offset = pattern.Squint;
        if (stronger > 0 && pattern is GaussianPattern gaussian)
        {
            // The clamp comes before the power is corrected, or a noise peak would grow into a huge false path.
            var gap = grid.Gap(direction, side);
            var sine = Math.Log(own / stronger) / (4 * gaussian.Kappa * Math.Sin(gap / 2));
            offset = side * Math.Clamp((gap / 2) - Math.Asin(Math.Clamp(sine, -1, 1)), -grid.Gap(direction, -side) / 2, gap / 2);
        }
        else if (stronger > 0)
        {
            var cell = cells[direction] ??= new(pattern, grid.Gap(direction, -1), grid.Gap(direction, 1));
            offset = cell.Solve(
                side,
                Math.Sqrt(stronger / own),
                weaker < 0 ? null : Math.Sqrt(weaker / own),
                Math.Sqrt(noise / own),
                out var isAmbiguous
            );
            caveats |= isAmbiguous ? Caveats.Ambiguous : 0;
        }

        return new(grid.Azimuths[direction] + offset, own / Math.Max(pattern.Power(offset), 1e-200), caveats);
    }
}
