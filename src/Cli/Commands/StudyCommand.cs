using System.CommandLine;
using Hornscan.Evaluation;
using Hornscan.Formats;
using Hornscan.Reports;

namespace Hornscan.Cli;

/// <summary><c>run</c>, <c>trace</c> and <c>compare</c>.</summary>
internal sealed class StudyCommand : Subcommand
{
    private readonly Job job;
    private readonly CommonOptions common;
    private readonly Argument<string[]> studies = new("STUDY") { CustomParser = result => [.. result.Tokens.Select(token => token.Value)] };
    private readonly Option<Shard> shard = CommonOptions.Parsed(
        "--shard",
        "I/N",
        "Works only part I of N, from 0. `hornscan merge` joins the parts.",
        "I/N with I from 0 to N − 1",
        Shard.Parse
    );

    private readonly (Option<string> Option, string Key)[] lists =
    [
        (
            new("--hpbw") { Description = "Beamwidths in degrees, as in 5,10,20, in place of the study's horns.", HelpName = "LIST" },
            "compare.hpbw_deg"
        ),
        (new("--asi") { Description = "Scan steps in degrees, as in 2,5,10.", HelpName = "LIST" }, "compare.asi_deg"),
        (new("--bandwidth") { Description = "Bandwidths in GHz, as in 1,2,4.", HelpName = "LIST" }, "compare.bandwidth_ghz"),
    ];

    public StudyCommand(Job job, CommonOptions common)
        : base(
            job.ToString().ToLowerInvariant(),
            job switch
            {
                Job.Run => "Traces a room, simulates the scans, runs the estimators and reports their errors.",
                Job.Trace => "Traces a room and saves its paths.",
                _ => "Compares horns and scan steps in a room, and recommends one.",
            }
        )
    {
        (this.job, this.common) = (job, common);
        (studies.Description, studies.Arity) =
            job == Job.Run
                ? ("A study file or a mesh. Several give a report across the rooms too.", ArgumentArity.OneOrMore)
                : ("A study file or a mesh.", ArgumentArity.ExactlyOne);
        Add(studies);
        AddAll(job == Job.Compare ? [.. lists.Select(list => list.Option)] : []);
        AddAll([.. common.OfStudies, common.Tx, common.Rx, shard]);
    }

    public override void Execute(Invocation call)
    {
        var (names, paths) = (call.Get(studies), RunIdentity.PathFormatOf(call.Get(common.Paths), job));
        if (Array.Find(names, name => name.StartsWith("--", StringComparison.Ordinal) && !File.Exists(name)) is { } stray)
        {
            throw new InvalidInputException(
                $"There is no option {stray}. The nearest is "
                    + $"{Spelling.Nearest(stray, Options.Select(option => option.Name))}; see `hornscan "
                    + $"{Name} --help`."
            );
        }

        if (names.Length > 1 && call.Get(shard) is not null)
        {
            throw new InvalidInputException("--shard takes one study. Run each study's shards in a call of their own.");
        }

        var settings = common
            .Settings(call)
            .Concat(lists.Where(list => call.Get(list.Option) is not null).Select(list => $"{list.Key}={call.Get(list.Option)}"))
            .ToList();
        var runs = names
            .Select(name =>
            {
                var loader = new StudyLoader(name, settings);
                if (call.Get(lists[0].Option) is not null)
                {
                    loader.Study.Compare.Antennas.Clear();
                }

                var loaded = loader.Load(call.Cancellation);
                ResultFolder.ProtectStudy(names.Length == 1 ? call.Get(common.Out) : null, loaded);
                var identity = new RunIdentity(job, loaded.Fingerprint, paths != PathFormat.None, call.Get(shard));
                return (Loaded: loaded, Identity: identity, Run: new StudyRun(call, loaded, identity));
            })
            .ToList();
        string Prefix(LoadedStudy loaded) => runs.Count > 1 ? $"{loaded.Name}: " : "";

        runs.ForEach(run => call.Terminal.Notes(run.Loaded.Notes, Prefix(run.Loaded)));
        var inputs = runs.SelectMany(run => run.Loaded.Inputs.Keys).ToList();
        using var folder = runs is [var only]
            ? common.OpenFolder(
                call,
                only.Loaded.Name + (only.Identity.Shard is { } part ? $"-{part.FolderName}" : ""),
                only.Identity.ToString(),
                inputs
            )
            : common.OpenFolder(call, "rooms", $"rooms {string.Join(' ', runs.Select(run => run.Identity))}", inputs);
        using var machine = Backends.Open(call, common, job);
        var (subfolders, outcomes) = (ResultFolder.SubfolderNames(runs.Select(run => run.Loaded.Name)), new List<StudyOutcome?>());
        foreach (var ((loaded, identity, run), subfolder) in runs.Zip(subfolders))
        {
            using var own =
                runs.Count > 1 ? new ResultFolder(folder[subfolder], identity.ToString(), call.Get(common.Force), inputs) : null;
            outcomes.Add(run.Execute(own ?? folder, machine, paths, call.Get(common.Rays)));
            call.Terminal.Notes(loaded.Notes, Prefix(loaded));
        }

        if (outcomes is [null])
        {
            call.Terminal.Line($"Shard {call.Get(shard)} is saved in {folder.Root}. `hornscan merge` joins the shards.");
            return;
        }

        if (outcomes is [{ } outcome])
        {
            File.Delete(folder[ResultFolder.JournalName]);
            StudyRun.Print(call.Terminal, runs[0].Loaded, outcome);
        }
        else
        {
            // Each room's blocks are kept until here, so that an interrupted call does not work a finished room again.
            var rooms = subfolders.Zip(outcomes, (name, room) => (name, room!.Totals)).ToList();
            RoomsPage.Write(folder, rooms);
            folder.Commit();
            subfolders.ForEach(name => File.Delete(Path.Combine(folder[name], ResultFolder.JournalName)));
            call.Terminal.Table("Superposed: what a sounder would record.", ResultTables.Rooms(rooms));
        }

        call.Terminal.Line(job == Job.Trace ? $"Results: {folder.Root}" : $"Report: {folder["report.html"]}");
    }
}
