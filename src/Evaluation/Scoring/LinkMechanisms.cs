using Hornscan.Haed;
using Hornscan.RayTracer;

namespace Hornscan.Evaluation;

/// <summary>How a link's power arrives, in a study whose paths do more than reflect.</summary>
/// <param name="Shares">Of all its power, for each of <see cref="Names"/>; zeros if it has none.</param>
/// <param name="DiffuseRays">How many it has.</param>
/// <param name="WithDiffuse">The statistics of its true paths within the dynamic range, and all those rays.</param>
internal sealed record LinkMechanisms(double[] Shares, int DiffuseRays, Statistics WithDiffuse)
{
    /// <summary>The direct path, then each <see cref="InteractionKind"/>. A path of several counts for the last in this list.</summary>
    public static readonly string[] Names = ["direct", "reflection", "transmission", "diffraction", "scattering"];

    /// <summary>Null for a study that only reflects.</summary>
    public static LinkMechanisms? Of(PropagationPath[] paths, Experiment experiment, Func<LinkTruth> truthOf)
    {
        if (!experiment.Study.TraceOptions.GoesBeyondReflection)
        {
            return null;
        }

        var powers = new double[Names.Length];
        foreach (ref readonly var path in paths.AsSpan())
        {
            powers[path.Contacts.IsEmpty ? 0 : 1 + (int)path.Mechanism] += path.Arrival.Power;
        }

        var truth = experiment.ScoresEachPath ? truthOf() : null;
        var channel = truth is null ? null : ChannelStatistics.Of([.. truth.InRange, .. truth.Diffuse], experiment.Grid);
        var whole = powers.Sum();
        var shares = whole > 0 ? Array.ConvertAll(powers, power => power / whole) : powers;
        return new(shares, paths.Count(path => path.IsDiffuse), Statistics.Of(channel));
    }
}
