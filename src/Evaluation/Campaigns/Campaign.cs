using Hornscan.Haed;

namespace Hornscan.Evaluation;

/// <summary>What a user says of a measured position.</summary>
/// <param name="Name">As the user wrote it.</param>
/// <param name="DistanceM">From the Tx to the Rx; null where it is left empty.</param>
/// <param name="HasSight">Null where that is not said.</param>
/// <param name="FrequencyHz">The carrier; null for the centre of the scan's band.</param>
internal sealed record Place(string Name, double? DistanceM, bool? HasSight, double? FrequencyHz);

/// <summary>A link of a campaign.</summary>
/// <param name="Index">By which it is named.</param>
/// <param name="DistanceM">From the Tx to the Rx.</param>
/// <param name="HasSight">Null where that is not known.</param>
/// <param name="Readings">By source; null for one that was not run on this link.</param>
internal sealed record CampaignLink(int Index, double DistanceM, bool? HasSight, Reading?[] Readings);

/// <summary>A number of links, and the first few of them.</summary>
internal sealed class Roll
{
    private const int MostNamed = 6;

    private readonly List<int> named = [];
    private int last = -1;

    public int Count { get; private set; }

    /// <summary>A link that is added again at once counts once.</summary>
    public void Add(int link)
    {
        if (link != last && ++Count <= MostNamed)
        {
            named.Add(link);
        }

        last = link;
    }

    public string Names(Func<int, string> nameOf) =>
        string.Join(", ", named.ConvertAll(link => nameOf(link))) + (Count > MostNamed ? ", …" : "");
}

/// <summary>The links with a line of sight, those without one, or all.</summary>
internal sealed class LinkClass(string name, bool? hasSight, int sources, int measures)
{
    private readonly Sample?[] samples = new Sample?[sources * measures];

    /// <summary>As in campaign.csv.</summary>
    public string Name => name;

    public bool? HasSight => hasSight;

    public Roll Links { get; } = new();

    public Sample this[int source, int measure] => samples[(source * measures) + measure] ??= new();
}

/// <summary>Gathers the links of a campaign for its fits. Its memory does not grow with them.</summary>
internal sealed class Campaign
{
    public const int LeastLinks = 5;
    public const string Truth = "true";

    private const int MostShown = 150;

    private readonly int expectedLinks;
    private readonly bool[,] lacks;

    /// <param name="sources">The estimators; null for the truth.</param>
    /// <param name="columns">The <see cref="Statistics"/> that the scans have.</param>
    /// <param name="frequencyHz">The carrier; 0 where it is not known.</param>
    /// <param name="expectedLinks">About how many links there will be.</param>
    /// <param name="nameOf">A link's name, from its index.</param>
    public Campaign(EstimatorMethod?[] sources, int[] columns, double frequencyHz, int expectedLinks, Func<int, string> nameOf)
    {
        (Sources, FrequencyHz, NameOf) = (sources, frequencyHz, nameOf);
        this.expectedLinks = expectedLinks;
        Measures = [.. Measure.All.Where(measure => measure.IsLoss || Array.IndexOf(columns, measure.Column) >= 0)];
        LeftOut = Array.ConvertAll(Measures, _ => new Roll());
        lacks = new bool[sources.Length, Measures.Length];
        Classes = [Class("los", true), Class("nlos", false), Class("all", null)];
        FreeSpaceDb = frequencyHz > 0 ? 20 * Math.Log10(4 * Math.PI * frequencyHz / Physics.SpeedOfLight) : 0;

        LinkClass Class(string name, bool? hasSight) => new(name, hasSight, sources.Length, Measures.Length);
    }

    public EstimatorMethod?[] Sources { get; }

    public Measure[] Measures { get; }

    public LinkClass[] Classes { get; }

    /// <summary>By measure: the links that lack it in any source. Those with no components at all count only under the path loss.</summary>
    public Roll[] LeftOut { get; }

    public double FrequencyHz { get; }

    /// <summary>The loss at 1 m, which the samples of path loss count from.</summary>
    public double FreeSpaceDb { get; }

    public Func<int, string> NameOf { get; }

    /// <summary>For figures: every link, or some that are spread over a large campaign.</summary>
    public List<CampaignLink> Shown { get; } = [];

    /// <summary>Set where some links were saved without their line of sight. A fit of the others would pass for one of all.</summary>
    public bool LacksSight { get; private set; }

    /// <summary>The same of their best direction.</summary>
    public bool LacksBest { get; private set; }

    public static Campaign Of(Experiment experiment)
    {
        var (links, frequencyHz) = (experiment.Links, experiment.Setups[0].Sounder.Sweep.CentreHz);
        return new([null, .. experiment.Estimators], Statistics.For(experiment.Grid), frequencyHz, links.Count, NameOf);

        string NameOf(int link) => Invariant($"Tx {links[link].Tx} to Rx {links[link].Rx}");
    }

    public string SourceName(int source) => Sources[source]?.Name ?? Truth;

    /// <summary>Adds a link of a run. They must come in order, for the groups to be the same however the blocks were made.</summary>
    public void Add(int index, double distanceM, LinkResult link)
    {
        LacksSight |= link.HasSight is null;
        LacksBest |= link.Best is null;
        var readings = new Reading?[Sources.Length];
        readings[0] = new(link.Truth, link.Best?.TrueDb ?? double.NaN);
        for (var i = 0; i < link.Scores.Length; i++)
        {
            readings[i + 1] = new(link.Scores[i].Statistics, link.Best?.ScannedDb ?? double.NaN);
        }

        Add(new(index, distanceM, link.HasSight, readings));
    }

    public void Add(CampaignLink link)
    {
        if (Lot.Of(link.Index) * expectedLinks < MostShown)
        {
            Shown.Add(link);
        }

        var (own, all) = (link.HasSight is { } hasSight ? Classes[hasSight ? 0 : 1] : null, Classes[^1]);
        own?.Links.Add(link.Index);
        all.Links.Add(link.Index);
        var x = 10 * Math.Log10(link.DistanceM);
        for (var source = 0; source < Sources.Length; source++)
        {
            for (var measure = 0; measure < Measures.Length && link.Readings[source] is { } reading; measure++)
            {
                var y = Measures[measure].Of(reading) - (Measures[measure].IsLoss ? FreeSpaceDb : 0);
                if (double.IsFinite(y))
                {
                    own?[source, measure].Add(x, y);
                    all[source, measure].Add(x, y);
                }
                else if (measure == 0 || !double.IsNaN(Measure.PathLoss.Of(reading)))
                {
                    LeftOut[measure].Add(link.Index);
                    lacks[source, measure] = true;
                }
            }
        }
    }

    /// <summary>The classes that have enough links for a fit.</summary>
    public LinkClass[] FittedClasses() =>
        Array.FindAll(Classes, links => links.Links.Count >= LeastLinks && (links.HasSight is null || !LacksSight));

    /// <summary>The same without the class of all links where that only repeats another.</summary>
    public LinkClass[] DistinctClasses() =>
        FittedClasses() is var classes && classes is [var only, var all] && only.Links.Count == all.Links.Count ? [only] : classes;

    /// <summary>Whether any link is in <see cref="LeftOut"/> for this source's sake.</summary>
    public bool Lacks(int source, int measure) => lacks[source, measure];

    public bool IsFitted(Measure measure) => !LacksBest || measure != Measure.BestPathLoss;
}
