using System.Runtime.InteropServices;
using Hornscan.RayTracer;

namespace Hornscan.Formats;

/// <summary>Reads STL, text or binary. A text file's solids name their materials.</summary>
internal static class StlReader
{
    private const int HeaderBytes = 84;
    private const int FacetBytes = 50;

    public static void Read(string path, InputFiles files, MeshBuilder mesh)
    {
        // Binary files may start with "solid" too, so the length decides.
        var bytes = files.ReadBytes(path);
        var count = bytes.Length >= HeaderBytes ? BitConverter.ToUInt32(bytes, HeaderBytes - 4) : uint.MaxValue;
        var spare = bytes.Length - HeaderBytes - ((long)count * FacetBytes);
        if (spare is >= 0 and < FacetBytes)
        {
            for (var i = 0; i < count; i++)
            {
                var v = MemoryMarshal.Cast<byte, float>(bytes.AsSpan(HeaderBytes + (i * FacetBytes) + 12, 36));
                mesh.Add(new(v[0], v[1], v[2]), new(v[3], v[4], v[5]), new(v[6], v[7], v[8]));
            }
        }
        else if (
            System
                .Text.Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 2000))
                .Replace("\0", "", StringComparison.Ordinal)
                .Contains("facet", StringComparison.OrdinalIgnoreCase)
        )
        {
            ReadText(path, TextDecoder.Decode(path, bytes), mesh);
        }
        else
        {
            throw InputFiles.Error(
                path,
                $"its header claims {count} triangles, which does not fit its {bytes.Length} "
                    + $"bytes. It may have been cut short; export it again."
            );
        }
    }

    private static void ReadText(string path, string text, MeshBuilder mesh)
    {
        var (corners, isClosed) = (new List<Vector3d>(), false);
        foreach (var (line, content) in TextDecoder.Lines(text))
        {
            var words = TextDecoder.Words(content);
            switch (words[0].ToLowerInvariant())
            {
                case "solid":
                    (mesh.Material, isClosed) = (content[words[0].Length..].Trim(), false);
                    break;
                case "vertex" when words.Length == 4:
                    corners.Add(Numbers.Vertex(words, path, line));
                    break;
                case "endloop" when corners.Count >= 3:
                    mesh.AddPolygon(corners);
                    corners.Clear();
                    break;
                case "vertex" or "endloop":
                    throw InputFiles.Error(path, line, $"a facet needs three vertices of three numbers. The file may have been cut short.");
                case "endsolid" or "end":
                    isClosed = corners.Count == 0;
                    break;
                default:
                    break;
            }
        }

        if (!isClosed)
        {
            throw InputFiles.Error(path, $"it ends without 'endsolid', so it was cut short. Copy or export it again.");
        }
    }
}
