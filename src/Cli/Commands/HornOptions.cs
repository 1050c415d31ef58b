using System.CommandLine;
using Hornscan.Evaluation;
using Hornscan.Formats;

namespace Hornscan.Cli;

/// <summary>The options that describe the horn at one end of a measured scan.</summary>
/// <param name="prefix">What their names start with.</param>
/// <param name="horn">Its name in their help.</param>
internal sealed class HornOptions(string prefix, string horn)
{
    private readonly Option<double?> beamwidth = CommonOptions.Number(
        $"{prefix}hpbw",
        "DEG",
        $"The {horn}'s half-power beamwidth in azimuth.",
        0.1,
        180
    );
    private readonly Option<double?> height = CommonOptions.Number(
        $"{prefix}elevation-hpbw",
        "DEG",
        $"The {horn}'s beamwidth in elevation. The default is a round beam.",
        0.1,
        180
    );
    private readonly Option<double?> gain = CommonOptions.Number($"{prefix}gain", "DBI", $"The {horn}'s gain at its peak.", -100, 100);
    private readonly Option<string> pattern = new($"{prefix}pattern")
    {
        Description = $"The {horn}'s pattern: a table, arrays, MSI, or a far field from HFSS, CST or FEKO.",
        HelpName = "FILE",
    };
    private readonly Option<string> cut = CommonOptions.Choice(
        $"{prefix}pattern-cut",
        "The plane of a 3-D pattern that it turns in, or sphere for all of it.",
        FarField.Cuts
    );
    private readonly Option<string> columns = new($"{prefix}pattern-columns")
    {
        Description = "What each column or array of that file holds, such as angle_deg,_,gain_db.",
        HelpName = "NAMES",
    };

    public Option[] All => [beamwidth, height, gain, pattern, cut, columns];

    public HornSettings Read(Invocation call) =>
        new()
        {
            HpbwDeg = call.Get(beamwidth),
            ElevationHpbwDeg = call.Get(height),
            GainDbi = call.Get(gain),
            PatternFile = call.Get(pattern),
            PatternCut = call.Get(cut),
            PatternColumns = call.Get(columns),
        };
}
