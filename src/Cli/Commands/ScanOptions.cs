using System.CommandLine;
using Hornscan.DssSynth;
using Hornscan.Formats;

namespace Hornscan.Cli;

/// <summary>The options that say how to read and calibrate a measured scan.</summary>
internal sealed class ScanOptions
{
    private readonly Option<double[]> angles = CommonOptions.Parsed(
        "--angles",
        "LIST",
        "The directions in degrees, as FIRST:STEP:LAST or with commas, in the order of the rows or the files' names.",
        "FIRST:STEP:LAST or a list such as 0,10,20",
        ParseAngles
    );

    private readonly Option<bool> clockwise = new("--clockwise")
    {
        Description = "The turntables count clockwise. Results are always counter-clockwise.",
    };
    private readonly Option<double?> elevation = CommonOptions.Number(
        "--elevation",
        "DEG",
        "Takes only this tilt of the Rx horn. The default is all of them.",
        -180,
        180
    );
    private readonly Option<double?> txAngle = CommonOptions.Number("--tx-angle", "DEG", "Takes only this azimuth of the Tx.", -1080, 1080);
    private readonly Option<double?> txElevation = CommonOptions.Number(
        "--tx-elevation",
        "DEG",
        "Takes only this tilt of the Tx.",
        -180,
        180
    );
    private readonly Option<string> axes = new("--axes")
    {
        Description = "An array's dimensions in order, with commas: angle, el, tx_angle, tx_el, position, and frequency or delay.",
        HelpName = "LIST",
    };
    private readonly Option<string> columns = new("--columns")
    {
        Description = "A table's columns in order, in place of its header, as in frequency_ghz,_,mag_db,phase_deg. _ skips one.",
        HelpName = "LIST",
    };
    private readonly Option<string> files = new("--files")
    {
        Description = "The paths to read inside the folder, as in 'pos{position}/rx_{angle}/*.csv'; also {el}, {tx_angle} and {tx_el}.",
        HelpName = "TEMPLATE",
    };
    private readonly Option<string> parameter = new("--parameter")
    {
        Description = "The S-parameter to read. The default is S21.",
        HelpName = "Sij",
    };
    private readonly Option<string> variable = new("--variable")
    {
        Description = "The array to take from a MAT, HDF5 or .npz file, or the sheet of a workbook.",
        HelpName = "NAME",
    };
    private readonly Option<string> values = CommonOptions.Choice(
        "--values",
        "What an array or a column holds, where its name does not say: sweeps, impulse responses or levels.",
        "frequency",
        "impulse",
        "power",
        "magnitude",
        "db"
    );
    private readonly Option<string> directions = CommonOptions.Choice(
        "--directions",
        "Which way the directions run in a square matrix.",
        "rows",
        "columns"
    );
    private readonly Option<double[]> band = CommonOptions.Parsed(
        "--band",
        "FIRST:LAST",
        "The first and last frequency in GHz, where the file has none.",
        "two frequencies in GHz, as in 36.5:38.5",
        text => CommonOptions.NumberList(text, ':') is [>= 0 and < 1e4, >= 0 and < 1e4] ends && ends[0] != ends[1] ? ends : null
    );

    private readonly Option<double?> delayStep = CommonOptions.Number(
        "--delay-step",
        "NS",
        "The step in delay, where the file has none.",
        1e-6,
        1e6
    );
    private readonly Option<string> calibration = new("--calibration")
    {
        Description = "A back-to-back sweep, in any format of a sweep, by which every sweep is divided.",
        HelpName = "FILE",
    };
    private readonly Option<double?> gainOffset = CommonOptions.Number(
        "--gain-offset",
        "DB",
        "The system's own gain, which is subtracted from every gain.",
        -200,
        200
    );
    private readonly Option<double?> delayOffset = CommonOptions.Number(
        "--delay-offset",
        "NS",
        "The system's own delay, which is subtracted from every delay.",
        -1e6,
        1e6
    );

    public Option[] All =>
        [
            angles,
            clockwise,
            elevation,
            txAngle,
            txElevation,
            parameter,
            variable,
            values,
            columns,
            files,
            axes,
            directions,
            band,
            delayStep,
            calibration,
            gainOffset,
            delayOffset,
        ];

    public ScanFileOptions Read(Invocation call) =>
        new()
        {
            Angles = call.Get(angles) is { Length: > 0 } given ? Array.ConvertAll(given, Angle.FromDegrees) : null,
            Clockwise = call.Get(clockwise),
            Elevation = call.Get(elevation) is { } cut ? Angle.FromDegrees(cut) : null,
            TxAzimuth = call.Get(txAngle) is { } txCut ? Angle.FromDegrees(txCut) : null,
            TxElevation = call.Get(txElevation) is { } txTilt ? Angle.FromDegrees(txTilt) : null,
            Axes = call.Get(axes)?.Split(',', StringSplitOptions.TrimEntries),
            Columns = call.Get(columns)?.Split(',', StringSplitOptions.TrimEntries),
            Files = call.Get(files),
            Parameter = call.Get(parameter) ?? "S21",
            Variable = call.Get(variable),
            Values = call.Get(values) is { } kind ? Enum.Parse<ScanValues>(kind, ignoreCase: true) : null,
            RowsAreDirections = call.Get(directions) is { } way ? way == "rows" : null,
            Band = call.Get(band) is [var first, var last] ? (first * 1e9, last * 1e9) : null,
            DelayStepSeconds = call.Get(delayStep) * 1e-9,
            CalibrationFile = call.Get(calibration),
            GainOffset = new(call.Get(gainOffset) ?? 0),
            DelayOffsetSeconds = call.Get(delayOffset) * 1e-9 ?? 0,
        };

    private static double[]? ParseAngles(string text) =>
        CommonOptions.NumberList(text, ':') is [var first, var step, var last]
            ? Math.Floor(((last - first) / step) + 1e-9) is >= 1 and <= Scan.MaxDirections and var steps
                ? [.. Enumerable.Range(0, (int)steps + 1).Select(i => first + (i * step))]
                : null
            : CommonOptions.NumberList(text, ',');
}
