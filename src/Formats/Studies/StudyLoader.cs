using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Hornscan.DssSynth;
using Hornscan.Evaluation;
using Hornscan.RayTracer;

namespace Hornscan.Formats;

/// <summary>Reads a study and all that it names, and decides what it leaves open.</summary>
internal sealed class StudyLoader
{
    // For a bare mesh, the order is lowered until a tree has at most this many nodes, which keeps a first run to seconds.
    private const int AffordableNodes = 600_000;
    private const int MostCheckedPositions = 2000;

    private readonly string path;
    private readonly InputFiles files = new();
    private readonly Notes notes = new();
    private readonly StudyReader reader;

    public StudyLoader(string path, IEnumerable<string> settings) => (this.path, reader) = (path, new(path, settings, files));

    public Study Study => reader.Study;

    public Notes Notes => notes;

    /// <summary>A study of only these settings, with its horn read. It has no room.</summary>
    public static (Study Study, Notes Notes) LoadSounder(IEnumerable<string> settings)
    {
        var loader = new StudyLoader("unread.glb", settings);
        loader.LoadHorns();
        return (loader.Study, loader.notes);
    }

    /// <summary>The mesh alone, as the study has it.</summary>
    public Room LoadRoom() => RoomLoader.Load(Study, files, notes, mayFlatten: false);

    public LoadedStudy Load(CancellationToken cancellation)
    {
        var isBareMesh = MeshFile.IsMesh(path);
        LoadHorns();
        var (tx, rx) = (ReadPoints(Study.Tx), ReadPoints(Study.Rx));
        if ((long)(tx?.Count ?? AntennaPlacement.Transmitters) * (rx?.Count ?? AntennaPlacement.Receivers) > LinkSet.MaxLinks)
        {
            throw InputFiles.Error(
                path,
                $"it has more than {LinkSet.MaxLinks:N0} links. Use fewer positions, or split it into several studies."
            );
        }

        var room = RoomLoader.Load(Study, files, notes, mayFlatten: isBareMesh && !reader.Has("scene.plane_tolerance_m"));
        var placed = tx is null || rx is null ? InputFiles.About(Study.Mesh!, () => AntennaPlacement.Place(room.Scene)) : null;
        var space = new FreeSpace(room.Scene);
        var links = new LinkSet(
            Settle("Tx", tx, placed?.Transmitters, Study.Tx, space),
            Settle("Rx", rx, placed?.Receivers, Study.Rx, space)
        );
        if (!reader.Has("trace.max_order") && isBareMesh)
        {
            ChooseOrder(room.Scene, links.Transmitters[0], cancellation);
        }

        CheckReport(links);
        var name = Path.GetFileNameWithoutExtension(Path.GetFileName(path) == "study.toml" ? Study.Mesh! : path);
        return new(
            name,
            Study,
            room,
            links,
            notes,
            files.Hashes,
            StudyWriter.Write(Study, file => file, room),
            Fingerprint(room.Scene.Mesh)
        );
    }

    private void LoadHorns()
    {
        var (antenna, paper) = (Study.Antenna, new Sounder().Antenna);
        antenna.HpbwDeg ??= antenna.PatternFile is null ? 10 : null;
        antenna.GainDbi ??= antenna.PatternFile is null ? paper.Gain.Value : null;
        var real = LoadHorn(antenna, null);

        // A wrong beamwidth is to show its own cost, so the assumed horn keeps the true gain.
        if (Study.Assumed.HpbwDeg is not null || Study.Assumed.PatternFile is not null)
        {
            LoadHorn(Study.Assumed, real.Gain);
        }

        foreach (var horn in Study.Compare.Antennas)
        {
            LoadHorn(
                horn,
                horn.HpbwDeg is { } width ? Setup.ScaledGain(real, Angle.FromDegrees(width), Study.Compare.ElevationBeam) : null
            );
        }
    }

