using System.Globalization;
using Hornscan.RayTracer;

namespace Hornscan.Formats;

/// <summary>Reads Wavefront OBJ. Materials go by their names alone, so the .mtl file is never needed.</summary>
internal static class ObjReader
{
    public static void Read(string path, InputFiles files, MeshBuilder mesh, bool usesMaterials = true)
    {
        var (vertices, faces) = (new List<Vector3d>(), new List<(int Line, string Material, int[] Corners)>());
        var (material, carried) = (mesh.Material, "");
        foreach (var (line, text) in TextDecoder.Lines(files.ReadText(path)))
        {
            if (text.EndsWith('\\') && (carried.Length > 0 || text is ['v' or 'f', ' ' or '\t', ..]))
            {
                carried += text[..^1] + " ";
                continue;
            }

            var words = TextDecoder.Words((carried + text).Split('#')[0]);
            carried = "";
            switch (words.FirstOrDefault()?.ToLowerInvariant())
            {
                case "v" or "f" when words.Length < 4:
                    throw InputFiles.Error(
                        path,
                        line,
                        $"'{TextDecoder.Excerpt(text)}' needs three values or more. The file may have been cut short."
                    );
                case "v":
                    vertices.Add(Numbers.Vertex(words, path, line));
                    break;
                case "f":
                    faces.Add((line, material, Array.ConvertAll(words[1..], word => Index(word, vertices.Count, path, line))));
                    break;
                case "usemtl" when usesMaterials:
                    material = text[words[0].Length..].Trim();
                    break;
                case "surf":
                    throw InputFiles.Error(path, line, $"free-form surfaces are not read. Export the model as polygons.");
                default:
                    break;
            }
        }

        foreach (var (line, name, corners) in faces)
        {
            mesh.Material = name;
            mesh.AddPolygon([
                .. corners.Select(index =>
                    (uint)index < vertices.Count
                        ? vertices[index]
                        : throw InputFiles.Error(
                            path,
                            line,
                            $"the face uses a vertex that does not exist; the file has {vertices.Count}. Export it again."
                        )
                ),
            ]);
        }
    }

    // Indices count from 1, or back from the latest vertex.
    private static int Index(string word, int verticesSoFar, string path, int line) =>
        int.TryParse(word.Split('/')[0], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var index)
            ? index < 0
                ? verticesSoFar + index
                : index - 1
            : throw InputFiles.Error(path, line, $"'{TextDecoder.Excerpt(word)}' is not a vertex number. Export the file again.");
}
