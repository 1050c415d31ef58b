namespace Hornscan.Haed;

/// <summary>One witness's value for something that all paths share.</summary>
internal readonly record struct Vote(double Value, double Variance);

/// <summary>What the witnesses agree on. Some are really two paths, so it goes by medians.</summary>
/// <param name="Value">The weighted median.</param>
/// <param name="Scatter">The standard deviation among them, from the median deviation.</param>
/// <param name="Error">The standard error of the value, from the scatter or, if that gives more, from the noise.</param>
/// <param name="Count">How many witnesses of equal weight they are worth.</param>
internal readonly record struct Verdict(double Value, double Scatter, double Error, double Count)
{
    // For a normal distribution: the standard deviation over the median deviation, and the median's error over the mean's.
    private const double DeviationOverMedian = 1.48;
    private const double MedianOverMean = 1.25;

    /// <param name="votes">At least one.</param>
    /// <param name="leastVariance">Added to each for its weight, so that the strongest witness does not decide alone.</param>
    public static Verdict Of(List<Vote> votes, double leastVariance)
    {
        var (values, weights) = (new double[votes.Count], new double[votes.Count]);
        var (sum, squares, information) = (0.0, 0.0, 0.0);
        for (var i = 0; i < votes.Count; i++)
        {
            (values[i], weights[i]) = (votes[i].Value, 1 / (votes[i].Variance + leastVariance));
            sum += weights[i];
            squares += weights[i] * weights[i];
            information += 1 / votes[i].Variance;
        }

        var value = Median(values, weights);
        var scatter = DeviationOverMedian * Median(Array.ConvertAll(values, own => Math.Abs(own - value)), weights);
        var count = sum * sum / squares;
        return new(value, scatter, MedianOverMean * Math.Max(scatter / Math.Sqrt(count), 1 / Math.Sqrt(information)), count);
    }

    /// <summary>Sorts both arrays by the values.</summary>
    public static double Median(double[] values, double[] weights)
    {
        Array.Sort(values, weights);
        var (index, rest) = (0, (weights.Sum() / 2) - weights[0]);
        while (rest > 0 && index + 1 < values.Length)
        {
            rest -= weights[++index];
        }

        return values[index];
    }
}