    private AntennaPattern LoadHorn(Horn horn, Decibels? fallbackGain)
    {
        var gain = horn.GainDbi is { } given ? new(given) : fallbackGain;
        return horn.Pattern = horn.PatternFile is { } file
            ? PatternFile.Read(file, files, new(gain, Study.FrequencyGhz * 1e9, horn.PatternCut), notes)
            : InputFiles.About(path, () => AntennaPattern.Gaussian(Angle.FromDegrees(horn.HpbwDeg!.Value), gain!.Value));
    }

    private IReadOnlyList<Vector3d>? ReadPoints(PointSource source) =>
        source.File is { } file ? PositionsFile.Read(file, files, notes) : source.Positions ?? source.Grid?.Points.ToList();

    private IReadOnlyList<Vector3d> Settle(
        string end,
        IReadOnlyList<Vector3d>? given,
        IReadOnlyList<Vector3d>? placed,
        PointSource source,
        FreeSpace space
    )
    {
        if (given is null)
        {
            notes.Assume($"{placed!.Count} {end} were placed in the room's free space, at z = {placed[0].Z:0.##} m.");
            return source.Positions = placed;
        }

        var (sample, count) = (Sampling.Indices(given.Count, MostCheckedPositions), Math.Min(given.Count, MostCheckedPositions));
        foreach (var group in sample.GroupBy(i => space.Locate(given[i])).Where(group => group.Key != Whereabouts.InRoom))
        {
            var place = group.Key == Whereabouts.InSolid ? "inside a solid" : "outside the room";
            var others =
                group.Count() > 1 ? $", as do {group.Count() - 1} more{(count < given.Count ? $" of the {count} checked" : "")}" : "";
            notes.Warn(
                $"{end} {group.Min()} at {given[group.Min()]} lies {place}{others}. Positions are in "
                    + $"metres with Z up; `hornscan inspect` gives the room's bounds."
            );
        }

        return given;
    }

    private void ChooseOrder(Scene scene, Vector3d source, CancellationToken cancellation)
    {
        var (builder, wanted) = (new ImageTreeBuilder(scene), Study.MaxOrder);
        Study.MaxOrder = 1;
        while (
            Study.MaxOrder < wanted
            && builder.TryBuild(source - scene.Origin, Study.MaxOrder + 1, AffordableNodes, cancellation) is not null
        )
        {
            Study.MaxOrder++;
        }

        if (Study.MaxOrder < wanted)
        {
            notes.Warn(
                $"With {scene.Reflectors.Length} reflectors, paths are traced to order {Study.MaxOrder} rather "
                    + $"than {wanted}, to keep the run short. trace.max_order overrules this."
            );
        }
    }

    private void CheckReport(LinkSet links)
    {
        if (Study.ReportTx >= links.Transmitters.Count || Study.ReportRx >= links.Receivers.Count)
        {
            throw InputFiles.Error(
                path,
                $"there is no link from Tx {Study.ReportTx} to Rx {Study.ReportRx}: it has Tx 0 to "
                    + $"{links.Transmitters.Count - 1} and Rx 0 to {links.Receivers.Count - 1}."
            );
        }

        if (Study.FollowArray && links.Transmitters.Count > ArrayTrack.MostElements)
        {
            throw InputFiles.Error(path, $"report.follow_array follows at most {ArrayTrack.MostElements} Tx. Use fewer, or turn it off.");
        }
    }

    private string Fingerprint(Mesh mesh)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var hashes = files.Hashes;
        hash.AppendData(
            Encoding.UTF8.GetBytes(
                StudyWriter.Essence(Study, file => hashes[file]) + string.Concat(mesh.MaterialNames.Select(name => "\n" + name))
            )
        );
        foreach (var (a, b, c, material) in mesh.Triangles)
        {
            hash.AppendData(MemoryMarshal.AsBytes([a.X, a.Y, a.Z, b.X, b.Y, b.Z, c.X, c.Y, c.Z, material]));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
