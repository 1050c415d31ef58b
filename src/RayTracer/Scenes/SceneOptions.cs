namespace Hornscan.RayTracer;

/// <summary>How triangles become reflectors.</summary>
public sealed record SceneOptions
{
    /// <summary>Touching triangles that lie within this distance of one plane reflect as that plane.</summary>
    public double PlaneToleranceMetres { get; init; } = 0.001;

    /// <summary>Smaller facets block but do not reflect.</summary>
    public double MinReflectorAreaSquareMetres { get; init; } = 0.01;
}
