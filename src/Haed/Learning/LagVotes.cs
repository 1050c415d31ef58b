namespace Hornscan.Haed;

/// <summary>What witnesses say of the aperture's distance from the axis: a path θ off it lags by that times 1 − cos θ.</summary>
internal static class LagVotes
{
    /// <summary>Samples count within this many beamwidths.</summary>
    public const double Reach = 1.3;

    // In the side lobes, the pattern's own change with frequency looks like a lag. Past this lag, the slope no longer follows it.
    private const double Faintest = 0.2;
    private const double Longest = 0.5;

    // The least variance of a vote. A lag counts from this many bins and standard errors.
    private const double LeastVariance = 0.01;
    private const double Shortest = 0.2;
    private const double Clear = 3;

    /// <summary>In bins, or 0 where the witnesses show none.</summary>
    public static double Accepted(IEnumerable<PatternSample[]> witnesses)
    {
        var votes = new List<Vote>();
        foreach (var samples in witnesses)
        {
            if (VoteOf(samples) is { } vote)
            {
                votes.Add(vote);
            }
        }

        var verdict = votes.Count > 0 ? Verdict.Of(votes, LeastVariance) : default;
        return Math.Abs(verdict.Value) > Math.Max(Shortest, Clear * verdict.Error) ? verdict.Value : 0;
    }

    /// <summary>The slope of the weighted straight line through one witness's lags.</summary>
    private static Vote? VoteOf(ReadOnlySpan<PatternSample> samples)
    {
        var (count, weights, moment) = (0, 0.0, 0.0);
        foreach (ref readonly var sample in samples)
        {
            var weight = WeightOf(sample);
            count += weight > 0 ? 1 : 0;
            weights += weight;
            moment += weight * sample.Aside;
        }

        var (information, rise) = (0.0, 0.0);
        foreach (ref readonly var sample in samples)
        {
            if (WeightOf(sample) is > 0 and var weight)
            {
                var aside = sample.Aside - (moment / weights);
                information += weight * aside * aside;
                rise += weight * aside * sample.Lag;
            }
        }

        return count >= 2 && double.IsFinite(rise / information) ? new(rise / information, 1 / information) : null;
    }

    private static double WeightOf(in PatternSample sample) =>
        sample.Found > Faintest && sample.Offset.Length < Reach && Math.Abs(sample.Lag) < Longest
            ? sample.Found * sample.Found * StrayBasis.SlopeEnergy / (sample.Noise + sample.Crowding)
            : 0;
}
