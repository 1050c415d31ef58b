using Hornscan.Evaluation;

namespace Hornscan.Reports;

/// <summary>A campaign's part of a report. Its first figures start to be drawn when it is made.</summary>
internal sealed class CampaignSection
{
    private const string Models =
        "The close-in fit is PL = FSPL(1\u00A0m) + 10·n·lg d, and the floating one α + 10·β·lg d, both by least squares; σ is the "
        + "deviation about the line. ± and the ranges in brackets are 95% bootstrap intervals. They take the links as independent, which "
        + "closely spaced ones are not, and cover no error of the estimator or the calibration. campaign.csv has every figure.";

    private const string BestWords =
        "The power in the strongest direction, summed over the delays at which it is above the noise, less the antennas’ peak gains. "
        + "It is read from the scan, so the estimators share it.";

    private readonly Campaign campaign;
    private readonly List<FitSet> listed;
    private readonly List<Figure> lossFigures = [];
    private readonly List<Figure> spreadFigures = [];

    private CampaignSection(Campaign campaign, List<FitSet> sets, bool drawsSpreads)
    {
        this.campaign = campaign;
        var classes = campaign.FittedClasses();
        var isOneClass = campaign.DistinctClasses().Length < classes.Length;
        listed = sets.FindAll(set => !isOneClass || set.Links == classes[0].Name);
        var drawn = classes.Length > 1 ? classes[..^1] : classes;
        var lines = sets.FindAll(set => classes.Length == 1 || set.Links != classes[^1].Name);
        foreach (var measure in campaign.Measures)
        {
            var name = $"campaign-{measure.Name.ToLowerInvariant().Replace(' ', '-')}";
            if (measure.IsLoss && Fits(lines, measure))
            {
                var chart = new CampaignFigures(campaign, measure == Measure.PathLoss ? lines : WithoutRepeats(lines)).Loss(measure);
                chart.Draw();
                lossFigures.Add(new(name, chart, Caption(measure)));
            }

            foreach (var links in drawsSpreads && !measure.IsLoss ? drawn : [])
            {
                var own = lines.FindAll(set => links.HasSight is null || set.Links == links.Name);
                if (Fits(own, measure))
                {
                    var chart = new CampaignFigures(campaign, own).Distribution(measure, links);
                    spreadFigures.Add(new($"{name}-{links.Name}", chart, $"The {measure.Name} of {links.Name} links. {Caption(measure)}"));
                }
            }
        }

        static bool Fits(List<FitSet> sets, Measure measure) => sets.Exists(set => set[measure.Count] is not null);
    }

    public bool HasFits => listed.Count > 0;

    /// <summary>What a command prints of it.</summary>
    public IEnumerable<Passage> Closing =>
        CampaignTables.Loss(listed, Measure.PathLoss) is { Rows.Count: > 0 } table
            ? [new("Omnidirectional path loss, with 95% intervals; campaign.csv has the rest:", table)]
            : [];

    /// <summary>Writes campaign.csv, and makes the section.</summary>
    /// <param name="folder">Where the table goes.</param>
    /// <param name="campaign">Its links.</param>
    /// <param name="sets">Its fits.</param>
    /// <param name="drawsSpreads">False for a page that shows their distributions elsewhere.</param>
    public static CampaignSection Write(IResultFiles folder, Campaign campaign, List<FitSet> sets, bool drawsSpreads)
    {
        var section = new CampaignSection(campaign, sets, drawsSpreads);
        CampaignTables.Write(folder, sets);
        return section;
    }

    public void AddTo(HtmlPage page)
    {
        if (!HasFits)
        {
            return;
        }

        page.Heading("The campaign: what would be published").Paragraph($"{Census()} {Models}").List(CampaignNotes.Omissions(campaign));
        Add(page, lossFigures);
        const string LossWords = "The loss of the components’ summed power.";
        Add(page, "Omnidirectional path loss", LossWords, [CampaignTables.Loss(listed, Measure.PathLoss)]);
        Add(page, "Best-direction path loss", BestWords, [CampaignTables.Loss(WithoutRepeats(listed), Measure.BestPathLoss)]);
        const string SpreadWords = "The mean and the deviation of each spread’s logarithm to base 10, and of the K-factor in dB.";
        Add(page, "Spreads and K-factor", SpreadWords, CampaignTables.Spreads(listed, campaign.Measures));
        Add(page, spreadFigures);
        if (campaign.FrequencyHz > 0)
        {
            var isInRange = campaign.FrequencyHz is >= IndoorOffice.LeastHz and <= IndoorOffice.MostHz;
            page.Paragraph(
                Invariant(
                    $"3GPP is the indoor office of TR 38.901 at {campaign.FrequencyHz / 1e9:0.###} GHz"
                        + $"{(isInRange ? "" : ", which is outside its range of 0.5 to 100 GHz")}. It describes large offices, so it is "
                        + $"something to compare with, not a target. Its K-factor is that of the direct path, not of the strongest."
                )
            );
        }
    }

    private static void Add(HtmlPage page, List<Figure> figures)
    {
        if (figures.Count > 0)
        {
            page.Figures(figures.Select(figure => (figure.Name, figure.Chart, figure.Caption)));
        }
    }

    private static void Add(HtmlPage page, string heading, string words, List<TextTable> tables)
    {
        tables.RemoveAll(table => table.Rows.Count == 0);
        if (tables.Count > 0)
        {
            page.Subheading(heading).Paragraph(words);
            tables.ForEach(table => page.Table(table));
        }
    }

    /// <summary>Estimators with the same best direction become one row.</summary>
    private static List<FitSet> WithoutRepeats(List<FitSet> sets)
    {
        var sigma = Measure.BestPathLoss.Prefix + FitSet.FloatingSigma;
        var kept = new List<FitSet>();
        foreach (var set in sets.FindAll(set => set[Measure.BestPathLoss.Count] is not null))
        {
            if (kept is [.., { Source: not Campaign.Truth } last] && last.Links == set.Links && last[sigma] == set[sigma])
            {
                kept[^1] = last with { Source = "any estimator" };
            }
            else
            {
                kept.Add(set);
            }
        }

        return kept;
    }

    private string Census()
    {
        var (los, nlos, all) = (campaign.Classes[0].Links.Count, campaign.Classes[1].Links.Count, campaign.Classes[2].Links.Count);
        return campaign.LacksSight || los + nlos == 0
            ? $"Which of the {Show.Count(all, "link")} have a line of sight is not known."
            : $"There are {Show.Count(all, "link")}: {Show.Count(los)} with a line of sight (los) and {Show.Count(nlos)} without (nlos).";
    }

    private string Caption(Measure measure)
    {
        var fits = !measure.IsLoss ? "normal" : campaign.FrequencyHz > 0 ? "close-in" : "floating";
        var some = campaign.Shown.Count < campaign.Classes[^1].Links.Count ? $"{Show.Count(campaign.Shown.Count)} of " : "";
        var source = campaign.Sources[0] is { } method ? $"by {method.Name}" : "from their true paths";
        return $"The lines are the {fits} fits. The marks are {some}the links, {source}.";
    }

    private sealed record Figure(string Name, Chart Chart, string Caption);
}
