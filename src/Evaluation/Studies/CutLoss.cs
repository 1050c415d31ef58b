using Hornscan.DssSynth;
using Hornscan.Haed;

namespace Hornscan.Evaluation;

/// <summary>A traced path, and how much too weak it reads through horns that do not tilt.</summary>
/// <param name="Index">Among the link's paths.</param>
/// <param name="Path">As traced.</param>
/// <param name="LossDb">Under what it would read at the height of the cut.</param>
/// <param name="Found">The component that matches it once the loss is allowed for, if any.</param>
internal sealed record WeakenedPath(int Index, MultipathComponent Path, double LossDb, EstimatedPath? Found);

/// <summary>What a measured scan loses at an end whose horn does not tilt. No estimator can make up for it.</summary>
internal sealed class CutLoss
{
    private const double NotableDb = 3;

    private readonly List<string> beams = [];
    private readonly bool isStrongestDirect;
    private bool isGuess;

    private CutLoss(LinkView link, ScanEstimator estimator, IReadOnlyList<EstimatedPath> estimates, KnownHorns horns)
    {
        var (truth, grid) = (link.Truth, estimator.Scan.Grid);
        var rx = Untilted("Rx", grid.Rx, horns.Rx);
        var tx = Untilted("Tx", grid.Tx, horns.Tx);
        var shares = Array.ConvertAll(
            truth.Paths,
            path => ElevationLoss.Share(rx, grid.Rx, path.Arrival) * ElevationLoss.Share(tx, grid.Tx, path.Departure)
        );
        var view = new ScanView(grid);
        var matches = truth.Weakened(shares).SeenBy(view).Match(estimates, estimator.Scan);
        var inView = truth.SeenBy(view);
        Paths =
        [
            .. from path in truth.Paths.Index()
            where inView.IsInRange(path.Index)
            orderby path.Item.Power descending
            let match = Array.IndexOf(matches, path.Index)
            let loss = -Decibels.FromPower(shares[path.Index]).Value
            select new WeakenedPath(path.Index, path.Item, loss, match < 0 ? null : estimates[match]),
        ];
        isStrongestDirect = Paths.Count > 0 && link.Paths[Paths[0].Index].Contacts.IsEmpty;
        var left = Paths.Sum(path => path.Path.Power * shares[path.Index]);
        PathGainLossDb = Decibels.FromPower(Paths.Sum(path => path.Path.Power) / left).Value;
    }

    /// <summary>The traced paths in view and within the dynamic range, the strongest first.</summary>
    public IReadOnlyList<WeakenedPath> Paths { get; }

    /// <summary>The loss of their summed power.</summary>
    public double PathGainLossDb { get; }

    /// <summary>What the losses rest on, as the start of a sentence.</summary>
    public string Premise =>
        isGuess
            ? $"With {string.Join(" and ", beams)} (a round beam is assumed where no width in elevation is given)"
            : $"With {string.Join(" and ", beams)}";

    /// <summary>Null where both horns tilt, or no path is in view.</summary>
    public static CutLoss? Of(LinkView link, ScanEstimator estimator, IReadOnlyList<EstimatedPath> estimates, KnownHorns horns)
    {
        var loss = new CutLoss(link, estimator, estimates, horns);
        return loss.beams.Count > 0 && loss.Paths.Count > 0 ? loss : null;
    }

    /// <summary>That such a loss is there, for each end that has it.</summary>
    public static IEnumerable<string> Warnings(ScanGrid grid, AntennaPattern? txAntenna)
    {
        if (!grid.Rx.Elevations.IsScanned)
        {
            var tilt = Angle.FromRadians(grid.Rx.Elevations.Values[0]);
            var cut = grid.Rx.IsLevel ? "level cut" : $"cut, at a tilt of {tilt}";
            yield return $"The scan is a single {cut}, so a path from above or below reads too weak: by 3 dB at half the horn's "
                + "beamwidth in elevation, and by far more beyond. The standard errors leave this out. Tilt the horn to measure it.";
        }

        var way = (grid.Tx.Azimuths.IsScanned, grid.Tx.Elevations.IsScanned) switch
        {
            (false, false) => "neither turns nor tilts, so a path that leaves off its boresight",
            (true, false) => "does not tilt, so a path that leaves above or below its beam",
            (false, true) => "does not turn, so a path that leaves beside its beam",
            _ => null,
        };

        // An antenna of which only a low gain is known may well be omnidirectional.
        if (way is not null && txAntenna is { Beamwidth.Degrees: < 179 } or { Gain.Value: > 6 })
        {
            yield return $"The Tx horn {way} reads too weak.";
        }
    }

    /// <summary>A loss in words. A model of a horn says little of its far side lobes, so a deep loss is given as a limit.</summary>
    public static string InWords(double lossDb) => lossDb > 40 ? "over 40" : Invariant($"{Math.Round(lossDb, 1) + 0:0.0}");

    /// <summary>How much it is.</summary>
    public string Describe()
    {
        var strongest = Paths[0];
        var name = isStrongestDirect ? "direct" : "strongest traced";
        var elevation = Math.Round(strongest.Path.Elevation.Degrees, 1) + 0;
        return Invariant(
            $"{Premise}, the {name} path arrives at an elevation of {elevation:0.0}° and reads {InWords(strongest.LossDb)} dB "
                + $"too weak. Of {Paths.Count} traced path(s), {Paths.Count(path => path.LossDb > NotableDb)} lose over {NotableDb} dB, "
                + $"and their summed power reads {InWords(PathGainLossDb)} dB too weak."
        );
    }

    /// <summary>An end's horn with an elevation; null where it has no horn, or tilts.</summary>
    private AntennaPattern? Untilted(string end, EndGrid grid, AntennaPattern? horn)
    {
        if (horn is null || grid.Elevations.IsScanned)
        {
            return null;
        }

        isGuess |= horn.ElevationBeamwidth is null;
        horn = horn.ElevationBeamwidth is null ? horn.WithElevation(horn.DataSheetBeam.Beamwidth) : horn;
        beams.Add(Invariant($"the {end} horn {horn.ElevationBeamwidth!.Value.Degrees:0.#}° wide in elevation"));
        return horn;
    }
}

/// <summary>The best that is known of a measured scan's horns, which may be more than the estimators are told.</summary>
internal sealed record KnownHorns(AntennaPattern Rx, AntennaPattern? Tx);
