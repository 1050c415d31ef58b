using System.Numerics;
using System.Runtime.InteropServices;

namespace Hornscan.Formats;

/// <summary>A named array from a MAT, HDF5 or NumPy file, without its dimensions of length 1.</summary>
internal sealed class NumericArray(string name, IEnumerable<long> shape, bool isColumnMajor, double[] real, double[]? imaginary)
{
    public string Name => name;

    /// <summary>Of the last part of its name.</summary>
    public Heading Heading { get; } = new(name.Split('/', '.')[^1]);

    public int[] Shape { get; } =
        shape.Aggregate(1.0, (product, length) => product * length) == real.Length && (imaginary?.Length ?? real.Length) == real.Length
            ? [.. shape.Where(length => length != 1).Select(length => (int)length)]
            : throw new InvalidDataException($"'{name}' does not hold as many values as its size says");

    public double[] Real => real;

    public bool IsComplex => imaginary is not null;

    public Complex this[int row, int column] =>
        (isColumnMajor ? row + (column * Shape[0]) : (row * Shape[1]) + column) is var index
            ? new(real[index], imaginary?[index] ?? 0)
            : default;

    /// <summary>Numbers of a kind (f, i or u) and size, in the given byte order.</summary>
    public static double[] Decode(ReadOnlySpan<byte> bytes, char kind, int size, bool isBigEndian)
    {
        var copy = bytes.ToArray().AsSpan();
        for (var i = 0; isBigEndian && i + size <= copy.Length; i += size)
        {
            copy.Slice(i, size).Reverse();
        }

        return (kind, size) switch
        {
            ('f', 8) => Widen<double>(copy),
            ('f', 4) => Widen<float>(copy),
            ('f', 2) => Widen<Half>(copy),
            ('i', 1) => Widen<sbyte>(copy),
            ('i', 2) => Widen<short>(copy),
            ('i', 4) => Widen<int>(copy),
            ('i', 8) => Widen<long>(copy),
            ('u', 1) => Widen<byte>(copy),
            ('u', 2) => Widen<ushort>(copy),
            ('u', 4) => Widen<uint>(copy),
            ('u', 8) => Widen<ulong>(copy),
            _ => throw new InvalidDataException($"numbers of type {kind}{size} are not read"),
        };
    }

    /// <summary>An array whose real and imaginary parts alternate.</summary>
    public static NumericArray Interleaved(
        string name,
        IEnumerable<long> shape,
        bool isColumnMajor,
        double[] parts,
        bool isRealFirst = true
    ) =>
        new(
            name,
            shape,
            isColumnMajor,
            [.. parts.Where((_, i) => i % 2 == 0 == isRealFirst)],
            [.. parts.Where((_, i) => i % 2 == 0 != isRealFirst)]
        );

    /// <summary>Unpacks a stream, up to the limit of a file's size.</summary>
    public static byte[] Inflate(Stream packed)
    {
        using var source = packed;
        var (plain, buffer) = (new MemoryStream(), new byte[1 << 16]);
        for (int count; (count = source.Read(buffer)) > 0;)
        {
            plain.Write(
                buffer,
                0,
                plain.Length < InputFiles.MaxBytes ? count : throw new InvalidDataException("it unpacks to more than 1 GiB")
            );
        }

        return plain.ToArray();
    }

    private static double[] Widen<T>(Span<byte> bytes)
        where T : unmanaged, INumberBase<T> => Array.ConvertAll(MemoryMarshal.Cast<byte, T>(bytes).ToArray(), double.CreateChecked);
}
