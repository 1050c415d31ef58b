using System.Numerics;
using System.Runtime.CompilerServices;
using Hornscan.Compute;
using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>
/// The cells of a changing scan that a search may choose, and the strongest of them. A change is seldom wide, so each row keeps the
/// maxima of its blocks, and only those that changed are read again.
/// </summary>
internal sealed class OpenCells
{
    private const int LeastBlockShift = 6;
    private const int MostBlocks = 64;

    private readonly Scan scan;
    private readonly RowLayout layout;
    private readonly int blockShift = LeastBlockShift;
    private readonly int blocks;

    // 0 at the cells that may not be chosen.
    private readonly float[] weights;
    private readonly float[] blockPowers;
    private readonly Row[] rows;

    public OpenCells(Scan scan)
    {
        this.scan = scan;
        layout = scan.Layout;
        while (layout.Stride > MostBlocks << blockShift)
        {
            blockShift++;
        }

        blocks = ((layout.Stride - 1) >> blockShift) + 1;
        weights = layout.Allocate(scan.Grid.Count);
        blockPowers = new float[blocks * scan.Grid.Count];
        rows = new Row[scan.Grid.Count];
        Array.Fill(rows, new() { Weighted = BlocksOf(0, layout.Stride) });
    }

    /// <summary>Notes that some places of a row have changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Touch(int direction, int from, int to) => rows[direction].Stale |= BlocksOf(from, to);

    /// <summary>Lets every cell be chosen again. Where the noise is above a level, its power counts for that much less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reopen(DelayNoise noise, double level)
    {
        ulong tail = 0;
        foreach (var bin in noise.TailBins)
        {
            tail |= BlockOf(RowLayout.Halo + bin);
        }

        for (var direction = 0; direction < rows.Length; direction++)
        {
            ref var row = ref rows[direction];
            var own = weights.AsSpan(direction * layout.Stride, layout.Stride);
            for (var left = row.Weighted; left != 0; left &= left - 1)
            {
                var (from, to) = PlacesOf(BitOperations.TrailingZeroCount(left));
                layout.Mask.AsSpan(from, to - from).CopyTo(own[from..]);
            }

            noise.WeighTail(level, direction, own);
            row.Stale |= row.Weighted | tail;
            row.Weighted = tail;
        }
    }

    /// <summary>Stops a cell and those that touch it from being chosen again.</summary>
    public void Close(int direction, int bin)
    {
        Span<int> around = stackalloc int[ScanGrid.MostSurroundings];
        foreach (var row in around[..scan.Grid.Surroundings(direction, around)])
        {
            for (var step = -1; step <= 1; step++)
            {
                var place = RowLayout.Halo + layout.Wrap(bin + step);
                weights[(row * layout.Stride) + place] = 0;
                rows[row].Stale |= BlockOf(place);
                rows[row].Weighted |= BlockOf(place);
            }
        }
    }

    public (int Direction, int Bin, double Power) Strongest() => Lanes512.IsSupported ? Strongest<Lanes512>() : Strongest<NativeLanes>();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Direction, int Bin, double Power) Strongest<T>()
        where T : unmanaged, IFloatLanes<T>
    {
        var (best, most) = (0, 0f);
        for (var direction = 0; direction < rows.Length; direction++)
        {
            if (rows[direction].Stale != 0)
            {
                Refresh<T>(direction);
            }

            if (rows[direction].Power > most)
            {
                (best, most) = (direction, rows[direction].Power);
            }
        }

        var (from, to) = PlacesOf(Math.Max(0, blockPowers.AsSpan(best * blocks, blocks).IndexOf(most)));
        var (start, least) = (best * layout.Stride, T.Broadcast(MathF.BitDecrement(most)));
        for (var place = from; place < to; place += T.Count)
        {
            if (T.LessThanBits(least, PowerAt<T>(ref scan.Re[start], ref scan.Im[start], ref weights[start], place)) is not 0 and var lanes)
            {
                return (best, layout.Wrap(place + BitOperations.TrailingZeroCount(lanes) - RowLayout.Halo), most);
            }
        }

        return (best, 0, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refresh<T>(int direction)
        where T : unmanaged, IFloatLanes<T>
    {
        ref var re = ref scan.Re[direction * layout.Stride];
        ref var im = ref scan.Im[direction * layout.Stride];
        ref var own = ref weights[direction * layout.Stride];
        var powers = blockPowers.AsSpan(direction * blocks, blocks);
        for (var left = rows[direction].Stale; left != 0; left &= left - 1)
        {
            var block = BitOperations.TrailingZeroCount(left);
            var (from, to) = PlacesOf(block);
            T strongest = default;
            for (var place = from; place < to; place += T.Count)
            {
                strongest = T.Max(strongest, PowerAt<T>(ref re, ref im, ref own, place));
            }

            powers[block] = T.Largest(strongest);
        }

        var most = 0f;
        foreach (var power in powers)
        {
            most = float.MaxNative(most, power);
        }

        (rows[direction].Stale, rows[direction].Power) = (0, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T PowerAt<T>(ref float re, ref float im, ref float weights, int place)
        where T : unmanaged, IFloatLanes<T>
    {
        var (x, y) = (T.Load(in re, place), T.Load(in im, place));
        return T.MultiplyAdd(x, x, y * y) * T.Load(in weights, place);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong BlockOf(int place) => 1ul << (place >> blockShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong BlocksOf(int from, int to) => (2 * BlockOf(to - 1)) - BlockOf(from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int From, int To) PlacesOf(int block) => (block << blockShift, Math.Min(layout.Stride, (block + 1) << blockShift));

    private struct Row
    {
        /// <summary>A bit for each block whose maximum is out of date.</summary>
        public ulong Stale;

        /// <summary>A bit for each block in which some cell is closed, or counts for less.</summary>
        public ulong Weighted;
        public float Power;
    }
}
