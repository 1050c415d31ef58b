using Hornscan.DssSynth;

namespace Hornscan.Haed;

/// <summary>One scanned plane of a horn, as the strongest paths show it.</summary>
internal sealed class FoundPlane
{
    /// <summary>Side lobes count from this many beamwidths off the peak, where a Gaussian beam is 19 dB down.</summary>
    public const double LobeBeamwidths = 1.25;

    // Samples this far from the plane still show its cut, and they are judged in stretches of this length, both in beamwidths.
    private const double Beside = 0.5;
    private const double Stretch = 0.5;

    // In steps of up to half the beam, the directions within this many beamwidths suffice, and there all horns are alike.
    private const double Top = 0.8;
    private const double FineStep = 0.52;

    // As shares of the width: how far the top of a real beam differs from a parabola, and the most that a shoulder adds.
    private const double ShapeDoubt = 0.015;
    private const double ShoulderDoubt = 0.12;

    private const double LeastWidthChange = 0.05;
    private const double ClearOverNoise = 6;
    private const double LeastLobeDb = -30;
    private const double LobeMarginDb = 6;

    private readonly bool isSecond;

    /// <param name="told">The horn that the estimator was given.</param>
    /// <param name="lessons">From one scan or several.</param>
    /// <param name="isSecond">Whether the plane is that of the end's second angle.</param>
    public FoundPlane(EndBeam told, IReadOnlyList<EndLessons> lessons, bool isSecond)
    {
        this.isSecond = isSecond;
        IsUpright = isSecond || !told.Grid.Azimuths.IsScanned;
        ToldWidth = Angle.FromRadians(isSecond ? told.Widths.Second : told.Widths.First);
        Samples = [.. lessons.SelectMany(SamplesOf)];
        var step = isSecond ? told.Steps.Second : told.Steps.First;
        var all = lessons[0].Votes(lessons.Skip(1), told);
        var widened = all.Accepted(Own(all), step);
        (SideLobes, AreLobesSeen) = JudgeLobes(Math.Exp(widened));
        ToldSideLobes = LobesOf(told.Pattern!);

        var atTop = step <= FineStep ? Own(VotesAtTop(lessons, told)) : [];
        var votes = atTop.Count > 0 ? atTop : Own(all);
        if (votes.Count > 0)
        {
            var verdict = WidthVotes.VerdictOf(votes);
            var mayBeShoulder = atTop.Count == 0 && (step <= FineStep || widened == 0);

            // A shoulder widens the beam by about its own amplitude, and noise may hide one as high as the lobes' limit.
            var shoulder = mayBeShoulder ? double.MinNumber(ShoulderDoubt, 1.5 * new Decibels(SideLobes).Amplitude) : 0;
            IsWidthRough = shoulder > LeastWidthChange;
            Width = ToldWidth.Degrees * Math.Exp(verdict.Value);
            WidthError = Width * double.Hypot(verdict.Error, Math.Max(shoulder, ShapeDoubt));
        }
    }

    public bool IsUpright { get; }

    public string Name => IsUpright ? "elevation" : "azimuth";

    public Angle ToldWidth { get; }

    /// <summary>At half power, in degrees; NaN where no path is seen in enough directions.</summary>
    public double Width { get; } = double.NaN;

    /// <summary>Its standard error.</summary>
    public double WidthError { get; } = double.NaN;

    /// <summary>Whether the horn may have shoulders, which steps this coarse cannot tell from a wider beam.</summary>
    public bool IsWidthRough { get; }

    /// <summary>Under the peak, in dB; −∞ for a beam that has none.</summary>
    public double ToldSideLobes { get; }

    /// <summary>The same as found or, unless <see cref="AreLobesSeen"/>, the level that they lie under; NaN without samples.</summary>
    public double SideLobes { get; }

    public bool AreLobesSeen { get; }

    /// <summary>Offsets in told beamwidths; amplitudes, and the powers of their errors, as shares of the peak.</summary>
    public List<(double Offset, double Amplitude, double Noise)> Samples { get; }

