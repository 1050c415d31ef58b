using Hornscan.Evaluation;
using Hornscan.Haed;

namespace Hornscan.Pipeline;

/// <summary>One estimator's scores over all the links of a study.</summary>
public sealed class EstimatorResults
{
    internal EstimatorResults(Totals totals, int index)
    {
        var tally = totals.Superposed(index);
        Estimator = totals.Experiment.Estimators[index].Id;
        Found = tally.Counts.FoundShare;
        False = tally.Counts.FalseShare;
        FoundInView = tally.Counts.InView.FoundShare;
        FalseInView = tally.Counts.InView.FalseShare;
        DepartureErrorDeg = new(tally.Errors.DepartureDeg);
        AngleErrorDeg = new(tally.Errors.AngleDeg);
        PowerErrorDb = new(tally.Errors.PowerDb);
        IsolatedAngleErrorDeg = new(totals.Isolated[index].AngleDeg);
        IsolatedPowerErrorDb = new(totals.Isolated[index].PowerDb);
    }

    /// <summary>Which one.</summary>
    public Estimator Estimator { get; }

    /// <summary>The matched share of the true paths within the dynamic range; NaN where there are none.</summary>
    public double Found { get; }

    /// <summary>The unmatched share of its estimates; NaN where there are none.</summary>
    public double False { get; }

    /// <summary>As <see cref="Found"/>, for the paths within the scan's outermost directions.</summary>
    public double FoundInView { get; }

    /// <summary>As <see cref="False"/>, without the unmatched estimates beyond those directions.</summary>
    public double FalseInView { get; }

    /// <summary>At the Rx, of the paths found in the scans that a sounder would record. With tilts, it is along the great circle.</summary>
    public ErrorDistribution AngleErrorDeg { get; }

    /// <summary>Of the same paths.</summary>
    public ErrorDistribution PowerErrorDb { get; }

    /// <summary>The angle error of the same paths at the Tx; empty where that does not turn.</summary>
    public ErrorDistribution DepartureErrorDeg { get; }

    /// <summary>Of every path in view, observed alone and without noise.</summary>
    public ErrorDistribution IsolatedAngleErrorDeg { get; }

    /// <summary>Of the same paths.</summary>
    public ErrorDistribution IsolatedPowerErrorDb { get; }
}

/// <summary>The distribution of an absolute error. Its figures are NaN where it is empty.</summary>
public sealed class ErrorDistribution
{
    private readonly Distribution errors;

    internal ErrorDistribution(Distribution errors) => this.errors = errors;

    /// <summary>The mean.</summary>
    public double Mean => errors.Mean;

    /// <summary>The root of the mean square.</summary>
    public double Rms => errors.Rms;

    /// <summary>The error that a share of the paths stay under, to 0.4% of its value.</summary>
    /// <param name="probability">From 0 to 1: 0.5 gives the median, and 1 the largest error.</param>
    public double Quantile(double probability)
    {
        if (probability is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(probability), probability, "A probability lies from 0 to 1.");
        }

        return errors.Quantile(probability);
    }
}
