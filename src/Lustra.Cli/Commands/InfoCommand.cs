using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Materials;
using Lustra.Reflectance;

namespace Lustra.Cli.Commands;

internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> name = new("MATERIAL") { Description = Flags.MaterialHelp };
        Option<bool> json = Flags.Json();
        Option<int?> threads = Flags.Threads();
        var command = new Command("info", "Tell a material's kind, size, coverage, albedo and origin") { name, json, threads };
        command.SetAction(parsed =>
        {
            Material material = parsed.LoadMaterial(parsed.GetRequiredValue(name), terminal);
            int[] angles = AlbedoQuadrature.ReportedAngles;
            Rgb[] albedos = Workers.Map(angles.Length, parsed.GetValue(threads) ?? 0, i =>
                material.Brdf.Albedo(Directions.FromDegrees(angles[i], 0))
            );
            (parsed.GetValue(json) ? PrintJson : (Action<Terminal, Material, (int, Rgb)[]>)PrintText)(
                terminal,
                material,
                [.. angles.Zip(albedos)]
            );
        });
        return command;
    }

    private static void PrintJson(Terminal terminal, Material material, (int Theta, Rgb Value)[] albedos) =>
        terminal.Print(
            new JsonObject
            {
                ["name"] = material.Name,
                ["kind"] = material.Source.Kind,
                ["bytes"] = material.Source.Bytes,
                ["size"] = material.Source.Size,
                ["isotropic"] = material.Brdf.IsIsotropic,
                ["coverage"] = Coverage.Measure(material.Brdf),
                ["albedo"] = JsonColor.ByAngle(albedos),
                ["origin"] = material.Source.Origin,
                ["warnings"] = new JsonArray([.. material.Source.Warnings.Select(warning => JsonValue.Create(warning))]),
            }
        );

    private static void PrintText(Terminal terminal, Material material, (int Theta, Rgb Value)[] albedos) =>
        terminal.PrintTable([
            ["name", material.Name],
            ["kind", $"{material.Source.Kind}, {(material.Brdf.IsIsotropic ? "isotropic" : "anisotropic")}"],
            ["size", material.Source.Bytes is { } bytes ? $"{bytes} bytes: {material.Source.Size}" : material.Source.Size],
            ["coverage", $"{Coverage.Measure(material.Brdf) * 100:F1}% of all pairs of directions"],
            .. albedos.Select(albedo =>
                new[] { $"albedo at {albedo.Theta}", $"{albedo.Value.R:F4} {albedo.Value.G:F4} {albedo.Value.B:F4}" }
            ),
            ["origin", material.Source.Origin.Length > 0 ? material.Source.Origin : "not recorded"],
        ]);
}
