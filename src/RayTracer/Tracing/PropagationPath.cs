using Hornscan.DssSynth;

namespace Hornscan.RayTracer;

/// <summary>One path from a transmitter to a receiver.</summary>
public readonly record struct PropagationPath
{
    /// <summary>Its delay, gain and direction of arrival, which points from the receiver back along the path.</summary>
    public MultipathComponent Arrival { get; internal init; }

    /// <summary>Where it leaves the transmitter, counter-clockwise from +x.</summary>
    public Angle DepartureAzimuth => Arrival.DepartureAzimuth;

    /// <summary>Where it leaves the transmitter, up from the horizon.</summary>
    public Angle DepartureElevation => Arrival.DepartureElevation;

    /// <summary>Its number of reflections.</summary>
    public int Order => CountOf(InteractionKind.Reflection);

    /// <summary>Where it meets the scene, from the transmitter on. Each call works the points out, since few callers need them.</summary>
    public IReadOnlyList<Interaction> Interactions => Ends?.Locate(Contacts.Span) ?? [];

    /// <summary>The transmitter, each interaction, then the receiver.</summary>
    internal Vector3d[] Points => [Ends!.Transmitter, .. Interactions.Select(interaction => interaction.Point), Ends.Receiver];

    internal ReadOnlyMemory<Contact> Contacts { get; init; }

    internal LinkEnds? Ends { get; init; }

    /// <summary>Whether it is one of the many rays that stand for diffuse scattering, rather than a path to be found.</summary>
    internal bool IsDiffuse => Mechanism == InteractionKind.Scattering;

    /// <summary>Of its kinds, the last in <see cref="InteractionKind"/>, wherever on the path. The direct path has the first.</summary>
    internal InteractionKind Mechanism
    {
        get
        {
            var mechanism = InteractionKind.Reflection;
            foreach (var contact in Contacts.Span)
            {
                mechanism = contact.Kind > mechanism ? contact.Kind : mechanism;
            }

            return mechanism;
        }
    }

    internal int CountOf(InteractionKind kind)
    {
        var count = 0;
        foreach (var contact in Contacts.Span)
        {
            count += contact.Kind == kind ? 1 : 0;
        }

        return count;
    }

    /// <summary>Whether both join the same points by way of the same surfaces, with the same delay, gain and directions.</summary>
    public bool Equals(PropagationPath other) =>
        Arrival == other.Arrival
        && (Ends?.Transmitter, Ends?.Receiver) == (other.Ends?.Transmitter, other.Ends?.Receiver)
        && Contacts.Span.SequenceEqual(other.Contacts.Span);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Arrival, Contacts.Length);
}
