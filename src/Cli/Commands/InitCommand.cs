using System.CommandLine;
using Hornscan.Formats;
using Hornscan.Reports;

namespace Hornscan.Cli;

internal sealed class InitCommand : Subcommand
{
    private readonly CommonOptions common;
    private readonly Argument<string> mesh = new("MESH") { Description = "The room." };
    private readonly Option<string> target = new("--out", "-o")
    {
        Description = "The study's file, or a folder for study.toml. Without it, the mesh's name with .toml.",
        HelpName = "FILE",
    };
    private readonly Option<bool> force = new("--force") { Description = "Replaces a study that is already there." };

    public InitCommand(CommonOptions common)
        : base("init", "Writes a commented study for a mesh, with antennas placed in its free space.")
    {
        this.common = common;
        Add(mesh);
        AddAll(target, common.Set, force);
    }

    public override void Execute(Invocation call)
    {
        var path = call.Get(target) ?? Path.GetFileNameWithoutExtension(call.Get(mesh)) + ".toml";
        path = path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? path : Path.Combine(path, "study.toml");
        if (!MeshFile.IsMesh(call.Get(mesh)) || (Path.Exists(path) && !call.Get(force)))
        {
            throw new InvalidInputException(
                MeshFile.IsMesh(call.Get(mesh))
                    ? $"{path} is already there. Choose another --out, or give --force to replace it."
                    : $"{call.Get(mesh)} is not a mesh that can be read. Give a glTF, GLB, OBJ, STL, PLY or Sionna XML file."
            );
        }

        var loaded = new StudyLoader(call.Get(mesh), common.Settings(call)).Load(call.Cancellation);
        var folder = ResultFolder.MakeDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var text = StudyWriter.Write(
            loaded.Study,
            file => Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/'),
            loaded.Room
        );
        File.WriteAllText(path + ".partial", text);
        File.Move(path + ".partial", path, overwrite: true);
        call.Terminal.Notes(loaded.Notes);
        call.Terminal.Line($"Wrote {path}. Edit it, then give it to `hornscan run`.");
    }
}
