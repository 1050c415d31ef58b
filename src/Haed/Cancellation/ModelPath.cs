using System.Numerics;

namespace Hornscan.Haed;

/// <summary>A path as a cancelling estimator models it.</summary>
internal sealed class ModelPath(int directions)
{
    /// <summary>The delay, in bins.</summary>
    public double Bin { get; set; }

    public double Azimuth { get; set; }

    /// <summary>ln of the amplitude between isotropic antennas.</summary>
    public double LogAmplitude { get; set; }

    /// <summary>Its complex value at the centre of the band in each direction; 0 in those that do not see it.</summary>
    public Complex[] Values { get; } = new Complex[directions];

    /// <summary>How many paths had been added when it was last fitted.</summary>
    public int FittedAt { get; set; }

    /// <summary>The power in its strongest direction.</summary>
    public double PeakPower { get; set; }

    public double Power => Math.Exp(2 * LogAmplitude);

    public void CopyFrom(ModelPath other)
    {
        (Bin, Azimuth, LogAmplitude, FittedAt, PeakPower) = (other.Bin, other.Azimuth, other.LogAmplitude, other.FittedAt, other.PeakPower);
        other.Values.CopyTo(Values, 0);
    }
}
