using Lustra.Imaging;
using Lustra.Materials;
using Lustra.Rendering;

namespace Lustra.Cli.Commands;

internal static class RenderCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> material = new("MATERIAL") { Description = Flags.MaterialHelp };
        Option<string> output = Flags.Output("The image: .png, .jpg, .exr, .hdr or .pfm");
        var command = new Command("render", "Draw a material on an object; with no light named, in a studio") { material, output };
        var scene = new SceneFlags(command);
        var display = new DisplayFlags(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            ImageFile.CheckWritable(path);
            Material subject = Material.Load(parsed.GetRequiredValue(material));
            RenderSettings settings = scene.Read(parsed);
            using var progress = new ProgressBar(terminal, "Rendering");
            display.Write(parsed, path, Renderer.Render(subject, settings, progress));
        });
        return command;
    }
}
