using System.CommandLine;
using Hornscan.Formats;
using Hornscan.Haed;
using Hornscan.Pipeline;
using Hornscan.Reports;

namespace Hornscan.Cli;

/// <summary>Takes a study through a job.</summary>
internal class StudyCommand : Subcommand
{
    private readonly Job job;
    private readonly Option<Shard> shard = CommonOptions.Parsed(
        "--shard",
        "I/N",
        "Works only part I of N, from 0. `hornscan merge` joins the parts.",
        "I/N with I from 0 to N − 1",
        Shard.Parse
    );

    public StudyCommand(Job job, CommonOptions common)
        : base(job.Name, job.Description)
    {
        this.job = job;
        Common = common;
        Add(Studies);
        AddAll([.. common.OfStudies, common.Tx, common.Rx, shard]);
    }

    protected CommonOptions Common { get; }

    protected Argument<string[]> Studies { get; } =
        new("STUDY")
        {
            Description = "A study file or a mesh.",
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
        };

    public override void Execute(Invocation call)
    {
        var names = call.Get(Studies);
        if (Array.Find(names, name => name.StartsWith("--", StringComparison.Ordinal) && !File.Exists(name)) is { } stray)
        {
            var nearest = Spelling.Nearest(stray, Options.Select(option => option.Name));
            throw new InvalidInputException($"There is no option {stray}. The nearest is {nearest}; see `hornscan {Name} --help`.");
        }

        var hasSpareCore = Environment.ProcessorCount > 1 && call.Get(Common.Threads) != 1;
        if (hasSpareCore)
        {
            _ = Task.Run(Rehearse, call.Cancellation);
        }

        var studies = Array.ConvertAll(names, name => Load(call, name));
        if (hasSpareCore && job != Job.Trace && studies[0].Written.Settings.Evaluation.Estimators.Contains(Estimator.HaedSic.Method()))
        {
            // Or every thread would wait for its many loops at the first link.
            _ = Task.Factory.StartNew(() => Rehearsal.Run(Estimator.HaedSic), TaskCreationOptions.LongRunning);
        }

        Common.Work(call, "Links", options => Run(studies, options with { Job = job, Shard = call.Get(shard) }, call.Cancellation));
    }

    protected virtual Study Load(Invocation call, string name) => Study.Load(name, Common.Settings(call));

    protected virtual IReadOnlyList<Passage> Run(Study[] studies, RunOptions options, CancellationToken cancellation) =>
        studies[0].Run(options, cancellation).Closing;

    // A spare core compiles what the run will need, while the study is read.
    private void Rehearse()
    {
        Rehearsal.Run(job == Job.Trace ? null : Estimator.HaedPlus);
        if (job != Job.Trace)
        {
            new Terminal(TextWriter.Null, TextWriter.Null, isQuiet: false).Print([new("", new(["name"], [["cell"]]))]);
        }
    }
}
