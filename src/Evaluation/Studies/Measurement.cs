using Hornscan.DssSynth;
using Hornscan.Haed;

namespace Hornscan.Evaluation;

/// <summary>One estimator's components in a measured scan.</summary>
/// <param name="Estimator">Which one.</param>
/// <param name="Paths">By delay.</param>
/// <param name="Matches">For each, its traced path or −1; null where the scan is not laid over a link.</param>
internal sealed record Findings(EstimatorMethod Estimator, IReadOnlyList<EstimatedPath> Paths, int[]? Matches)
{
    /// <summary>As <c>run</c> would score them; null where the scan is not laid over a link.</summary>
    public Counts? Counts { get; init; }

    /// <summary>Null outside <c>estimate</c>, and for a scan that holds no measurement.</summary>
    public ScanFit? Fit { get; init; }

    public Statistics Statistics => Statistics.Of(ChannelStatistics.Of(Paths));
}

/// <summary>What is known of a measured scan before it is estimated.</summary>
/// <param name="Traces">As it was read.</param>
/// <param name="Leaks">What has been taken out of it since.</param>
internal sealed record Screening(ConstantTraces Traces, IReadOnlyList<Leak> Leaks)
{
    /// <summary>Takes the leakage out of <paramref name="scan"/>.</summary>
    public static Screening Clean(Scan scan, AntennaPattern rx, AntennaPattern? tx)
    {
        var traces = ConstantTraces.Of(scan);
        return new(traces, traces.AreAllAlike ? [] : Leakage.Remove(scan, new(scan.Grid, rx, tx)));
    }
}

/// <summary>A measured position and what the estimators find in it.</summary>
internal sealed class Measurement
{
    /// <param name="name">The position's.</param>
    /// <param name="estimator">Holds its scan.</param>
    /// <param name="screening">Of that scan.</param>
    /// <param name="wanted">The estimators to run; none for the best that the scan allows.</param>
    /// <param name="link">The traced link to lay it over, if any.</param>
    /// <param name="notes">What was assumed in reading it; more is added.</param>
    /// <param name="horns">For the link's losses in elevation; null for those that the estimator has.</param>
    /// <param name="pooled">The horns as the whole campaign shows them, if it is pooled.</param>
    /// <exception cref="InvalidInputException">The scan lacks what an estimator or the link needs.</exception>
    public Measurement(
        string name,
        ScanEstimator estimator,
        Screening screening,
        IReadOnlyList<EstimatorMethod> wanted,
        LinkView? link,
        Notes notes,
        KnownHorns? horns = null,
        IReadOnlyList<FoundHorn>? pooled = null
    )
    {
        (Name, Estimator, Link, Notes) = (name, estimator, link, notes);
        var scan = estimator.Scan;
        View = new(scan.Grid);
        Screening = screening;
        if (link is not null && scan.Content == ScanContent.PowerOnly)
        {
            throw new InvalidInputException("The scan has no delays, so it cannot be laid over traced paths. Leave out --study.");
        }

        if (wanted.Count == 0)
        {
            wanted = [EstimatorMethods.BestFor(scan.Content)];
            notes.Assume($"Estimator: {wanted[0].Name}, the best that these data allow. --estimator chooses others.");
        }

        Results = [.. wanted.Select(Find)];
        if (wanted.Contains(Haed.Estimator.HaedSic.Method()) && !screening.Traces.AreAllAlike)
        {
            var search = estimator.Bank.LearningSearch;
            Band = search.Band;
            Horns = pooled ?? FoundHorn.Of(estimator.Bank.Beams, estimator.Horn, estimator.Options.TxAntenna, scan.Sweep, [search.Lessons]);
        }

        WarnOfScan();
        horns ??= new(estimator.Horn, estimator.Options.TxAntenna);
        Loss = link is null ? null : CutLoss.Of(link, estimator, Results[0].Paths, horns);
        notes.WarnAll(CutLoss.Warnings(scan.Grid, estimator.Options.TxAntenna));
        notes.WarnAll(Loss is null ? [] : [Loss.Describe()]);
        if (scan.IsTapered && wanted.Any(chosen => chosen.Cancels))
        {
            notes.Warn(
                $"haed_sic and sage need impulse responses that were made with no window. Here "
                    + $"they report false components beside each true one."
            );
        }

        if (
            estimator.Options.Window != DelayWindow.None
            && (scan.Content is ScanContent.PowerDelay or ScanContent.PowerOnly || wanted.All(chosen => chosen.Cancels))
        )
        {
            notes.Warn($"The window changes no estimate here: it needs phases, and haed_sic and sage model the side lobes instead.");
        }

        if (wanted.Any(chosen => chosen.Id == Haed.Estimator.Tikhonov))
        {
            notes.Warn($"tikhonov needs a stable phase between directions and an exact pattern, or it reports many false components.");
        }

        notes.WarnAll(Setup.WideStepWarnings(estimator.Bank.Beams));

        var strongest = Results[0].Paths.DefaultIfEmpty().MaxBy(path => path.Power);
        if (scan.Content == ScanContent.FrequencyResponse && strongest.DelaySeconds > 0.9 * scan.Sweep.UnambiguousDelaySeconds)
        {
            notes.Warn(
                $"The strongest component lies at the very end of the delay range, where negative delays wrap "
                    + $"to. Check the calibration and --delay-offset."
            );
        }

        if (Results.Any(result => result.Estimator.Cancels && result.Paths.Count >= Canceller.MostPaths))
        {
            notes.Warn(
                $"The search stopped at its limit of {Canceller.MostPaths} components. Lower "
                    + $"--dynamic-range, and check the calibration and the horn's pattern."
            );
        }
    }

