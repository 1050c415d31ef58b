namespace Hornscan.Evaluation;

/// <summary>What a campaign's fits leave out, and why.</summary>
internal static class CampaignNotes
{
    /// <summary>The fits that cannot be made.</summary>
    public static List<string> Warnings(Campaign campaign)
    {
        var warnings = new List<string>();
        var all = campaign.Classes[^1].Links;
        if (all.Count < Campaign.LeastLinks)
        {
            var names = all.Count > 0 ? $" ({all.Names(campaign.NameOf)})" : "";
            return [$"A fit needs five links, and the campaign has {Links(all)}{names}. So campaign.csv holds no fits."];
        }

        if (campaign.LacksBest)
        {
            var fits = campaign.LacksSight ? "best-direction fits, and none apart for line of sight" : "best-direction fits";
            warnings.Add($"An earlier release saved some of the links, so the campaign has no {fits}. Run the study afresh for them.");
        }

        foreach (var links in campaign.LacksSight ? [] : campaign.Classes[..^1])
        {
            if (links.Links.Count is > 0 and < Campaign.LeastLinks)
            {
                warnings.Add(
                    $"A fit needs five links, and the campaign has {Links(links.Links)} {(links.HasSight is true ? "with" : "without")} a "
                        + $"line of sight ({links.Links.Names(campaign.NameOf)}). So it has no {links.Name} fits."
                );
            }
        }

        foreach (var links in campaign.DistinctClasses())
        {
            AddUnfitted(campaign, links, warnings);
        }

        return warnings;
    }

    /// <summary>The links that are missing from fits.</summary>
    public static List<string> Omissions(Campaign campaign)
    {
        var omissions = new List<string>();
        for (var i = 0; i < campaign.Measures.Length; i++)
        {
            var (measure, links) = (campaign.Measures[i], campaign.LeftOut[i]);
            if (links.Count > 0 && campaign.IsFitted(measure))
            {
                var (cause, effect) = measure.IsLoss
                    ? ("with too weak a signal", " Leaving out the weakest links lowers an exponent.")
                    : ("with none", "");
                omissions.Add(
                    $"The fits of the {measure.Name}{Whose(campaign, Lacking(campaign, i))} leave out {Links(links)} {cause}: "
                        + $"{links.Names(campaign.NameOf)}.{effect}"
                );
            }
        }

        return omissions;
    }

    private static string Links(Roll links) => Invariant($"{links.Count:N0} link{(links.Count == 1 ? "" : "s")}");

    /// <summary>Names some of the sources in brackets, unless they are all.</summary>
    private static string Whose(Campaign campaign, List<int> sources) =>
        sources.Count < campaign.Sources.Length ? $" ({string.Join(", ", sources.ConvertAll(campaign.SourceName))})" : "";

    private static List<int> Lacking(Campaign campaign, int measure) =>
        [.. Enumerable.Range(0, campaign.Sources.Length).Where(source => campaign.Lacks(source, measure))];

    private static void AddUnfitted(Campaign campaign, LinkClass links, List<string> warnings)
    {
        var lacking = new List<string>();
        var isAtOneDistance = false;
        var whose = links.HasSight is null ? "all links" : $"the {links.Name} links";
        for (var measure = 0; measure < campaign.Measures.Length; measure++)
        {
            var sources = new List<int>();
            for (var source = 0; source < campaign.Sources.Length && campaign.IsFitted(campaign.Measures[measure]); source++)
            {
                var sample = links[source, measure];
                if (sample.Count < Campaign.LeastLinks)
                {
                    sources.Add(source);
                }
                else if (campaign.Measures[measure].IsLoss)
                {
                    isAtOneDistance |= double.IsNaN(sample.Total.Fit(LineModel.Floating).Sigma);
                }
            }

            if (sources.Count > 0)
            {
                lacking.Add(campaign.Measures[measure].Name + Whose(campaign, sources));
            }
        }

        if (lacking.Count > 0)
        {
            warnings.Add($"Of {whose}, fewer than five have these, so they are not fitted: {string.Join("; ", lacking)}.");
        }

        if (isAtOneDistance)
        {
            warnings.Add($"Of {whose}, those that have a path loss lie at one distance, so a floating fit is missing.");
        }
    }
}
