using Hornscan.Evaluation;
using Hornscan.RayTracer;
using OxyPlot;
using OxyPlot.Annotations;

namespace Hornscan.Reports;

/// <summary>The room from above, cut at the receiver's height, with the antennas and one link's rays.</summary>
internal static class PlanFigure
{
    public const int MostRays = 25;

    private const int MostAntennas = 600;
    private const int MostShapes = 4000;
    private const int MostTiles = 200;

    public static Chart Draw(ResolvedStudy study, LinkView link)
    {
        var (scene, links) = (study.Room.Scene, study.Links);
        var (tx, rx) = (links.Transmitters[link.Tx], links.Receivers[link.Rx]);
        var bounds = scene.Mesh.Bounds.Including(tx).Including(rx);
        bounds = bounds.Grown(0.03 * bounds.Size.Length);
        var chart = Frame(bounds, legendRows: study.TraceOptions.GoesBeyondReflection ? 2 : 1);
        var space = new FreeSpace(scene);

        // An Rx on the ceiling would have the cut pass above the walls.
        var cut = rx.Z + (rx.Z > scene.Mesh.Bounds.Max.Z - 0.01 || space.Distance(rx, new(0, 0, 1)) < 0.01 ? -0.05 : 1e-4);
        var tops = Tops(scene, Floor(space, rx with { Z = cut }, scene.Mesh.Bounds.Min.Z) + 0.15, cut);
        var hatching = Blocks(scene, links, cut).SelectMany(block => Hatching(block, 0.012 * bounds.Size.Length));
        chart.Model.Annotations.Add(
            new Outline([.. tops], [.. hatching.Take(MostShapes)], [.. Section(scene, cut)]) { Layer = AnnotationLayer.BelowSeries }
        );

        var rays = Ranking.Largest(link.Paths, path => path.Arrival.Power, Math.Min(link.Truth.InRange.Length, MostRays));
        for (var i = rays.Length - 1; i >= 0; i--)
        {
            var strength = 1 + ((rays[i].Arrival.Gain.Value - rays[0].Arrival.Gain.Value) / study.Settings.Sounder.DynamicRangeDb);
            var ray = chart.Line(i == 0 ? "rays" : null, rays[i].Points.Select(Flat), 2);
            (ray.StrokeThickness, ray.Color) = (0.6 + (1.6 * strength), OxyColor.FromAColor((byte)(110 + (145 * strength)), ray.Color));
        }

        if (study.TraceOptions.GoesBeyondReflection)
        {
            MarkInteractions(chart, rays, link.DiffuseRays);
        }

        chart.Dots("Rx", Thinned(links.Receivers), MarkerType.Circle, OxyColors.Undefined, Chart.Colour(3), 2);
        chart.Dots("Tx", Thinned(links.Transmitters), MarkerType.Triangle, OxyColors.Undefined, Chart.Colour(4), 4.5);
        chart.Dots($"Tx {link.Tx} and Rx {link.Rx}", [Flat(tx), Flat(rx)], MarkerType.Circle, OxyColors.Black, OxyColors.Transparent, 7);
        return chart;
    }

    private static void MarkInteractions(Chart chart, PropagationPath[] rays, PropagationPath[] diffuse)
    {
        var tiles = Ranking
            .Largest(diffuse, ray => ray.Arrival.Power, MostTiles)
            .SelectMany(ray => ray.Interactions.Where(step => step.Kind == InteractionKind.Scattering));
        var points = rays.SelectMany(ray => ray.Interactions).Concat(tiles).ToLookup(step => step.Kind, step => Flat(step.Point));
        Mark(InteractionKind.Scattering, MarkerType.Circle, Chart.Colour(0), 1.2);
        Mark(InteractionKind.Transmission, MarkerType.Square, Chart.Colour(1), 2.5);
        Mark(InteractionKind.Diffraction, MarkerType.Diamond, Chart.Colour(5), 3.5);

        void Mark(InteractionKind kind, MarkerType shape, OxyColor colour, double size)
        {
            if (points.Contains(kind))
            {
                chart.Dots(Show.Mechanism(kind), points[kind], shape, colour, colour, size);
            }
        }
    }

    // The margins are fixed so that both axes have the same scale.
    private static Chart Frame(Box bounds, int legendRows)
    {
        const int Width = 480,
            Left = 56,
            Right = 16,
            Bottom = 50,
            Across = Width - Left - Right;
        var top = 18 * (1 + legendRows);
        var down = (int)Math.Clamp(Across * bounds.Size.Y / bounds.Size.X, 110, 460);
        var scale = Math.Max(bounds.Size.X / Across, bounds.Size.Y / down) / 2;
        var chart = new Chart(
            Chart.Linear("x (m)", bounds.Centre.X - (Across * scale), bounds.Centre.X + (Across * scale)),
            Chart.Linear("y (m)", bounds.Centre.Y - (down * scale), bounds.Centre.Y + (down * scale))
        )
        {
            Width = Width,
            Height = down + top + Bottom,
        };
        (chart.Model.Padding, chart.Model.PlotMargins) = (new(0, 6, 0, 0), new(Left, 0, Right, Bottom));
        chart.Model.Legends[0].LegendMaxHeight = top - 6;
        chart.Model.PlotType = PlotType.Cartesian;
        return chart;
    }

