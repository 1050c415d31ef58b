using Hornscan.Evaluation;
using Hornscan.Reports;

namespace Hornscan.Pipeline;

/// <summary>Scans the links with every choice of horn, step, tilts and Tx azimuths, and recommends one.</summary>
internal sealed class CompareJob : Job
{
    private const int MostPrinted = 16;

    public override string Name => "compare";

    public override string Description => "Compares horns, scan steps and tilts in a room, and recommends one.";

    public override PathFormat DefaultPaths => PathFormat.None;

    public override Experiment Plan(ResolvedStudy study, Notes notes)
    {
        if (study.Horns.Assumed is not null)
        {
            notes.Warn($"compare leaves out evaluation.assumed_*: the estimators know each horn as evaluation.knowledge says.");
        }

        if (study.Settings is { Antenna.Model: HornModel.Pyramidal, Compare: { ElevationBeam: false, Beamwidths.Count: > 0 } })
        {
            notes.Warn($"compare.elevation_beam = false does not apply to pyramidal horns, whose dimensions set their beam in elevation.");
        }

        return Experiment.Comparing(study);
    }

    public override Conclusion Conclude(ResultWriter results)
    {
        var totals = results.SumBlocks();
        var comparison = new Comparison(totals, results.Threads);
        var advice = new Advice(comparison);
        results.Notes.WarnAll(advice.Warnings());
        CompareCsv.Write(results.Folder, comparison);
        ComparePage.Write(results.Folder, results.Study, results.Notes, totals, comparison);
        List<Passage> closing = [Leaders(comparison), new(advice.Recommendation), .. advice.Remarks.Select(remark => new Passage(remark))];
        return new(totals, json => Summaries.AddRecommendation(json, advice), closing);
    }

    private static Passage Leaders(Comparison comparison)
    {
        var leaders = comparison.Ranked.DistinctBy(choice => choice.Setup).ToList();
        return comparison.SweepsSectors && leaders.Count > MostPrinted
            ? new(
                $"The first {MostPrinted} of {leaders.Count} scans, each with its best estimator:",
                ChoiceTables.Scores(comparison, leaders.Take(MostPrinted))
            )
            : new("The best estimator for each horn and step:", ChoiceTables.Scores(comparison, leaders));
    }
}
