using System.Numerics;
using System.Runtime.InteropServices;

namespace Hornscan.Formats;

/// <summary>A named array from a MAT, HDF5 or NumPy file, without its dimensions of length 1.</summary>
internal sealed class NumericArray(string name, IEnumerable<long> shape, bool isColumnMajor, double[] real, double[]? imaginary)
{
    public string Name => name;

    /// <summary>Of the last part of its name.</summary>
    public Heading Heading { get; } = new(name.Split('/', '.')[^1]);

    /// <summary>The structures or groups that hold it.</summary>
    public string Group => name[..^Heading.Text.Length];

    public int[] Shape { get; } =
        shape.Aggregate(1.0, (product, length) => product * length) == real.Length && (imaginary?.Length ?? real.Length) == real.Length
            ? [.. shape.Where(length => length != 1).Select(length => (int)length)]
            : throw new InvalidDataException($"'{name}' does not hold as many values as its size says");

    /// <summary>Its size as it was saved, with the dimensions of length 1.</summary>
    public long[] SavedShape { get; } = [.. shape];

    public string Size => string.Join(" × ", Shape.DefaultIfEmpty(1));

    public double[] Real => real;

    public double[]? Imaginary => imaginary;

    public bool IsComplex => imaginary is not null;

    /// <summary>Whether it comes from a cell or an array of structures.</summary>
    public bool IsFromElements { get; init; }

    /// <summary>Whether --variable means it, by its whole name, its last part or a structure that holds it. Null means any.</summary>
    public bool IsCalled(string? variable) =>
        variable?.TrimStart('/') is not { } wanted
        || name == wanted
        || Heading.Text == wanted
        || (name.StartsWith(wanted, StringComparison.Ordinal) && name[wanted.Length] is '.' or '/' or '(');

    public NumericArray Renamed(string other, bool isElement = false) =>
        new(other, SavedShape, isColumnMajor, real, imaginary) { IsFromElements = isElement };

    /// <summary>What lies at one index of a dimension.</summary>
    public NumericArray At(int dimension, int index)
    {
        var faster = (isColumnMajor ? Shape[..dimension] : Shape[(dimension + 1)..]).Aggregate(1, (product, length) => product * length);
        double[] Part(double[] all) =>
            [
                .. Enumerable
                    .Range(0, all.Length / Shape[dimension])
                    .Select(i => all[(((i / faster * Shape[dimension]) + index) * faster) + (i % faster)]),
            ];

        var rest = Shape.Where((_, i) => i != dimension).Select(length => (long)length);
        return new(name, rest, isColumnMajor, Part(real), imaginary is null ? null : Part(imaginary)) { IsFromElements = IsFromElements };
    }

    /// <summary>Where each line along a dimension starts, with the last of the others running fastest.</summary>
    public IEnumerable<int[]> Starts(int? along) =>
        Enumerable.Range(0, real.Length / (along is { } sweep ? Shape[sweep] : 1)).Select(line =>
        {
            var index = new int[Shape.Length];
            foreach (var dimension in Enumerable.Range(0, Shape.Length).Reverse().Where(dimension => dimension != along))
            {
                (line, index[dimension]) = Math.DivRem(line, Shape[dimension]);
            }

            return index;
        });

    /// <summary>The values along one dimension, from an index on each. With no such dimension, the one value there.</summary>
    public Complex[] Line(int[] start, int? along)
    {
        var (first, step, stride) = (0, 0, 1);
        for (var i = 0; i < Shape.Length; i++)
        {
            var dimension = isColumnMajor ? i : Shape.Length - 1 - i;
            first += start[dimension] * stride;
            step = dimension == along ? stride : step;
            stride *= Shape[dimension];
        }

        var line = new Complex[along is { } sweep ? Shape[sweep] : 1];
        for (var i = 0; i < line.Length; i++)
        {
            line[i] = new(real[first + (i * step)], imaginary?[first + (i * step)] ?? 0);
        }

        return line;
    }

    /// <summary>Numbers of a kind (f, i or u) and size, in the given byte order.</summary>
    public static double[] Decode(ReadOnlySpan<byte> bytes, char kind, int size, bool isBigEndian)
    {
        var native = isBigEndian ? Swapped(bytes, size) : bytes;
        return (kind, size) switch
        {
            ('f', 8) => Widen<double>(native),
            ('f', 4) => Widen<float>(native),
            ('f', 2) => Widen<Half>(native),
            ('i', 1) => Widen<sbyte>(native),
            ('i', 2) => Widen<short>(native),
            ('i', 4) => Widen<int>(native),
            ('i', 8) => Widen<long>(native),
            ('u', 1) => Widen<byte>(native),
            ('u', 2) => Widen<ushort>(native),
            ('u', 4) => Widen<uint>(native),
            ('u', 8) => Widen<ulong>(native),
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
    )
    {
        var (real, imaginary) = (new double[(parts.Length + 1) / 2], new double[parts.Length / 2]);
        var realPlace = isRealFirst ? 0 : 1;
        for (var i = 0; i < imaginary.Length; i++)
        {
            real[i] = parts[(2 * i) + realPlace];
            imaginary[i] = parts[(2 * i) + 1 - realPlace];
        }

        return new(name, shape, isColumnMajor, real, imaginary);
    }

    /// <summary>Unpacks a stream, up to the limit of a file's size.</summary>
    /// <param name="packed">Is closed.</param>
    /// <param name="expectedBytes">Where its container says so.</param>
    public static ReadOnlyMemory<byte> Inflate(Stream packed, long expectedBytes = 0)
    {
        using var source = packed;
        RequireWithinLimit(expectedBytes);
        var (plain, buffer) = (new MemoryStream((int)expectedBytes), new byte[1 << 16]);
        for (int count; (count = source.Read(buffer)) > 0;)
        {
            RequireWithinLimit(plain.Length + count);
            plain.Write(buffer, 0, count);
        }

        return plain.GetBuffer().AsMemory(0, (int)plain.Length);
    }

    public static void RequireWithinLimit(double bytes)
    {
        if (bytes > InputFiles.MaxBytes)
        {
            throw new InvalidInputException("an array in it is over the limit of 1 GiB. Save it in single precision, or save less of it.");
        }
    }

    private static byte[] Swapped(ReadOnlySpan<byte> bytes, int size)
    {
        var copy = bytes.ToArray();
        for (var i = 0; i + size <= copy.Length; i += size)
        {
            copy.AsSpan(i, size).Reverse();
        }

        return copy;
    }

    private static double[] Widen<T>(ReadOnlySpan<byte> bytes)
        where T : unmanaged, INumberBase<T>
    {
        var numbers = MemoryMarshal.Cast<byte, T>(bytes);
        var wide = new double[numbers.Length];
        for (var i = 0; i < wide.Length; i++)
        {
            wide[i] = double.CreateChecked(numbers[i]);
        }

        return wide;
    }
}
