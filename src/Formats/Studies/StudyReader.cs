using Hornscan.DssSynth;
using Hornscan.Evaluation;

namespace Hornscan.Formats;

/// <summary>Reads a study's keys from its file and from --set options, and checks them against each other.</summary>
internal sealed class StudyReader
{
    private const string MaterialsKey = "scene.materials";
    private const int MaxChoices = 1000;

    private readonly Dictionary<string, TomlValue> values = [];
    private readonly Dictionary<string, TomlValue> materials = [];

    /// <param name="path">A study, or a mesh that stands for a study with only <c>scene.mesh</c>.</param>
    /// <param name="settings">Each <c>section.key=value</c>.</param>
    /// <param name="files">Reads it.</param>
    public StudyReader(string path, IEnumerable<string> settings, InputFiles files)
    {
        if (MeshFile.IsMesh(path))
        {
            Study.Mesh = Path.GetFullPath(path);
        }
        else
        {
            Collect(
                Path.GetExtension(path).ToLowerInvariant()
                    is ".fbx"
                        or ".blend"
                        or ".dae"
                        or ".skp"
                        or ".3ds"
                        or ".ifc"
                        or ".step"
                        or ".usdz"
                    ? throw InputFiles.Error(path, $"this kind of mesh is not read. Export it as glTF, OBJ, STL or PLY.")
                    : TomlTree.ReadFile(path, files),
                overrides: false
            );
        }

        foreach (var setting in settings)
        {
            Collect(TomlTree.ReadSetting(setting), overrides: true);
        }

        foreach (var key in StudyKeys.All.Where(key => Has(key.Name)))
        {
            key.Read(Study, values[key.Name]);
        }

        foreach (var (name, value) in materials)
        {
            Study.Materials[name] = StudyTables.ReadMaterial(value);
        }

        Check(path);
    }

    public Study Study { get; } = new();

    public bool Has(string key) => values.ContainsKey(key);

    private void Collect(TomlValue value, bool overrides)
    {
        var name = value.Key.ToLowerInvariant();
        if (name == MaterialsKey)
        {
            value
                .Table.ToList()
                .ForEach(entry =>
                    materials[entry.Key] = overrides ? Merged(materials.GetValueOrDefault(entry.Key), entry.Value) : entry.Value
                );
        }
        else if (StudyKeys.All.Any(key => key.Name == name))
        {
            foreach (
                var rival in StudyKeys
                    .Alternatives.Where(group => group.Contains(name))
                    .SelectMany(group => group)
                    .Append(name)
                    .Where(Has)
                    .ToList()
            )
            {
                value =
                    !overrides ? throw value.Error($"{name} cannot be given beside {rival}. Keep one of them.")
                    : rival == name && name.EndsWith("grid", StringComparison.Ordinal) ? Merged(values.GetValueOrDefault(name), value)
                    : value;
                values.Remove(rival);
            }

            values[name] = value;
        }
        else if (
            value.Content is Dictionary<string, TomlValue> table
            && (name.Length == 0 || StudyKeys.All.Any(key => key.Name.StartsWith(name + ".", StringComparison.Ordinal)))
        )
        {
            table.Values.ToList().ForEach(inner => Collect(inner, overrides));
        }
        else
        {
            // A key in the wrong section is known by its last part.
            var known = StudyKeys
                .All.Select(key =>
                    value.Content is Dictionary<string, TomlValue> && !name.Contains('.', StringComparison.Ordinal) ? key.Section : key.Name
                )
                .Append(MaterialsKey)
                .ToList();
            var nearest = known.Find(key => key.EndsWith("." + name.Split('.')[^1], StringComparison.Ordinal))
                ?? Spelling.Nearest(name, known);
            throw value.Error($"unknown key '{TextDecoder.Excerpt(value.Key)}'. The nearest known key is '{nearest}'.");
        }
    }

    // Setting one field of a table keeps its others, unless the new fields make a whole material.
    private static TomlValue Merged(TomlValue? old, TomlValue value) =>
        old?.Content is Dictionary<string, TomlValue> before
        && value.Content is Dictionary<string, TomlValue> after
        && !after.ContainsKey("material")
        && !after.ContainsKey("permittivity")
            ? value with
            {
                Content = after.UnionBy(before, entry => entry.Key).ToDictionary(),
            }
            : value;

    private void Check(string path)
    {
        var (study, compare) = (Study, Study.Compare);
        var widest = (compare.BandwidthGhz ?? []).Append(study.BandwidthGhz).Max();
        var names = compare.Antennas.Select(horn => horn.Name).Concat(compare.Beamwidths.Select(width => Invariant($"{width}°"))).ToList();
        if (study.Mesh is null)
        {
            throw InputFiles.Error(path, $"it names no mesh. Add a [scene] section with mesh = \"room.glb\".");
        }

        Require(
            widest < 2 * study.FrequencyGhz,
            "sounder.bandwidth_ghz",
            $"a band of {widest} GHz around {study.FrequencyGhz} GHz reaches below 0 Hz. Both are in GHz."
        );
        Require(
            (long)study.Points * ScanGrid.CountFor(Angle.FromDegrees(study.AsiDeg)) <= Scan.MaxCells,
            "sounder.points",
            $"a scan would hold more than {Scan.MaxCells:N0} values. Lower sounder.points or raise sounder.asi_deg."
        );
        Require(names.Distinct().Count() == names.Count, "compare.antennas", $"two horns have the same name. Give each its own.");
        Require(
            (long)names.Count * compare.AsiDeg.Count * (compare.BandwidthGhz?.Count ?? 1) <= MaxChoices,
            "compare.asi_deg",
            $"there are more than {MaxChoices} choices to compare. List fewer horns, steps or bandwidths."
        );

        void Require(bool holds, string key, InvariantText problem) =>
            _ = holds ? 0 : throw InputFiles.Error(values.GetValueOrDefault(key)?.Place ?? path, problem);
    }
}
