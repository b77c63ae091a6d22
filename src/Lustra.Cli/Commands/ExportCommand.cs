using Lustra.Export;
using Lustra.Materials;
using Lustra.SphereSets;

namespace Lustra.Cli.Commands;

internal static class ExportCommand
{
    private enum Target
    {
        Glsl,
    }

    public static Command Create(Terminal terminal)
    {
        Argument<string> material = new("MATERIAL") { Description = $"{Flags.MaterialHelp}. Any but a sphere set is baked first" };
        Option<Target?> target = Flags.Choice<Target>("--target", "What to export for");
        target.Required = true;
        Option<string> output = Flags.Output("A new or empty folder, or that of an earlier export");
        Option<int?> threads = Flags.Threads();
        var command = new Command("export", "Write a sphere set with the shader that reads it") { material, target, output, threads };
        var azimuth = new AzimuthFlag(command, terminal);
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(output);
            ExportFolder.CheckUsable(folder);
            SphereSet set = azimuth.AsSet(parsed, Material.Load(parsed.GetRequiredValue(material)), parsed.GetValue(threads) ?? 0);
            GlslExport.Create(set).Write(folder);
            terminal.Print($"{folder}: {set.FileBytes} bytes of texture, {set.Dimensions}; see its README.md");
        });
        return command;
    }
}
