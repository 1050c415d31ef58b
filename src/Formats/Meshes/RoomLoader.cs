using System.Diagnostics;
using Hornscan.Evaluation;
using Hornscan.RayTracer;

namespace Hornscan.Formats;

/// <summary>From a study's mesh file to a scene. What it decides goes into the study and the notes.</summary>
internal static class RoomLoader
{
    /// <summary>Flattens the walls of a hand-held scan, and leaves furniture standing.</summary>
    public const double ScanToleranceMetres = 0.05;

    private const int MostListed = 8;

    /// <param name="study">Gives the mesh and receives what was detected.</param>
    /// <param name="files">Reads it.</param>
    /// <param name="notes">Receives assumptions and warnings.</param>
    /// <param name="mayFlatten">Whether the tolerance may be raised for a scan, rather than that being suggested.</param>
    public static Room Load(Study study, InputFiles files, Notes notes, bool mayFlatten)
    {
        var path = study.Mesh!;
        var raw = MeshFile.ReadRaw(path, files);
        var frame = MeshFrame.Detect(
            Path.GetExtension(path).ToLowerInvariant(),
            new Mesh(raw.Triangles, []).Bounds.Size,
            study.Up,
            study.Unit,
            notes
        );
        (study.Up, study.Unit) = frame;
        var mesh = new Mesh(
            raw.Triangles.ConvertAll(t => new Triangle(frame.ToWorld(t.A), frame.ToWorld(t.B), frame.ToWorld(t.C), t.Material)),
            raw.MaterialNames
        );
        var materials = ChooseMaterials(study, mesh, raw.Defined, notes);

        var clock = Stopwatch.StartNew();
        var scene = Build();
        if (scene.NonReflectingShare > 0.5 && study.PlaneToleranceM < ScanToleranceMetres / 2)
        {
            var share = 100 * scene.NonReflectingShare;
            if (mayFlatten)
            {
                study.PlaneToleranceM = ScanToleranceMetres;
                scene = Build();
                notes.Warn(
                    $"{share:0}% of the area is in facets too small to reflect, as in a scan, so "
                        + $"scene.plane_tolerance_m = {ScanToleranceMetres} is used to flatten the walls."
                );
            }
            else
            {
                notes.Warn(
                    $"{share:0}% of the area is in facets too small to reflect. If the mesh is a scan, set "
                        + $"scene.plane_tolerance_m = {ScanToleranceMetres} to flatten its walls."
                );
            }
        }

        return new(scene, [.. materials.OrderByDescending(use => use.AreaM2)], clock.Elapsed.TotalSeconds);

        Scene Build() =>
            InputFiles.About(path, () =>
                new Scene(
                    mesh,
                    materials.ConvertAll(use => use.Material),
                    new() { PlaneToleranceMetres = study.PlaneToleranceM, MinReflectorAreaSquareMetres = study.MinReflectorAreaM2 }
                )
            );
    }

    private static List<MaterialUse> ChooseMaterials(Study study, Mesh mesh, Dictionary<string, Material> defined, Notes notes)
    {
        if (study.Materials.Keys.Except(mesh.MaterialNames).FirstOrDefault() is { } unknown)
        {
            throw InputFiles.Error(
                study.Mesh!,
                $"it has no material '{unknown}', which [scene.materials] names. The nearest is "
                    + $"'{Spelling.Nearest(unknown, mesh.MaterialNames)}'; `hornscan inspect` lists them all."
            );
        }

        var areas = new double[mesh.MaterialNames.Count];
        foreach (var triangle in mesh.Triangles)
        {
            areas[triangle.Material] += triangle.Area;
        }

        var uses = mesh
            .MaterialNames.Select(
                (name, i) =>
                    study.Materials.TryGetValue(name, out var given) ? new MaterialUse(name, given, "study", areas[i])
                    : defined.TryGetValue(name, out var own) ? new(name, own, "file", areas[i])
                    : MaterialNames.Recognize(name) is { } recognized ? new(name, recognized, "name", areas[i])
                    : new(name, study.DefaultMaterial, "default", areas[i])
            )
            .ToList();
        foreach (var use in uses.Where(use => use.Source != "default"))
        {
            study.Materials[use.Name] = use.Material;
        }

        var fallen = uses.Where(use => use.Source == "default").OrderByDescending(use => use.AreaM2).ToList();
        if (fallen.Count > 0)
        {
            var list = string.Join(
                ", ",
                fallen
                    .Take(MostListed)
                    .Select(use =>
                        Invariant($"{(use.Name.Length > 0 ? TextDecoder.Excerpt(use.Name) : "(no name)")} ({use.AreaM2:0.#} m²)")
                    )
            );
            var more = fallen.Count > MostListed ? $" and {fallen.Count - MostListed} more" : "";
            notes.Warn($"Traced as the default, {fallen[0].Description}: {list}{more}. Name their materials under [scene.materials].");
        }

        uses.Select(use => use.Material.ExtrapolationWarning(study.FrequencyGhz * 1e9))
            .OfType<string>()
            .ToList()
            .ForEach(warning => notes.Warn($"{warning}"));
        return uses;
    }
}
