using System.Numerics;

namespace Hornscan.RayTracer;

/// <summary>A planar region that is large enough to reflect.</summary>
/// <param name="Plane">The plane that it reflects in.</param>
/// <param name="Aperture">A convex polygon around it, counter-clockwise about the normal.</param>
/// <param name="FirstFacet">Its first facet. Where facets overlap, the earlier one gives the material.</param>
/// <param name="FacetCount">How many facets follow from there.</param>
/// <param name="Area">In square metres.</param>
/// <param name="Roughness">How far its facets stand out of the plane.</param>
/// <param name="Solids">The closed solids that it bounds, each with whether the normal points out; empty if any of it is open.</param>
internal sealed record Reflector(
    Plane Plane,
    Vector3d[] Aperture,
    int FirstFacet,
    int FacetCount,
    double Area,
    double Roughness,
    (int Solid, bool FacesOut)[] Solids
)
{
    public Vector3[] FloatAperture { get; } = Array.ConvertAll(Aperture, corner => corner.ToFloats());
}
