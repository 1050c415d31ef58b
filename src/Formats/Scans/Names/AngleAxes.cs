namespace Hornscan.Formats;

/// <summary>The angles that a scan can vary, from the slowest to the fastest in the files that synth writes.</summary>
internal enum AngleAxis
{
    TxElevation,
    TxAzimuth,
    Elevation,
    Azimuth,
}

/// <summary>How files, options and messages name a scan's angles.</summary>
internal static class AngleAxes
{
    public static readonly AngleAxis[] All = Enum.GetValues<AngleAxis>();

    private static readonly string[] Names = ["tx_el", "tx_angle", "el", "angle"];
    private static readonly string[] Nouns = ["Tx elevation", "Tx azimuth", "elevation", "azimuth"];

    /// <summary>As --axes has it. With _deg, it is the plainest name of a column or a vector.</summary>
    public static string Name(this AngleAxis axis) => Names[(int)axis];

    public static string Noun(this AngleAxis axis) => Nouns[(int)axis];

    public static bool IsTilt(this AngleAxis axis) => axis is AngleAxis.Elevation or AngleAxis.TxElevation;

    /// <summary>The angle that a column, a vector or a part of a file's name holds, if any. One that names no end is the Rx's.</summary>
    public static AngleAxis? Of(Heading heading)
    {
        var isTx = NamesTx(heading) && !NamesRx(heading);
        if (ValueColumns.IsValue(heading) || (isTx && heading.Has("pol", "polarization", "polarisation", "roll")))
        {
            return null;
        }

        if (heading.IsElevation || heading.Has("elevs", "tilts", "eoa", "eod", "rxel", "txel", "elrx", "eltx"))
        {
            return isTx ? AngleAxis.TxElevation : AngleAxis.Elevation;
        }

        var namesTurntable =
            heading.Has("position", "pos", "turntable", "rotation", "rotator", "pan", "bearing", "heading", "rx")
            || heading.Words is ["tx", _];
        var isAzimuth = heading.IsAzimuth || heading.Has("aod", "rxaz", "txaz", "azrx", "aztx", "rxangle", "txangle");
        if (isAzimuth || (namesTurntable && heading.Degrees is not null))
        {
            return isTx ? AngleAxis.TxAzimuth : AngleAxis.Azimuth;
        }

        return null;
    }

    /// <summary>Whether it labels the places of a campaign. With a unit, a position is a turntable's.</summary>
    public static bool IsPosition(this Heading heading) =>
        heading.Has("position", "positions", "pos", "location", "locations", "link") && Of(heading) is null && heading.Metres is null;

    public static bool NamesTx(Heading heading) =>
        heading.Has("tx", "transmit", "transmitter", "departure", "aod", "eod", "txaz", "txel", "aztx", "eltx", "txangle");

    public static bool NamesRx(Heading heading) =>
        heading.Has("rx", "receive", "receiver", "arrival", "aoa", "eoa", "rxaz", "rxel", "azrx", "elrx", "rxangle");

    public static double[] ToDegrees(
        this AngleAxis axis,
        double[] values,
        Heading heading,
        string path,
        ScanFileOptions options,
        Notes notes
    )
    {
        // An angle that is fixed, only picks a cut or is overruled is a label. Its unit changes no result.
        if (axis == AngleAxis.Azimuth ? options.Angles is not null : options.Cut(axis) is not null || values.All(one => one == values[0]))
        {
            return Array.ConvertAll(values, value => value * (heading.Degrees ?? 1));
        }

        if (AngleEvidence.Doubt(values, heading) is { } doubt)
        {
            var remedy = axis == AngleAxis.Azimuth ? AngleEvidence.Remedy(values.Distinct().Count()) : "";
            var problem = $"the numbers of '{heading.Text}' {doubt}. If they are degrees, call it {axis.Name()}_deg.";
            throw InputFiles.Error(path, $"{problem} {remedy}");
        }

        return AxisUnits.ToDegrees(values, heading, path, notes, axis.Name());
    }
}
