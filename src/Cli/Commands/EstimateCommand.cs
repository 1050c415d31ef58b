using System.CommandLine;
using Hornscan.DssSynth;
using Hornscan.Haed;
using Hornscan.Pipeline;

namespace Hornscan.Cli;

internal sealed class EstimateCommand : Subcommand
{
    private readonly CommonOptions common;
    private readonly ScanOptions reading = new();
    private readonly Argument<string> input = new("SCAN")
    {
        Description = "A folder of sweeps, a table, an Excel, MAT, HDF5 or NumPy file, or a folder of such positions.",
    };
    private readonly HornOptions horn = new("--", "Rx horn");
    private readonly HornOptions txHorn = new("--tx-", "Tx horn");
    private readonly Option<string[]> estimators = EstimatorOption("May repeat. The default is the best that the data allow.");
    private readonly Option<string> window = CommonOptions.Choice(
        "--window",
        "The window on each sweep, before it is taken to delay. The default is none.",
        [.. DelayWindowTaps.Names, "blackman-harris"]
    );
    private readonly Option<double?> range = CommonOptions.Number(
        "--dynamic-range",
        "DB",
        "Leaves out components further below the strongest. The default is 30.",
        1,
        120
    );
    private readonly Option<double?> margin = CommonOptions.Number(
        "--noise-margin",
        "DB",
        "Raises the noise thresholds, at which 0.2% of pure-noise scans give a component.",
        -6,
        100
    );
    private readonly Option<string> study = new("--study")
    {
        Description = "Lays the scan over the traced paths of a link. The study also gives the horn, window and range.",
        HelpName = "STUDY",
    };
    private readonly Option<string> positions = new("--positions")
    {
        Description = "A table of position,distance_m and optionally los. Fits the campaign's path loss and spreads, into campaign.csv.",
        HelpName = "FILE",
    };

    public EstimateCommand(CommonOptions common)
        : base("estimate", "Finds the multipath components of measured scans, and fits a campaign's path loss and spreads.")
    {
        this.common = common;
        Add(input);
        AddAll([
            .. horn.All,
            .. txHorn.All,
            estimators,
            window,
            range,
            margin,
            .. reading.All,
            positions,
            study,
            common.Tx,
            common.Rx,
            common.Set,
            common.Out,
            common.Force,
        ]);
    }

    public static Option<string[]> EstimatorOption(string description) =>
        new Option<string[]>("--estimator") { Description = description }.AcceptOnlyFromAmong(EstimatorMethods.Names);

    public static List<EstimatorMethod> Chosen(string[]? names) =>
        [.. (names ?? []).Distinct().Select(EstimatorMethods.Named)];

    public override void Execute(Invocation call)
    {
        var settings = common.Settings(call);
        if (call.Get(study) is null && settings.Count > 0)
        {
            throw new InvalidInputException("--tx, --rx and --set choose a link of a study. Give --study too.");
        }

        var request = new EstimateRequest(call.Get(input), [.. Given(call)])
        {
            Reading = reading.Read(call),
            Horn = horn.Read(call),
            TxHorn = txHorn.Read(call),
            Estimators = Chosen(call.Get(estimators)),
            Window = call.Get(window) is { } name ? (DelayWindow)Array.IndexOf(DelayWindowTaps.Names, name.Replace('-', '_')) : null,
            DynamicRangeDb = call.Get(range),
            NoiseMarginDb = call.Get(margin) ?? 0,
            PositionsFile = call.Get(positions),
            Study = call.Get(study) is { } path ? Study.Load(path, settings) : null,
        };
        common.Work(call, "Positions", options => new ScanEstimation(request, options, call.Cancellation).Run());
    }

    private IEnumerable<string> Given(Invocation call) =>
        from option in Options
        where option != common.Out && option != common.Force
        let result = call.Arguments.GetResult(option)
        where result is { Implicit: false }
        select $"{option.Name} {string.Join(' ', result.Tokens)}";
}
