using Hornscan.Evaluation;
using Hornscan.Formats;
using Hornscan.Haed;
using Hornscan.Reports;

namespace Hornscan.Pipeline;

/// <summary>Joins measured positions to the user's table of their distances, and writes the campaign's fits.</summary>
internal sealed class MeasuredCampaign
{
    // Carriers within this share of each other differ by under 0.1 dB in free space.
    private const double SameBand = 0.01;

    private readonly string file;
    private readonly List<string> names;
    private readonly Notes notes;
    private readonly Place?[] places;
    private readonly List<(int Index, List<PositionRow> Rows)> measured = [];
    private double frequencyHz;

    /// <exception cref="InvalidInputException">The table cannot be read, or gives none of the positions a distance.</exception>
    public MeasuredCampaign(string file, List<string> names, Notes notes)
    {
        (this.file, this.names, this.notes) = (file, names, notes);
        places = PlaceNames.Match(file, PlacesFile.Read(file, new InputFiles(), notes), names, notes);
    }

    /// <summary>Gives the position's rows of statistics.csv.</summary>
    /// <exception cref="InvalidInputException">It was measured in another band than those before it.</exception>
    public IEnumerable<PositionRow> Add(int index, Measurement measurement)
    {
        List<PositionRow> rows = [.. MeasurementTables.Rows(measurement).Select(row => row with { Place = places[index] })];
        if (places[index] is not { DistanceM: not null } place)
        {
            return rows;
        }

        var own = place.FrequencyHz ?? measurement.Estimator.Scan.Sweep.CentreHz;
        if (own > 0 && frequencyHz > 0 && Math.Abs((own / frequencyHz) - 1) > SameBand)
        {
            throw InputFiles.Error(
                file,
                $"{names[index]} was measured at {own / 1e9:0.###} GHz, and the positions before it at {frequencyHz / 1e9:0.###} GHz. "
                    + $"A fit is of one band: give each band a table of its own."
            );
        }

        frequencyHz = frequencyHz > 0 ? frequencyHz : own;
        if (measurement.Estimator.Options.TxAntenna is null)
        {
            notes.Warn($"No --tx-gain is given, so the path losses are too low by the Tx antenna's gain, unless --gain-offset holds it.");
        }

        measured.Add((index, rows));
        return rows;
    }

    public CampaignSection Write(IResultFiles folder)
    {
        var all = measured.SelectMany(position => position.Rows).ToList();
        EstimatorMethod?[] sources = [.. all.Select(row => row.Estimator).Distinct()];
        int[] columns = [.. all.SelectMany(row => row.Columns).Distinct()];
        var campaign = new Campaign(sources, columns, frequencyHz, measured.Count, index => names[index]);
        foreach (var (index, rows) in measured)
        {
            var own = sources.Select(source => rows.Find(row => row.Estimator == source));
            Reading?[] readings = [.. own.Select(row => row is null ? null : new Reading(row.Statistics, row.BestGainDb))];
            campaign.Add(new(index, places[index]!.DistanceM!.Value, places[index]!.HasSight, readings));
        }

        if (frequencyHz > 0)
        {
            notes.Assume($"The close-in fits count from the free-space loss at 1 m and {frequencyHz / 1e9:0.###} GHz.");
        }
        else
        {
            notes.Warn(
                $"The scans do not show their carrier, so the campaign has no close-in fits and no 3GPP model. Add a column "
                    + $"frequency_ghz to {Path.GetFileName(file)}."
            );
        }

        if (all.Count < measured.Count * sources.Length)
        {
            notes.Warn($"The positions' data allow different estimators, and each is fitted apart. Choose one for all with --estimator.");
        }

        notes.WarnAll([.. CampaignNotes.Warnings(campaign), .. CampaignNotes.Omissions(campaign)]);
        return CampaignSection.Write(folder, campaign, CampaignFits.Of(campaign), drawsSpreads: true);
    }
}