    private static DataPoint Flat(Vector3d point) => new(point.X, point.Y);

    private static IEnumerable<DataPoint> Thinned(IReadOnlyList<Vector3d> points) =>
        Sampling.Indices(points.Count, MostAntennas).Select(i => Flat(points[i]));

    /// <summary>The level surfaces between the floor and the cut, such as desks.</summary>
    private static IEnumerable<DataPoint[]> Tops(Scene scene, double from, double to) =>
        scene
            .Facets.Where(facet =>
                Math.Abs(facet.Plane.Normal.Z) > 0.7 && facet.Bounds.Centre.Z + scene.Origin.Z is var height && height > from && height < to
            )
            .OrderByDescending(facet => facet.Bounds.SurfaceArea)
            .Take(MostShapes)
            .Select(facet => Array.ConvertAll(facet.Corners, corner => Flat(corner + scene.Origin)));

    /// <summary>The height of the floor around a point, which may itself be over a desk.</summary>
    private static double Floor(FreeSpace space, Vector3d point, double lowest)
    {
        var drops = space.Surroundings(point).Append(point).Select(other => space.Distance(other, new(0, 0, -1))).Order().ToList();
        return Math.Max(point.Z - drops[3 * drops.Count / 4], lowest);
    }

    /// <summary>The cuts through the closed bodies that hold neither furniture nor an antenna.</summary>
    private static IEnumerable<List<(Vector3d From, Vector3d To)>> Blocks(Scene scene, LinkSet links, double height)
    {
        var solids = scene.Solids;
        var antennas = new[] { links.Transmitters, links.Receivers }
            .SelectMany(points => Sampling.Indices(points.Count, MostAntennas).Select(i => points[i] - scene.Origin))
            .ToList();
        return from solid in Enumerable.Range(0, solids.Count)
               let box = solids.Bounds(solid)
               where box.Contains(box.Centre with { Z = height - scene.Origin.Z })
               where !antennas.Exists(antenna => box.Contains(antenna) && solids.Reaches(solid, antenna)) && solids.IsBare(solid)
               select solids
                   .Surface(solid)
                   .Section(height - scene.Origin.Z)
                   .Select(line => (line.From + scene.Origin, line.To + scene.Origin))
                   .ToList();
    }

    /// <summary>The parts of the lines x − y = k · step that lie within a closed cut.</summary>
    private static IEnumerable<DataPoint[]> Hatching(List<(Vector3d From, Vector3d To)> cut, double step)
    {
        var crossings =
            from line in cut
            let start = (line.From.X - line.From.Y) / step
            let end = (line.To.X - line.To.Y) / step
            let first = Math.Ceiling(Math.Min(start, end))
            from i in Enumerable.Range(0, (int)(Math.Ceiling(Math.Max(start, end)) - first))
            group Flat(line.From + ((line.To - line.From) * ((first + i - start) / (end - start)))) by first + i;
        return crossings.SelectMany(points => points.OrderBy(point => point.X).Chunk(2)).Where(ends => ends.Length == 2);
    }

    private static IEnumerable<DataPoint[]> Section(Scene scene, double height) =>
        Ranking
            .Largest(scene.Mesh.Section(height).ToList(), line => (line.To - line.From).Length, MostShapes)
            .Select(line => new[] { Flat(line.From), Flat(line.To) });

    private sealed class Outline(List<DataPoint[]> tops, List<DataPoint[]> hatching, List<DataPoint[]> walls) : Annotation
    {
        public override void Render(IRenderContext rc)
        {
            var shade = OxyColor.FromRgb(222, 216, 204);
            tops.ForEach(top =>
                rc.DrawPolygon(Array.ConvertAll(top, Transform), shade, shade, 0.5, EdgeRenderingMode.PreferGeometricAccuracy)
            );
            hatching.ForEach(line =>
                rc.DrawLine(Array.ConvertAll(line, Transform), OxyColors.Gray, 0.6, EdgeRenderingMode.PreferGeometricAccuracy)
            );
            walls.ForEach(wall =>
                rc.DrawLine(Array.ConvertAll(wall, Transform), OxyColor.FromRgb(40, 40, 40), 1.6, EdgeRenderingMode.PreferGeometricAccuracy)
            );
        }
    }
}
