namespace Hornscan.Formats;

/// <summary>Makes plain arrays of MATLAB's cells and structures, and plain vectors of axes that are saved many times over.</summary>
internal static class ArrayStacks
{
    /// <summary>Joins the arrays that have one name and size in every element. The container's dimensions come last, as with cat.</summary>
    /// <param name="shape">Of the container.</param>
    /// <param name="elements">The arrays in each of its elements, column by column.</param>
    public static List<NumericArray> Stack(IEnumerable<long> shape, List<List<NumericArray>> elements)
    {
        if (elements is [var only])
        {
            return only;
        }

        // Each column of a cell such as {angle, sweep; angle, sweep} is an array of its own.
        var isMixed = elements.DistinctBy(arrays => arrays.FirstOrDefault()?.Size).Count() > 1;
        if (isMixed && shape.ToList() is [> 1 and var rows, > 1 and var columns] && rows > columns)
        {
            var each = elements.Chunk((int)rows).Select(column => Stack([rows], [.. column]));
            return [.. each.SelectMany((arrays, i) => arrays.Select(array => InColumn(array, i + 1)))];
        }

        var stacked = new List<NumericArray>();
        var all = elements.SelectMany((arrays, i) => arrays.Select(array => (Array: array, Place: i + 1)));
        foreach (var group in all.GroupBy(one => one.Array.Name))
        {
            var parts = group.Select(one => one.Array).ToList();
            if (parts.Count != elements.Count || parts.Exists(part => !part.Shape.SequenceEqual(parts[0].Shape)))
            {
                stacked.AddRange(group.Select(one => one.Array.Renamed($"{group.Key}{{{one.Place}}}", isElement: true)));
                continue;
            }

            // MATLAB saves an element as real if its imaginary parts are all 0.
            NumericArray.RequireWithinLimit(8.0 * parts.Count * parts[0].Real.Length);
            var real = parts.SelectMany(part => part.Real);
            var imaginary = parts.Exists(part => part.IsComplex)
                ? parts.SelectMany(part => part.Imaginary ?? new double[part.Real.Length])
                : null;
            long[] size = [.. parts[0].Shape, .. shape.Where(length => length != 1)];
            stacked.Add(new(group.Key, size, isColumnMajor: true, [.. real], imaginary?.ToArray()) { IsFromElements = true });
        }

        return stacked;
    }

    /// <summary>The wanted entry of a network's matrices, such as MATLAB's 2 × 2 × frequencies. Any other array as it is.</summary>
    public static NumericArray AtParameter(NumericArray array, List<NumericArray> all, ScanFileOptions options)
    {
        var side = array.Shape.Zip(array.Shape.Skip(1)).ToList().FindIndex(pair => pair.First == pair.Second && pair.First <= 4);
        var isNetwork = side >= 0 && array is { IsComplex: true, Shape.Length: > 2 } && options.Axes?.Count != array.Shape.Length
            && array.Heading.Has("s", "sp", "sparam", "sparams", "params", "parameters", "sparameters")
            && !all.Exists(other => IsAxis(other) && other.Shape is [var length] && length == array.Shape[side]);
        int[] ports = [.. options.Parameter.Where(char.IsDigit).Select(port => port - '1')];
        return isNetwork && ports is [>= 0 and var to, >= 0 and var from] && ports.Max() < array.Shape[side]
            ? array.At(side, to).At(side, from).Renamed($"{array.Name}({to + 1},{from + 1})", array.IsFromElements)
            : array;
    }

    /// <summary>Whether it is an element that could not be joined to the others.</summary>
    public static bool IsUnstacked(NumericArray array) => array.Name.EndsWith('}');

    public static bool IsAxis(NumericArray array) =>
        !array.IsComplex && (SweepAxes.Is(array.Heading) || AngleAxes.Of(array.Heading) is not null);

    /// <summary>An axis without the dimensions along which it only repeats, as in a meshgrid. Any other array as it is.</summary>
    public static NumericArray AsAxis(NumericArray array)
    {
        if (array.Real.Length == 0 || !IsAxis(array))
        {
            return array;
        }

        for (var dimension = array.Shape.Length - 1; dimension >= 0 && array.Shape.Length > 1; dimension--)
        {
            var first = array.At(dimension, 0);
            var repeats = Enumerable.Range(1, array.Shape[dimension] - 1).All(i => array.At(dimension, i).Real.SequenceEqual(first.Real));
            array = repeats ? first : array;
        }

        return array;
    }

    private static NumericArray InColumn(NumericArray array, int column) =>
        IsUnstacked(array) ? array : array.Renamed($"{array.Name}(:,{column})", isElement: true);
}
