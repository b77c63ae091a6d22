using Lustra.Files;
using Lustra.Imaging;
using Lustra.Materials;
using Lustra.Measured;
using Lustra.Measured.Lab;
using Lustra.Reflectance;

namespace Lustra.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> input = new("IN") { Description = "A material or an image" };
        Argument<string> output = new("OUT")
        {
            Description = "A material (.binary, .binary.gz, .csv, .ktx2, .json) or an image (.png, .jpg, .exr, .hdr, .pfm)",
        };
        Option<int?> threads = Flags.Threads();
        var command = new Command("convert", "Convert a material or an image to the format that OUT's extension names")
        {
            input,
            output,
            threads,
        };
        var azimuth = new AzimuthFlag(command, terminal);
        var display = new DisplayFlags(command);
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(input),
                path = parsed.GetRequiredValue(output);
            int threadCount = parsed.GetValue(threads) ?? 0;
            OutputFile.CheckWritable(path);
            if (ImageFile.IsImageName(path))
            {
                display.Write(parsed, path, Image.Load(source));
                return;
            }

            switch (FileNames.Extension(path))
            {
                case ".binary":
                    Brdf brdf = azimuth.Isotropic(parsed, parsed.LoadMaterial(source, terminal), "a MERL table");
                    OutputFile.Write(path, stream => MerlFile.Write(stream, brdf, threadCount));
                    break;
                case ".csv":
                    Brdf table = MirrorAsLobe.Replace(parsed.LoadMaterial(source, terminal).Brdf);
                    OutputFile.Write(path, stream => CsvMaterial.Write(stream, table));
                    break;
                case ".json":
                    MaterialJson.Write(path, parsed.LoadMaterial(source, terminal));
                    break;
                case ".ktx2":
                    azimuth.AsSet(parsed, parsed.LoadMaterial(source, terminal), threadCount).Save(path);
                    break;
                default:
                    throw new LustraException(
                        $"{path}: the extension names no format that Lustra writes. {output.Description} can be written."
                    );
            }
        });
        return command;
    }
}
