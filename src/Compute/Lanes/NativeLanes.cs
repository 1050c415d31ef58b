using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hornscan.Compute;

/// <summary>The runtime's own vector: eight floats with AVX2, four with NEON, SSE or no intrinsics.</summary>
internal readonly struct NativeLanes(Vector<float> value) : IFloatLanes<NativeLanes>
{
    private readonly Vector<float> lanes = value;

    public static int Count => Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator +(NativeLanes left, NativeLanes right) => new(left.lanes + right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator -(NativeLanes left, NativeLanes right) => new(left.lanes - right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator *(NativeLanes left, NativeLanes right) => new(left.lanes * right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator /(NativeLanes left, NativeLanes right) => new(left.lanes / right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator &(NativeLanes left, NativeLanes right) => new(left.lanes & right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator |(NativeLanes left, NativeLanes right) => new(left.lanes | right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Broadcast(float value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Load(ref readonly float source, int offset) => new(Vector.LoadUnsafe(in source, (uint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(NativeLanes value, ref float destination, int offset) =>
        value.lanes.StoreUnsafe(ref destination, (uint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes MultiplyAdd(NativeLanes a, NativeLanes b, NativeLanes c) =>
        new(Vector.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Min(NativeLanes left, NativeLanes right) => new(Vector.MinNative(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Max(NativeLanes left, NativeLanes right) => new(Vector.MaxNative(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Abs(NativeLanes value) => new(Vector.Abs(value.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Sqrt(NativeLanes value) => new(Vector.SquareRoot(value.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Select(NativeLanes mask, NativeLanes whereSet, NativeLanes whereClear) =>
        new(Vector.ConditionalSelect(mask.lanes, whereSet.lanes, whereClear.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes LessThan(NativeLanes left, NativeLanes right) => new(Vector.LessThan<float>(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint LessThanBits(NativeLanes left, NativeLanes right)
    {
        var mask = Vector.LessThan<float>(left.lanes, right.lanes);
        return Count switch
        {
            4 => mask.AsVector128().ExtractMostSignificantBits(),
            8 => mask.AsVector256().ExtractMostSignificantBits(),
            _ => (uint)mask.AsVector512().ExtractMostSignificantBits(),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(NativeLanes value) => Vector.Sum(value.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(NativeLanes value) =>
        Count switch
        {
            4 => Largest(value.lanes.AsVector128()),
            8 => Largest(value.lanes.AsVector256()),
            _ => Lanes512.Largest(new(value.lanes.AsVector512())),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(Vector256<float> value) => Largest(Vector128.MaxNative(value.GetLower(), value.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes AddBits(NativeLanes left, NativeLanes right) =>
        new(Vector.AsVectorSingle(Vector.AsVectorUInt32(left.lanes) + Vector.AsVectorUInt32(right.lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes XorBits(NativeLanes left, NativeLanes right) => new(left.lanes ^ right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes RotateBitsLeft(NativeLanes value, int count) => new((value.lanes << count) | (value.lanes >>> (32 - count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes ShiftBitsRight(NativeLanes value, int count) => new(value.lanes >>> count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes BitsToFloat(NativeLanes value) => new(Vector.ConvertToSingle(Vector.AsVectorInt32(value.lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Largest(Vector128<float> value)
    {
        var pairs = Vector128.MaxNative(value, Vector128.Shuffle(value, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(pairs[0], pairs[1]);
    }
}
