namespace Hornscan.Compute;

/// <summary>
/// A vector of floats, so that a loop is written once for every width. Comparisons give masks: lanes of all ones or zeros.
/// Callers pick <see cref="Lanes512"/> where <see cref="Lanes512.IsSupported"/>, else <see cref="NativeLanes"/>.
/// </summary>
internal interface IFloatLanes<T>
    where T : unmanaged, IFloatLanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T Broadcast(float value);

    /// <summary>Reads <see cref="Count"/> floats with no bounds check.</summary>
    static abstract T Load(ref readonly float source, int offset);

    /// <summary>Writes <see cref="Count"/> floats with no bounds check.</summary>
    static abstract void Store(T value, ref float destination, int offset);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>The smaller lane; unspecified where one is NaN.</summary>
    static abstract T Min(T left, T right);

    /// <summary>The larger lane; unspecified where one is NaN.</summary>
    static abstract T Max(T left, T right);

    static abstract T Abs(T value);

    static abstract T Sqrt(T value);

    static abstract T Select(T mask, T whereSet, T whereClear);

    static abstract T LessThan(T left, T right);

    /// <summary>Bit i is set where lane i of <paramref name="left"/> is the smaller.</summary>
    static abstract uint LessThanBits(T left, T right);

    static abstract float Sum(T value);

    /// <summary>The largest lane; unspecified where one is NaN.</summary>
    static abstract float Largest(T value);

    /// <summary>Adds the lanes' bits as unsigned integers, wrapping round.</summary>
    static abstract T AddBits(T left, T right);

    static abstract T XorBits(T left, T right);

    static abstract T RotateBitsLeft(T value, int count);

    static abstract T ShiftBitsRight(T value, int count);

    /// <summary>The value of each lane's bits, read as a signed integer.</summary>
    static abstract T BitsToFloat(T value);
}
