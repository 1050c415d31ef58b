using System.Text.Json.Nodes;
using Hornscan.RayTracer;

namespace Hornscan.Formats;

/// <summary>Checks a glTF's JSON before the library acts on it, and strips all that geometry does not need, textures above all.</summary>
internal static class GltfGuard
{
    public const int MaxDepth = 256;

    private static readonly string[] GeometryExtensions = ["KHR_mesh_quantization", "EXT_mesh_gpu_instancing"];
    private static readonly string[] Looks = ["material", "texture", "light", "variants", "xmp", "animation"];

    public static string Clean(string path, string json)
    {
        var root = JsonNode.Parse(json)!.AsObject();
        if (root["asset"]?["version"]?.ToString() is not ['2', ..])
        {
            throw InputFiles.Error(path, $"this is not glTF 2. Export it again as glTF 2.0.");
        }

        CheckExtensions(path, root);
        CheckNodes(path, [.. Items(root, "nodes")]);
        CheckAccessors(path, root);
        Keep(root, "asset", "scene", "scenes", "nodes", "meshes", "materials", "accessors", "bufferViews", "buffers");
        root["extensionsUsed"] = new JsonArray([.. GeometryExtensions.Select(name => (JsonNode)name)]);
        root["extensionsRequired"] = new JsonArray((JsonNode)GeometryExtensions[0]);
        Items(root, "scenes").ToList().ForEach(scene => Keep(scene, "nodes"));
        Items(root, "materials").ToList().ForEach(material => Keep(material, "name"));
        Items(root, "meshes")
            .SelectMany(mesh => Items(mesh, "primitives"))
            .ToList()
            .ForEach(primitive => Keep(primitive, "attributes", "indices", "material", "mode"));
        foreach (var node in Items(root, "nodes"))
        {
            Keep(node, "children", "mesh", "matrix", "translation", "rotation", "scale", "extensions");
            Keep(node["extensions"]?.AsObject() ?? [], GeometryExtensions);
        }

        return root.ToJsonString();
    }

    private static IEnumerable<JsonObject> Items(JsonObject owner, string name) =>
        (owner[name]?.AsArray() ?? []).Select(item => item!.AsObject());

    private static void Keep(JsonObject owner, params string[] names) =>
        owner.Select(pair => pair.Key).Except(names).ToList().ForEach(name => owner.Remove(name));

    private static long Number(JsonObject owner, string name) => (long?)owner[name] ?? 0;

    private static void CheckExtensions(string path, JsonObject root)
    {
        foreach (var name in (root["extensionsRequired"]?.AsArray() ?? []).Select(name => name!.ToString()).Except(GeometryExtensions))
        {
            if (name.Contains("draco", StringComparison.Ordinal) || name.Contains("meshopt", StringComparison.Ordinal))
            {
                throw InputFiles.Error(
                    path,
                    $"its geometry has {(name.Contains("draco", StringComparison.Ordinal) ? "Draco" : "meshopt")} "
                        + $"compression ({name}), which is not read. Export it without: in Blender, clear Compression in "
                        + $"the glTF export options; with gltfpack, leave out -c."
                );
            }

            if (!Array.Exists(Looks, word => name.Contains(word, StringComparison.Ordinal)))
            {
                throw InputFiles.Error(
                    path,
                    $"it needs the glTF extension {TextDecoder.Excerpt(name)}, which is not read. Export it without."
                );
            }
        }
    }

    private static void CheckNodes(string path, List<JsonObject> nodes)
    {
        var parents = Enumerable.Repeat(-1, nodes.Count).ToArray();
        foreach (var (parent, node) in nodes.Index())
        {
            foreach (var child in (node["children"]?.AsArray() ?? []).Select(child => (int)child!))
            {
                parents[child] =
                    (uint)child >= nodes.Count
                        ? throw InputFiles.Error(path, $"node {parent} has a child {child} that does not exist. Export the file again.")
                    : parents[child] >= 0
                        ? throw InputFiles.Error(path, $"node {child} has two parents, or is part of a cycle. Export the file again.")
                    : parent;
            }
        }

        for (var start = 0; start < nodes.Count; start++)
        {
            for (int node = start, depth = 0; node >= 0; node = parents[node])
            {
                if (++depth > MaxDepth)
                {
                    throw InputFiles.Error(
                        path,
                        $"node {start} is part of a cycle, or lies more than {MaxDepth} deep. Flatten the hierarchy and export again."
                    );
                }
            }
        }
    }

    private static void CheckAccessors(string path, JsonObject root)
    {
        var (views, buffers) = (Items(root, "bufferViews").ToList(), Items(root, "buffers").ToList());
        foreach (var (index, accessor) in Items(root, "accessors").Index())
        {
            var count = Number(accessor, "count");
            var size =
                (
                    Number(accessor, "componentType") switch
                    {
                        5120 or 5121 => 1,
                        5122 or 5123 => 2,
                        _ => 4,
                    }
                ) * (accessor["type"]?.ToString() == "VEC3" ? 3 : 1);
            var view = accessor["bufferView"] is { } number ? views[(int)number] : null;
            if (
                count is < 0 or > 3L * Scene.MaxTriangles
                || (
                    view is not null
                    && (
                        Number(accessor, "byteOffset") + ((count - 1) * Math.Max(size, Number(view, "byteStride"))) + size
                            > Number(view, "byteLength")
                        || Number(view, "byteOffset") + Number(view, "byteLength")
                            > Number(buffers[(int)Number(view, "buffer")], "byteLength")
                    )
                )
            )
            {
                throw InputFiles.Error(
                    path,
                    $"accessor {index} claims {count} values, more than the file holds or the limit allows. Export the file again."
                );
            }
        }
    }
}
