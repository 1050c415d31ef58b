using System.CommandLine;
using Hornscan.Evaluation;
using Hornscan.Formats;
using Hornscan.Reports;

namespace Hornscan.Cli;

internal sealed class SynthCommand : Subcommand
{
    private readonly CommonOptions common;
    private readonly Argument<string> study = new("STUDY") { Description = "A study file or a mesh." };
    private readonly Option<string> format = CommonOptions.Choice(
        "--format",
        "One scan.csv (the default), or a Touchstone file for each direction.",
        "csv",
        "touchstone"
    );

    public SynthCommand(CommonOptions common)
        : base("synth", "Writes one link's simulated scan, in a form that estimate reads.")
    {
        this.common = common;
        Add(study);
        AddAll(common.Tx, common.Rx, format, common.Out, common.Set, common.Force);
    }

    /// <summary>The link that --tx and --rx choose in a study.</summary>
    public static (LoadedStudy Loaded, LinkView Link) LoadLink(Invocation call, CommonOptions common, string path)
    {
        var loaded = new StudyLoader(path, common.Settings(call)).Load(call.Cancellation);
        var (tx, rx) = (loaded.Study.ReportTx, loaded.Study.ReportRx);
        call.Terminal.Notes(loaded.Notes);
        return loaded.Links.IsCoincident(loaded.Links.IndexOf(tx, rx))
            ? throw new InvalidInputException(
                $"{path}: Tx {tx} and Rx {rx} coincide, so their link has no scan. Choose another with --tx and --rx."
            )
            : (loaded, new(new(loaded.Study, loaded.Room.Scene, loaded.Links, Job.Run), tx, rx, call.Cancellation));
    }

    public override void Execute(Invocation call)
    {
        var (loaded, link) = LoadLink(call, common, call.Get(study));
        var isCsv = call.Get(format) != "touchstone";
        using var folder = common.OpenFolder(
            call,
            $"{loaded.Name}-tx{link.Tx}-rx{link.Rx}",
            $"synth {loaded.Fingerprint} {link.Tx} {link.Rx} {isCsv}",
            loaded.Inputs.Keys
        );
        (isCsv ? (Action<ResultFolder, DssSynth.Scan>)ScanExport.WriteCsv : ScanExport.WriteTouchstone)(folder, link.Scan);
        folder.Commit();
        if (link.Truth.Paths.Count(path => path.DelaySeconds > link.Scan.Sweep.UnambiguousDelaySeconds) is > 0 and var aliased)
        {
            call.Terminal.Warn(
                $"{aliased} path(s) arrive too late for the sweep, and alias to earlier "
                    + $"delays. Raise sounder.points or lower the bandwidth."
            );
        }

        call.Terminal.Line(
            $"Tx {link.Tx} to Rx {link.Rx}: {Show.Count(link.Paths.Length, "path")}, in "
                + $"{link.Scan.Directions.Count} directions of {link.Scan.Sweep.Points} points."
        );
        call.Terminal.Line($"Scan: {(isCsv ? folder["scan.csv"] : folder.Root)}");
    }
}
