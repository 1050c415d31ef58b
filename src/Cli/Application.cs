using System.CommandLine;
using System.Diagnostics;
using Hornscan.Pipeline;

namespace Hornscan.Cli;

/// <summary>What a command has to work with.</summary>
internal sealed record Invocation(ParseResult Arguments, Terminal Terminal, Stopwatch Clock, CancellationToken Cancellation)
{
    public T? Get<T>(Option<T> option) => Arguments.GetValue(option);

    public T Get<T>(Argument<T> argument) => Arguments.GetRequiredValue(argument);
}

/// <summary>A subcommand and what it does.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    public abstract void Execute(Invocation call);

    protected void AddAll(params ReadOnlySpan<Option> options)
    {
        foreach (var option in options)
        {
            Add(option);
        }
    }
}

/// <summary>Parses the command line, runs the command, and turns every failure into one message and an exit code.</summary>
internal static class Application
{
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static int Run(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation)
    {
        var (clock, common) = (Stopwatch.StartNew(), new CommonOptions());
        var root = new RootCommand(
            "Traces a room, simulates a rotating-horn channel sounder in it, and tells how well HAED and its baselines recover the paths."
        );
        foreach (var subcommand in Subcommands(common))
        {
            root.Add(subcommand);

            // Making the others would only delay the start.
            if (args is [var name, ..] && name == subcommand.Name)
            {
                break;
            }
        }

        root.Directives.Clear();
        root.Add(common.Quiet);
        foreach (var subcommand in root.Subcommands)
        {
            // A script may give these to every command. Where the work is short and always on the CPU, they change nothing.
            string[] shared = [common.Backend.Name, common.Device.Name, common.Threads.Name];
            shared
                .Except(subcommand.Options.Select(option => option.Name))
                .ToList()
                .ForEach(name => subcommand.Add(new Option<string>(name) { Hidden = true }));
            subcommand.SetAction(_ => 0);
        }

        var arguments = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (arguments.Errors.Count > 0 && arguments.Action is not System.CommandLine.Help.HelpAction)
        {
            var help = arguments.CommandResult.Command is Subcommand named ? $"hornscan {named.Name} --help" : "hornscan --help";
            new Terminal(output, error, isQuiet: false).Error(
                $"{arguments.Errors[0].Message.ReplaceLineEndings(" ").Replace("\t", "", StringComparison.Ordinal)} See `{help}`."
            );
            return BadInput;
        }

        return arguments.CommandResult.Command is Subcommand command && arguments.Action == command.Action
            ? Execute(command, new(arguments, new(output, error, arguments.GetValue(common.Quiet)), clock, cancellation))
            : arguments.Invoke(new() { Output = output, Error = error });
    }

    private static IEnumerable<Subcommand> Subcommands(CommonOptions common)
    {
        yield return new RunCommand(common);
        yield return new StudyCommand(Job.Trace, common);
        yield return new InspectCommand(common);
        yield return new InitCommand(common);
        yield return new CompareCommand(common);
        yield return new BoundsCommand(common);
        yield return new SynthCommand(common);
        yield return new EstimateCommand(common);
        yield return new MergeCommand(common);
        yield return new SubmitCommand(common);
        yield return new DevicesCommand(common);
    }

    private static int Execute(Subcommand command, Invocation call)
    {
        try
        {
            command.Execute(call);
            return 0;
        }
        catch (Exception caught)
        {
            var failure = caught is AggregateException several ? several.Flatten().InnerExceptions[0] : caught;
            var resume = command is StudyCommand ? " The same command resumes from the blocks that were saved." : "";
            var (code, message) = failure switch
            {
                InvalidInputException => (BadInput, failure.Message),
                OperationCanceledException => (Interrupted, $"Interrupted.{resume}"),
                IOException or UnauthorizedAccessException => (Failed, $"{failure.Message.TrimEnd('.')}.{resume}"),

                // This is how the runtime reports a limit on the size of files.
                ArgumentOutOfRangeException when failure.TargetSite?.DeclaringType == typeof(RandomAccess) => (
                    Failed,
                    $"A file has reached the size limit of this system.{resume}"
                ),
                _ when Failures.IsOfTheSystem(failure) => (Failed, $"{failure.Message.TrimEnd('.')}."),
                OutOfMemoryException => (Failed, $"Out of memory. Use fewer --threads, or a lower trace.max_order.{resume}"),
                _ => (
                    Failed,
                    $"A fault in Hornscan, which is worth reporting: {failure.GetType().Name} in "
                        + $"{failure.TargetSite?.DeclaringType?.Name}.{failure.TargetSite?.Name}: {failure.Message}"
                ),
            };
            call.Terminal.Error(message);
            return code;
        }
    }
}
