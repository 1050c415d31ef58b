using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hornscan.Compute;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>Finds a PADP's peaks, circular in delay and angle. Of equal cells the earlier wins. kernels/peaks.cl is its twin.</summary>
internal sealed class PeakSearch(Scan shape, PeakCriteria criteria)
{
    private readonly RowLayout layout = shape.Layout;
    private readonly ScanGrid grid = shape.Grid;
    private readonly int[] surroundings = new int[ScanGrid.MostSurroundings];
    private readonly float[] maxima = new float[shape.Layout.Stride];
    private readonly float[] sums = new float[shape.Layout.Stride];

    public static void Sort(List<Peak> peaks) =>
        ShortSort.Sort(
            CollectionsMarshal.AsSpan(peaks),
            (a, b) =>
                a.Kind != b.Kind ? a.Kind - b.Kind
                : a.Bin != b.Bin ? a.Bin - b.Bin
                : a.Direction - b.Direction
        );

    /// <summary>The interpolated powers in a direction and beside it, at a delay in bins.</summary>
    public static BeamPowers PowersAt(Scan scan, int direction, double bins)
    {
        var kernel = new DelayKernel(scan.Layout, bins);
        var powers = default(BeamPowers);
        powers[0] = kernel.PowerIn(scan, direction);
        for (var side = 0; side < ScanGrid.Sides; side++)
        {
            powers[side + 1] = kernel.PowerIn(scan, scan.Grid.Neighbour(direction, side));
        }

        return powers;
    }

    public ScanPeaks Find(Padp padp)
    {
        var peaks = new List<Peak>();
        if (Lanes512.IsSupported)
        {
            Find<Lanes512>(padp, peaks);
        }
        else
        {
            Find<NativeLanes>(padp, peaks);
        }

        Sort(peaks);
        return new(padp.Noise, peaks);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Beats(float[] values, int index, int other) =>
        values[index] > values[other] || (values[index] == values[other] && index <= other);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find<T>(Padp padp, List<Peak> peaks)
        where T : unmanaged, IFloatLanes<T>
    {
        var (power, stride) = (padp.Power, layout.Stride);
        for (var place = 0; place < stride; place += T.Count)
        {
            T maximum = default,
                sum = default;
            for (var direction = 0; direction < grid.Count; direction++)
            {
                var value = T.Load(in power[direction * stride], place);
                (maximum, sum) = (T.Max(maximum, value), sum + value);
            }

            T.Store(maximum, ref maxima[0], place);
            T.Store(sum, ref sums[0], place);
        }

        var strongest = 0f;
        foreach (var maximum in maxima)
        {
            strongest = float.MaxNative(strongest, maximum);
        }

        var least = Math.Max(criteria.ShareOfStrongest * strongest, criteria.CellOverNoise * padp.Noise);
        FindInProfile(padp, maxima, PeakKind.Maximum, least, peaks);
        FindInProfile(padp, sums, PeakKind.Sum, Math.Max(criteria.ShareOfStrongest * strongest, criteria.SumOverNoise * padp.Noise), peaks);
        for (var index = 0; index < grid.Count * stride; index += T.Count)
        {
            for (var hits = T.LessThanBits(T.Broadcast(least), T.Load(in power[0], index)); hits != 0; hits &= hits - 1)
            {
                var (direction, place) = Math.DivRem(index + BitOperations.TrailingZeroCount(hits), stride);
                if (IsCellPeak(power, direction, place - RowLayout.Halo))
                {
                    peaks.Add(Describe(padp, direction, place - RowLayout.Halo));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindInProfile(Padp padp, float[] profile, PeakKind kind, float least, List<Peak> peaks)
    {
        for (var bin = 0; bin < layout.Bins; bin++)
        {
            var place = RowLayout.Halo + bin;
            if (profile[place] > least && BeatsRow(profile, place, 0, bin))
            {
                var direction = 0;
                while (padp[direction, bin] != maxima[place])
                {
                    direction++;
                }

                var powers = default(BeamPowers);
                powers[0] = profile[place];
                peaks.Add(new(kind, bin, direction, powers));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsCellPeak(float[] power, int direction, int bin)
    {
        var index = layout.Index(direction, bin);
        if (!BeatsRow(power, index, direction, bin))
        {
            return false;
        }

        foreach (var other in surroundings.AsSpan(0, grid.Surroundings(direction, surroundings)))
        {
            if (!BeatsRow(power, index, other, bin))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool BeatsRow(float[] values, int index, int row, int bin) =>
        Beats(values, index, layout.Index(row, layout.Wrap(bin - 1)))
        && Beats(values, index, layout.Index(row, bin))
        && Beats(values, index, layout.Index(row, layout.Wrap(bin + 1)));

    private Peak Describe(Padp padp, int direction, int bin)
    {
        var onGrid = default(BeamPowers);
        onGrid[0] = padp[direction, bin];
        for (var side = 0; side < ScanGrid.Sides; side++)
        {
            onGrid[side + 1] = grid.Neighbour(direction, side) is >= 0 and var other ? padp[other, bin] : -1;
        }

        if (!criteria.Refines)
        {
            return new(PeakKind.Cell, bin, direction, onGrid);
        }

        var offset = Climb(padp.Windowed, direction, bin, Climb(padp.Windowed, direction, bin, 0, 0.3f), 0.08f);
        return new(PeakKind.Cell, bin, direction, onGrid, offset, PowersAt(padp.Windowed, direction, bin + (double)offset));
    }

    // To the top of the parabola through three log powers, or as far as it may go uphill where they have no top.
    private float Climb(Scan scan, int direction, int bin, float offset, float spacing)
    {
        var (early, here, late) = (LogPower(offset - spacing), LogPower(offset), LogPower(offset + spacing));
        return offset + (spacing * Math.Clamp((late - early) / Math.Max(2 * ((2 * here) - early - late), 1e-6f), -2, 2));

        float LogPower(float at) => MathF.Log(new DelayKernel(layout, bin + (double)at).PowerIn(scan, direction) + 1e-37f);
    }
}
