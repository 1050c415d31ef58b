using System.Runtime.CompilerServices;
using Hornscan.Compute;

namespace Hornscan.DssSynth;

/// <summary>Two vectors of Threefry's counters. Each round waits for the last, so a second vector costs little more than one.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct Counters<T>(T x, T nextX, T y)
    where T : unmanaged, IFloatLanes<T>
{
    public T X = x;
    public T Y = y;
    public T NextX = nextX;
    public T NextY = y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Inject(uint first, uint second)
    {
        var (toX, toY) = (CounterNoise.Bits<T>(first), CounterNoise.Bits<T>(second));
        X = T.AddBits(X, toX);
        Y = T.AddBits(Y, toY);
        NextX = T.AddBits(NextX, toX);
        NextY = T.AddBits(NextY, toY);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MixEven()
    {
        Mix(13);
        Mix(15);
        Mix(26);
        Mix(6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MixOdd()
    {
        Mix(17);
        Mix(29);
        Mix(16);
        Mix(24);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mix(int rotation)
    {
        X = T.AddBits(X, Y);
        NextX = T.AddBits(NextX, NextY);
        Y = T.XorBits(T.RotateBitsLeft(Y, rotation), X);
        NextY = T.XorBits(T.RotateBitsLeft(NextY, rotation), NextX);
    }
}
