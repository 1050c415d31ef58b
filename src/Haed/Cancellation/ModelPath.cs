using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hornscan.Haed;

/// <summary>A path's complex value at the centre of the band, in one direction that sees it.</summary>
internal readonly record struct Footprint(int Direction, Complex Value);

/// <summary>Reads a path's footprints in ascending directions, in one pass.</summary>
internal ref struct FootprintReader(ModelPath path)
{
    private ReadOnlySpan<Footprint> rest = CollectionsMarshal.AsSpan(path.Footprints);

    /// <summary>0 in a direction that does not see the path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex ValueIn(int direction)
    {
        while (rest.Length > 0 && rest[0].Direction < direction)
        {
            rest = rest[1..];
        }

        return rest.Length > 0 && rest[0].Direction == direction ? rest[0].Value : default;
    }
}

/// <summary>A path as a cancelling estimator models it.</summary>
internal sealed class ModelPath
{
    /// <summary>The delay, in bins.</summary>
    public double Bin { get; set; }

    public Heading Arrival { get; set; }

    public Heading Departure { get; set; }

    /// <summary>ln of the amplitude between isotropic antennas.</summary>
    public double LogAmplitude
    {
        get;
        set => (field, Power) = (value, Math.Exp(2 * value));
    }

    /// <summary>By direction.</summary>
    public List<Footprint> Footprints { get; } = [];

    /// <summary>What the horn adds to them that the model does not know.</summary>
    public Strays Strays { get; } = new();

    /// <summary>The path outside the scanned sector of which it is only the trace, if it seems to be one.</summary>
    public Bearing? Source { get; set; }

    /// <summary>The energy that only it explained at its last fit: neither its neighbours nor any strays could.</summary>
    public double Evidence { get; set; }

    /// <summary>How many paths had been added when it was last fitted.</summary>
    public int FittedAt { get; set; }

    /// <summary>The power in its strongest direction.</summary>
    public double PeakPower { get; set; }

    public double Power { get; private set; } = 1;

    public Footprint Strongest
    {
        get
        {
            Footprint strongest = default;
            foreach (var footprint in CollectionsMarshal.AsSpan(Footprints))
            {
                strongest = Sighting.Norm(footprint.Value) > Sighting.Norm(strongest.Value) ? footprint : strongest;
            }

            return strongest;
        }
    }

    /// <summary>Its headings, for distances.</summary>
    public Bearing Place => new(Arrival, Departure, 0);

    /// <summary>0 in a direction that does not see it.</summary>
    public Complex ValueIn(int direction) => new FootprintReader(this).ValueIn(direction);

    /// <summary>Moves the delay by turns of K bins to lie near another. Each turns the band centre's phase by π(K − 1).</summary>
    public void Unwrap(double reference, int bins)
    {
        var turns = Math.Round((reference - Bin) / bins);
        Bin += turns * bins;
        for (var i = 0; turns * (bins - 1) % 2 != 0 && i < Footprints.Count; i++)
        {
            Footprints[i] = Footprints[i] with { Value = -Footprints[i].Value };
        }

        Strays.Unwrap(reference, bins);
    }

    /// <summary>All that a fit changes.</summary>
    public void CopyFrom(ModelPath other)
    {
        Bin = other.Bin;
        (Arrival, Departure) = (other.Arrival, other.Departure);
        LogAmplitude = other.LogAmplitude;
        FittedAt = other.FittedAt;
        Evidence = other.Evidence;
        PeakPower = other.PeakPower;
        Footprints.Clear();
        Footprints.AddRange(other.Footprints);
    }
}
