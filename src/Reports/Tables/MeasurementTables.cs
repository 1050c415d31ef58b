using Hornscan.DssSynth;
using Hornscan.Evaluation;
using Hornscan.Haed;
using static Hornscan.Reports.Show;

namespace Hornscan.Reports;

/// <summary>A row of statistics.csv.</summary>
internal sealed record PositionRow(
    string Position,
    EstimatorMethod Estimator,
    int Components,
    double NoiseFloorDb,
    Statistics Statistics,
    int[] Columns,
    double BestGainDb
)
{
    /// <summary>Null where the user has given none.</summary>
    public Place? Place { get; init; }
}

/// <summary>The tables of <c>estimate</c>.</summary>
internal static class MeasurementTables
{
    private static readonly (Caveats Caveat, string Word)[] Flags =
    [
        (Caveats.Unresolved, "unresolved"),
        (Caveats.SectorEdge, "sector_edge"),
        (Caveats.NeighbourInNoise, "neighbour_in_noise"),
        (Caveats.Ambiguous, "ambiguous"),
    ];

    private static readonly string[] TracedColumns = ["traced_order", "traced_delay_ns", "traced_aoa_az_deg", "traced_gain_db", "surfaces"];

    public static IEnumerable<PositionRow> Rows(Measurement measurement) =>
        measurement.Results.Select(result => new PositionRow(
            measurement.Name,
            result.Estimator,
            result.Paths.Count,
            measurement.Estimator.NoiseFloor.Value,
            result.Statistics,
            Statistics.For(measurement.Estimator.Scan.Grid),
            BestDirection.Measured(measurement.Estimator, result.Paths)
        ));

    public static void WriteComponents(IResultFiles folder, string prefix, Measurement measurement)
    {
        var axes = AxesOf(measurement);
        string[] traced = measurement.Link is null ? [] : TracedColumns;
        List<string> columns = ["estimator", "delay_ns", "aoa_az_deg", "gain_db", "delay_se_ns", "aoa_az_se_deg", "gain_se_db", "flags"];
        columns.AddRange(traced);
        columns.AddRange(axes.SelectMany(axis => new[] { $"{axis.Key}_deg", $"{axis.Key}_se_deg" }));
        columns.AddRange(measurement.Link is null ? [] : axes.Select(axis => $"traced_{axis.Key}_deg"));
        columns.AddRange(["delay_crb_ns", "aoa_az_crb_deg", "gain_crb_db", .. axes.Select(axis => $"{axis.Key}_crb_deg")]);
        using var table = new CsvTable(folder, $"{prefix}mpcs.csv", columns);
        foreach (var (estimator, paths, matches) in measurement.Results)
        {
            foreach (var (i, path) in paths.Index())
            {
                var errors = path.Errors;
                table.Text(estimator.Name).Numbers(path.DelaySeconds * 1e9 ?? double.NaN, Degrees(path.Azimuth), path.Gain.Value);
                table.Numbers(errors?.DelaySeconds * 1e9 ?? double.NaN, Degrees(errors?.Azimuth), errors?.Gain.Value ?? double.NaN);
                table.Text(Words(path.Caveats));
                var match = matches?[i] ?? -1;
                MultipathComponent? truth = match < 0 ? null : measurement.Link!.Truth.Paths[match];
                if (truth is { } source)
                {
                    table.Numbers(measurement.Link!.Paths[match].Order, source.DelaySeconds * 1e9, source.Azimuth.Degrees);
                    table.Numbers(source.Gain.Value).Text(measurement.Link.Surfaces(match));
                }
                else
                {
                    table.Text([.. traced.Select(_ => "")]);
                }

                axes.ForEach(axis => table.Numbers(Degrees(axis.Of(path)), Degrees(errors is null ? null : axis.ErrorOf(errors))));
                var tracedAngles = axes.Select(axis => truth is { } known ? axis.TruthOf(known).Degrees : double.NaN);
                table.Numbers(measurement.Link is null ? [] : [.. tracedAngles]);
                var bound = path.Bound;
                table.Numbers(bound?.DelaySeconds * 1e9 ?? double.NaN, Degrees(bound?.Azimuth), bound?.Gain.Value ?? double.NaN);
                table.Numbers([.. axes.Select(axis => Degrees(bound is null ? null : axis.ErrorOf(bound)))]);
                table.EndRow();
            }
        }
    }

