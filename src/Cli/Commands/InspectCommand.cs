using System.CommandLine;
using Hornscan.Formats;
using Hornscan.Reports;

namespace Hornscan.Cli;

internal sealed class InspectCommand : Subcommand
{
    private readonly CommonOptions common;
    private readonly Argument<string> input = new("MESH") { Description = "A mesh or a study file." };
    private readonly Option<bool> asJson = new("--json") { Description = "Prints JSON." };

    public InspectCommand(CommonOptions common)
        : base("inspect", "Shows what was imported from a mesh or a study, and what was assumed.")
    {
        this.common = common;
        Add(input);
        AddAll(asJson, common.Set);
    }

    public override void Execute(Invocation call)
    {
        var loader = new StudyLoader(call.Get(input), common.Settings(call));
        var loaded = MeshFile.IsMesh(call.Get(input)) ? null : loader.Load(call.Cancellation);
        var (room, terminal) = (loaded?.Room ?? loader.LoadRoom(), call.Terminal);
        if (call.Get(asJson))
        {
            terminal.Answer(Summaries.OfRoom(loader.Study, room, loader.Notes, loaded?.Links));
            return;
        }

        terminal.Line(ResultTables.Describe(loader.Study, room));
        terminal.Line($"In metres with Z up, it spans {room.Scene.Mesh.Bounds.Min} to {room.Scene.Mesh.Bounds.Max}.");
        if (loaded?.Links is { } links)
        {
            terminal.Line(
                $"{links.Transmitters.Count} Tx and {links.Receivers.Count} Rx make "
                    + $"{Show.Count(links.Count, "link")}, to be traced to order {loader.Study.MaxOrder}."
            );
        }

        terminal.Table("Materials:", ResultTables.Materials(room));
        terminal.Notes(loader.Notes);
    }
}