    public bool WidthDisagrees => Math.Abs(Math.Log(Width / ToldWidth.Degrees)) > Math.Max(LeastWidthChange, 3 * WidthError / Width);

    /// <summary>Lower lobes than told do no harm, and a few samples may all lie in nulls, so only higher ones count.</summary>
    public bool LobesDisagree => AreLobesSeen && SideLobes > Math.Max(ToldSideLobes + LobeMarginDb, LeastLobeDb);

    private static double Gaussian(double beamwidths) => Math.Pow(4, -beamwidths * beamwidths);

    private static WidthVotes VotesAtTop(IEnumerable<EndLessons> lessons, EndBeam told)
    {
        var votes = new WidthVotes();
        foreach (var (witnesses, widened) in lessons)
        {
            witnesses.ForEach(samples => votes.Add(Array.FindAll(samples, sample => sample.Offset.Length < Top), told.Angles, widened));
        }

        return votes;
    }

    private List<Vote> Own(WidthVotes votes) => isSecond ? votes.Second : votes.First;

    private IEnumerable<(double, double, double)> SamplesOf(EndLessons lessons) =>
        from samples in lessons.Witnesses
        from sample in samples
        let across = isSecond ? sample.Offset.First : sample.Offset.Second
        where Math.Abs(across) < Beside
        let along = isSecond
            ? sample.Offset.Second * Math.Exp(lessons.Widened.Second)
            : sample.Offset.First * Math.Exp(lessons.Widened.First)
        let share = Gaussian(across)
        select (along, sample.Found / share, (sample.Noise + sample.Crowding) / (share * share));

    /// <summary>Goes by each stretch's median, since another path may lie in any one sample.</summary>
    /// <param name="factor">The main beam's width over the told one.</param>
    private (double LevelDb, bool IsSeen) JudgeLobes(double factor)
    {
        var (highest, hidden) = (0.0, double.NaN);
        var stretches = Samples.GroupBy(sample => Math.Floor(((Math.Abs(sample.Offset) / factor) - LobeBeamwidths) / Stretch));
        foreach (var stretch in stretches.Where(stretch => stretch.Key >= 0 && stretch.Count() > 1))
        {
            double[] weights = [.. stretch.Select(sample => 1 / (sample.Noise + 1e-4))];
            var clear = Math.Sqrt(ClearOverNoise * Verdict.Median([.. stretch.Select(sample => sample.Noise)], [.. weights]));
            var beyondBeam = stretch.Select(sample => sample.Amplitude - (2 * Gaussian(sample.Offset / factor)));
            if (Verdict.Median([.. beyondBeam], [.. weights]) > clear)
            {
                highest = Math.Max(highest, Verdict.Median([.. stretch.Select(sample => sample.Amplitude)], [.. weights]));
            }

            hidden = double.MaxNumber(hidden, clear);
        }

        // A lobe that is seen says nothing of a higher one that noise may hide elsewhere.
        var isSeen = highest > 0 && highest >= hidden / 2;
        return (20 * Math.Log10(isSeen ? highest : hidden), isSeen);
    }

    private double LobesOf(AntennaPattern pattern)
    {
        var peak = isSecond ? 0 : pattern.Squint;
        var lobes =
            from tenths in Enumerable.Range(-1800, 3600)
            let angle = Angle.FromDegrees(tenths / 10.0)
            let beamwidths = Math.Abs(angle.Radians / ToldWidth.Radians)
            where beamwidths >= LobeBeamwidths && !(IsUpright && Math.Abs(angle.Degrees) > 90)
            let gain = isSecond ? pattern.GainAt(default, angle) : pattern.GainAt(Angle.FromRadians(angle.Radians + peak))
            let level = gain.Value - pattern.Gain.Value
            where level > Math.Max(-60, 20 * Math.Log10(2 * Gaussian(beamwidths)))
            select level;
        return pattern.IsGaussian && !isSecond ? double.NegativeInfinity : lobes.DefaultIfEmpty(double.NegativeInfinity).Max();
    }
}