    public string Name { get; }

    public ScanEstimator Estimator { get; }

    public LinkView? Link { get; }

    public ScanView View { get; }

    public Notes Notes { get; }

    public IReadOnlyList<Findings> Results { get; }

    /// <summary>What the link's paths lose to horns that do not tilt, beside the first estimator's components.</summary>
    public CutLoss? Loss { get; }

    public Screening Screening { get; }

    /// <summary>As haed_sic found them; none without it.</summary>
    public IReadOnlyList<FoundHorn> Horns { get; } = [];

    /// <summary>The response across the band that haed_sic took out; null without it.</summary>
    public BandShape? Band { get; }

    private void WarnOfScan()
    {
        ScanWarnings.OfTraces(Screening.Traces, Estimator.Scan.Grid.Count, Notes);
        ScanWarnings.OfLeaks(Screening.Leaks, Estimator.Scan.Grid, Notes);
        if (Results[0].Paths.Count > 0)
        {
            ScanWarnings.OfGain(Results[0].Paths.MaxBy(path => path.Power), Estimator, Notes);
        }

        foreach (var findings in Results)
        {
            ScanWarnings.OfFit(findings, Notes);
        }

        foreach (var horn in Horns)
        {
            ScanWarnings.OfHorn(horn, Notes);
        }
    }

    private Findings Find(EstimatorMethod method)
    {
        var isEmpty = Screening.Traces.AreAllAlike;
        var paths = isEmpty ? [] : Estimator.Estimate(method);
        var fit = isEmpty ? null : ScanFit.Of(Estimator, method, paths);
        if (Link is null)
        {
            return new(method, paths, null) { Fit = fit };
        }

        // The strongest path may lie out of view, and the scan then shows paths that are beyond the dynamic range under it.
        var scan = Estimator.Scan;
        var score = new LinkScorer(Link.Truth, Link.Setup.Sounder, scan, ErrorKind.For(scan.Grid), View).Score([.. paths]);
        return new(method, paths, Link.Truth.SeenBy(View).Match(paths, scan)) { Counts = score.Counts, Fit = fit };
    }
}
