using System.Buffers.Binary;
using System.Text;
using Hornscan.RayTracer;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace Hornscan.Formats;

/// <summary>Reads the default scene of a glTF or GLB file. Points, lines, skins and morph targets are left out.</summary>
internal static class GltfReader
{
    public static void Read(string path, InputFiles files, MeshBuilder mesh) => InputFiles.Parse(path, "glTF", () =>
        {
            var bytes = files.ReadBytes(path);
            if (bytes.AsSpan().StartsWith("glTF"u8))
            {
                CheckChunks(path, bytes);
            }
            else
            {
                bytes = Encoding.UTF8.GetBytes(TextDecoder.Decode(path, bytes).TrimStart());
            }

            var context = ReadContext.Create(uri =>
                files.ReadBytes(
                    InputFiles.Beside(path, uri) is var plain && File.Exists(plain)
                        ? plain
                        : InputFiles.Beside(path, Uri.UnescapeDataString(uri))
                )
            );
            (context.Validation, context.JsonPreprocessor) = (ValidationMode.Skip, json => GltfGuard.Clean(path, json));
            var model = context.ReadSchema2(new MemoryStream(bytes));
            var scene = model.DefaultScene ?? (model.LogicalScenes.Count > 0 ? model.LogicalScenes[0] : null);
            foreach (var node in scene?.VisualChildren ?? model.LogicalNodes.Where(node => node.VisualParent is null))
            {
                AddNode(path, node, Transform.Identity, mesh);
            }

            return model;
        });

    private static void CheckChunks(string path, byte[] bytes)
    {
        long Length(long at) => at + 4 <= bytes.Length ? BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan((int)at)) : bytes.Length + 1;

        var end = 12L;
        while (end < Length(8) && end <= bytes.Length)
        {
            end += 8 + Length(end);
        }

        if (end > bytes.Length)
        {
            throw InputFiles.Error(path, $"it is cut short: it has {bytes.Length} bytes and claims more. Copy or export it again.");
        }
    }

    private static void AddNode(string path, Node node, Transform parent, MeshBuilder mesh)
    {
        var placement = Transform.From(node.LocalMatrix).Then(parent);
        var instances = node.GetGpuInstancing();
        foreach (var primitive in node.Mesh?.Primitives ?? [])
        {
            if (primitive.GetVertexAccessor("POSITION") is not { } accessor)
            {
                continue;
            }

            Vector3d[] points = [.. accessor.AsVector3Array().Select(point => new Vector3d(point.X, point.Y, point.Z))];
            var triangles = primitive.GetTriangleIndices().ToList();
            mesh.Material = primitive.Material?.Name ?? "";
            for (var instance = 0; instance < (instances?.Count ?? 1) && triangles.Count > 0; instance++)
            {
                mesh.Placement = instances is null ? placement : Transform.From(instances.GetLocalMatrix(instance)).Then(placement);
                triangles.ForEach(triangle => mesh.Add(Point(triangle.A), Point(triangle.B), Point(triangle.C)));
            }

            Vector3d Point(int index) =>
                (uint)index < points.Length
                    ? points[index]
                    : throw InputFiles.Error(
                        path,
                        $"mesh {node.Mesh!.LogicalIndex} uses vertex {(uint)index}, but has only {points.Length}. Export the file again."
                    );
        }

        foreach (var child in node.VisualChildren)
        {
            AddNode(path, child, placement, mesh);
        }
    }
}
