using System.Runtime.CompilerServices;
using Hornscan.RayTracer;

namespace Hornscan.Reports;

internal enum PathFormat
{
    Csv,
    Parquet,
    None,
}

/// <summary>Writes every path, link by link.</summary>
internal abstract class PathTable(Scene scene) : IDisposable
{
    protected static readonly string[] Columns =
    [
        "tx",
        "rx",
        "order",
        "delay_ns",
        "gain_db",
        "phase_deg",
        "aoa_az_deg",
        "aoa_el_deg",
        "aod_az_deg",
        "aod_el_deg",
        "interactions",
        "transmissions",
        "diffractions",
        "scatterings",
    ];

    /// <summary>What the last columns count.</summary>
    protected static readonly InteractionKind[] CountedKinds =
    [
        InteractionKind.Transmission,
        InteractionKind.Diffraction,
        InteractionKind.Scattering,
    ];

    // By kind, then by a contact's index.
    private readonly string?[]?[] names = new string?[1 + CountedKinds.Length][];

    public static PathTable? Create(PathFormat format, IResultFiles folder, Scene scene) =>
        format switch
        {
            PathFormat.Csv => new PathsCsv(scene, folder.Create(FileName(format))),
            PathFormat.Parquet => new PathsParquet(scene, folder.Create(FileName(format))),
            _ => null,
        };

    public static string FileName(PathFormat format) => format == PathFormat.Parquet ? "paths.parquet" : "paths.csv";

    public abstract void Add(int tx, int rx, PropagationPath[] paths);

    /// <summary>Writes what is still held back.</summary>
    public abstract void Finish();

    public abstract void Dispose();

    /// <summary>The seven numbers from delay_ns on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static void Measure(in PropagationPath path, Span<double> values)
    {
        var arrival = path.Arrival;
        (values[0], values[1], values[2]) = (
            arrival.DelaySeconds * 1e9,
            arrival.Gain.Value,
            double.RadiansToDegrees(arrival.Amplitude.Phase)
        );
        (values[3], values[4], values[5], values[6]) = (
            arrival.Azimuth.Degrees,
            arrival.Elevation.Degrees,
            path.DepartureAzimuth.Degrees,
            path.DepartureElevation.Degrees
        );
    }

    /// <summary>Such as "2:brick" or "T5:glass". It holds no text from the mesh, and so needs no quoting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected string Interaction(Contact contact) => names[(int)contact.Kind]?[contact.Index] ?? Name(contact);

    private string Name(Contact contact)
    {
        var (mark, count) = contact.Kind switch
        {
            InteractionKind.Reflection => ("", scene.Facets.Length),
            InteractionKind.Transmission => ("T", scene.Facets.Length),
            InteractionKind.Diffraction => ("D", scene.Edges.All.Length),
            _ => ("S", scene.Tiles.All.Length),
        };
        var (number, material) = scene.PlaceOf(contact);
        var ofKind = names[(int)contact.Kind] ??= new string[count];
        return ofKind[contact.Index] = Invariant($"{mark}{number}:{scene.Materials[material].Name}");
    }
}
