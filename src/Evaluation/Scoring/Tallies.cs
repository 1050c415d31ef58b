namespace Hornscan.Evaluation;

/// <summary>An estimator's absolute errors.</summary>
internal sealed record Errors(Distribution AngleDeg, Distribution PowerDb)
{
    public Errors()
        : this(new(), new()) { }

    public void Add(Errors other)
    {
        AngleDeg.Add(other.AngleDeg);
        PowerDb.Add(other.PowerDb);
    }
}

/// <summary>An estimator's scores in superposed mode, over many links.</summary>
internal sealed class Tally
{
    public Counts Counts { get; private set; }

    public Errors Errors { get; } = new();

    /// <summary>The absolute error of each of <see cref="Statistics.Columns"/>, over the links where both values are defined.</summary>
    public Distribution[] StatisticErrors { get; } = [new(), new(), new(), new()];

    public static Tally Merge(IEnumerable<Tally> parts)
    {
        var merged = new Tally();
        foreach (var part in parts)
        {
            merged.Counts += part.Counts;
            merged.Errors.Add(part.Errors);
            for (var i = 0; i < part.StatisticErrors.Length; i++)
            {
                merged.StatisticErrors[i].Add(part.StatisticErrors[i]);
            }
        }

        return merged;
    }

    public void Add(LinkScore score, Statistics truth)
    {
        Counts += score.Counts;
        for (var i = 0; i < score.AngleErrorsDeg.Length; i++)
        {
            Errors.AngleDeg.Add(score.AngleErrorsDeg[i]);
            Errors.PowerDb.Add(score.PowerErrorsDb[i]);
        }

        var (estimated, real) = (score.Statistics.Values, truth.Values);
        for (var i = 0; i < real.Length; i++)
        {
            if (!double.IsNaN(estimated[i] - real[i]))
            {
                StatisticErrors[i].Add(estimated[i] - real[i]);
            }
        }
    }
}
