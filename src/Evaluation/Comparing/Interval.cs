using MathNet.Numerics.Distributions;

namespace Hornscan.Evaluation;

/// <summary>A figure with its 95% confidence interval over links, by the jackknife that leaves out one group of links at a time.</summary>
/// <param name="Value">Over all links.</param>
/// <param name="Replicates">With each group left out in turn; empty where there are too few links.</param>
internal sealed record Interval(double Value, double[] Replicates)
{
    /// <summary>NaN where it is not known.</summary>
    public double HalfWidth { get; } = HalfWidthOf(Replicates);

    public double Low => Math.Max(0, Value - HalfWidth);

    public double High => Value + HalfWidth;

    /// <summary>Whether the difference is beyond chance. Both come from the same links, so it is taken group by group.</summary>
    public bool DiffersFrom(Interval other) =>
        Math.Abs(Value - other.Value) > HalfWidthOf([.. Replicates.Zip(other.Replicates, (a, b) => a - b)]);

    private static double HalfWidthOf(double[] replicates)
    {
        var (count, mean) = (replicates.Length, replicates.Sum() / replicates.Length);
        return count < 2
            ? double.NaN
            : StudentT.InvCDF(0, 1, count - 1, 0.975)
                * Math.Sqrt(replicates.Sum(value => (value - mean) * (value - mean)) * (count - 1) / count);
    }
}