    public static void WriteStatistics(IResultFiles folder, string prefix, IReadOnlyList<PositionRow> rows)
    {
        var columns = ColumnsOf(rows);
        string[] headers = ["position", "estimator", "components", "noise_floor_db", .. columns.Select(i => Statistics.Columns[i])];
        string[] places = rows.Any(row => row.Place is not null) ? ["distance_m", "los"] : [];
        using var table = new CsvTable(folder, $"{prefix}statistics.csv", [.. headers, "best_gain_db", .. places]);
        foreach (var row in rows)
        {
            table.Text(row.Position, row.Estimator.Name).Numbers(row.Components, row.NoiseFloorDb);
            table.Numbers([.. columns.Select(i => row.Statistics.Values[i]), row.BestGainDb]);
            if (places.Length > 0)
            {
                table.Numbers(row.Place?.DistanceM ?? double.NaN).Flag(row.Place?.HasSight);
            }

            table.EndRow();
        }
    }

    public static TextTable Positions(IReadOnlyList<PositionRow> rows)
    {
        var columns = ColumnsOf(rows);
        string[] places = rows.Any(row => row.Place is not null) ? ["Distance (m)", "Sight"] : [];
        string[] Where(Place? place) =>
            places.Length == 0 ? [] : [Fixed(place?.DistanceM ?? double.NaN, 2), place?.HasSight is { } has ? has ? "los" : "nlos" : "–"];
        string[] Values(PositionRow row) => [.. columns.Select(i => Fixed(row.Statistics.Values[i], 2))];
        string[] Cells(PositionRow row) => [row.Position, row.Estimator.Name, .. Where(row.Place), Count(row.Components), .. Values(row)];

        string[] headers = ["Position", "Estimator", .. places, "Components", .. columns.Select(i => Statistics.Titles[i])];
        return new(headers, [.. rows.Select(Cells)], TextColumns: 2);
    }

    /// <summary>The strongest components, the strongest first.</summary>
    public static TextTable Components(Measurement measurement, Findings findings, int most)
    {
        var axes = AxesOf(measurement);
        string[] traced = measurement.Link is null ? [] : ["Traced path"];
        string[] Cells(int index, EstimatedPath path) =>
            [
                WithError(path.DelaySeconds * 1e9 ?? double.NaN, path.Errors?.DelaySeconds * 1e9, 3),
                WithError(path.Azimuth.Degrees, path.Errors?.Azimuth.Degrees, 3),
                .. axes.Select(axis =>
                    WithError(Degrees(Signed(axis.Of(path))), path.Errors is { } se ? axis.ErrorOf(se)?.Degrees : null, 3)
                ),
                WithError(path.Gain.Value, path.Errors?.Gain.Value, 2),
                Words(path.Caveats),
                .. traced.Select(_ => findings.Matches![index] is >= 0 and var match ? measurement.Link!.Surfaces(match) : "none"),
            ];

        var strongest = findings.Paths.Index().OrderByDescending(path => path.Item.Power).Take(most);
        return new(
            ["Delay (ns)", "Azimuth (°)", .. axes.Select(axis => axis.Title), "Gain (dB)", "Flags", .. traced],
            [.. strongest.Select(path => Cells(path.Index, path.Item))],
            TextColumns: 0,
            ClosingTextColumns: 1 + traced.Length
        );
    }

    /// <summary>From −180° to 180°, since a Tx's azimuths lie around 0°.</summary>
    public static Angle? Signed(Angle? angle) => angle is { } known ? Angle.FromDegrees(Math.IEEERemainder(known.Degrees, 360)) : null;

    private static List<int> ColumnsOf(IEnumerable<PositionRow> rows) => [.. rows.SelectMany(row => row.Columns).Distinct().Order()];

    private static List<FurtherAxis> AxesOf(Measurement measurement) =>
        [.. FurtherAxis.All.Where(axis => axis.In(measurement.Estimator.Scan.Grid).IsScanned)];

    // An azimuth that would round up to a whole turn is written as 0.
    private static double Degrees(Angle? angle) => angle?.Degrees >= 359.99995 ? 0 : angle?.Degrees ?? double.NaN;

    private static string WithError(double value, double? error, int decimals) =>
        Fixed(value, decimals) + (error is { } known ? $" ± {Fixed(Math.Max(known, Math.Pow(10, -decimals)), decimals)}" : "");

    private static string Words(Caveats caveats) =>
        string.Join(' ', Flags.Where(flag => caveats.HasFlag(flag.Caveat)).Select(flag => flag.Word));
}
