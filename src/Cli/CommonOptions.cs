using System.CommandLine;
using Hornscan.Formats;
using Hornscan.Pipeline;
using Hornscan.Reports;

namespace Hornscan.Cli;

/// <summary>The options that several commands share, and makers of options that check their values.</summary>
internal sealed class CommonOptions
{
    public Option<string> Out { get; } =
        new("--out", "-o") { Description = "The folder for the results. Without it, a new one under results/.", HelpName = "DIR" };

    public Option<string[]> Set { get; } =
        new("--set") { Description = "Overrules a key of the study, as in sounder.asi_deg=5. May repeat.", HelpName = "section.key=value" };

    public Option<string> Backend { get; } =
        Choice(
            "--backend",
            "auto (the default) takes a GPU that works and is faster, else the CPU. opencl takes any OpenCL device.",
            "auto",
            "cpu",
            "opencl"
        );

    public Option<string> Device { get; } =
        new("--device")
        {
            Description = "An OpenCL device by its number or name, numbers with commas, or all for every GPU.",
            HelpName = "DEVICE",
        };

    public Option<int?> Threads { get; } = Whole("--threads", "N", "Threads on the host. The default is one for each processor.", 1, 4096);

    public Option<bool> Force { get; } =
        new("--force")
        {
            Description =
                "Writes into a folder that holds something else. It deletes earlier results, and replaces files of the same names.",
        };

    public Option<bool> Quiet { get; } = new("--quiet", "-q") { Description = "Prints only warnings and errors.", Recursive = true };

    public Option<string> Paths { get; } =
        Choice("--paths", "How to save the paths. The default is csv, or none for compare.", "csv", "parquet", "none");

    public Option<bool> Rays { get; } =
        new("--rays") { Description = "Writes rays.glb: the room with the paths of the link that --tx and --rx choose." };

    public Option<int?> Tx { get; } = Whole("--tx", "I", "The Tx of the one link that is shown, counted from 0.", 0, int.MaxValue);

    public Option<int?> Rx { get; } = Whole("--rx", "J", "The Rx of that link.", 0, int.MaxValue);

    /// <summary>Those of every command that works a study's links, here or through Slurm.</summary>
    public Option[] OfStudies => [Out, Set, Backend, Device, Threads, Force, Paths, Rays];

    public static Option<string> Choice(string name, string description, params string[] words) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(words);

    /// <summary>An option whose text a function reads. It gives null for text that it cannot read.</summary>
    public static Option<T> Parsed<T>(string name, string helpName, string description, string expected, Func<string, T?> parse) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var value = parse(result.Tokens[0].Value);
                if (value is null)
                {
                    result.AddError($"{name} is '{result.Tokens[0].Value}', but must be {expected}.");
                }

                return value;
            },
        };

    public static Option<double?> Number(string name, string helpName, string description, double least, double most) =>
        Parsed<double?>(name, helpName, description, Invariant($"a number from {least} to {most}, with a decimal point"), text =>
            Numbers.TryParse(text, out var value) && value >= least && value <= most ? value : null
        );

    public static Option<int?> Whole(string name, string helpName, string description, int least, int most) =>
        Parsed<int?>(name, helpName, description, $"a whole number from {least} to {most}", text =>
            Numbers.TryParse(text, out var value) && double.IsInteger(value) && value >= least && value <= most ? (int)value : null
        );

    /// <summary>Finite numbers between separators, or null.</summary>
    public static double[]? NumberList(string text, char separator) =>
        Array.ConvertAll(text.Split(separator), part => Numbers.TryParse(part, out var value) ? value : double.NaN) is var values
        && values.All(double.IsFinite)
            ? values
            : null;

    /// <summary>The --set options, with --tx and --rx as the keys that they stand for.</summary>
    public List<string> Settings(Invocation call) =>
        [
            .. call.Get(Set) ?? [],
            .. new[]
            {
                call.Get(Tx) is { } tx ? $"report.tx={tx}" : null,
                call.Get(Rx) is { } rx ? $"report.rx={rx}" : null,
            }.OfType<string>(),
        ];

    public RunOptions RunOptions(Invocation call) =>
        new()
        {
            Folder = call.Get(Out),
            Force = call.Get(Force),
            Backend = Enum.Parse<Backend>(call.Get(Backend) ?? "auto", ignoreCase: true),
            Device = call.Get(Device),
            Threads = call.Get(Threads),
            Paths = call.Get(Paths) is { } format ? Enum.Parse<PathFormat>(format, ignoreCase: true) : null,
            WritesRays = call.Get(Rays),
            Note = call.Terminal.Note,
            Warning = call.Terminal.Warn,
            IsCommand = true,
            Clock = call.Clock,
        };

    /// <summary>Shows the progress of some work, and prints what it gives.</summary>
    public void Work(Invocation call, string steps, Func<RunOptions, IReadOnlyList<Passage>> work)
    {
        var options = RunOptions(call);
        call.Terminal.Print(call.Terminal.WithProgress(steps, progress => work(options with { Progress = progress })));
    }
}
