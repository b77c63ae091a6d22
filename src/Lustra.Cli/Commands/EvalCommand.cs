using Lustra.Files;
using Lustra.Measured;
using Lustra.Measured.Lab;
using Lustra.Reflectance;

namespace Lustra.Cli.Commands;

internal static class EvalCommand
{
    private const int BlockRows = 4096;

    public static Command Create(Terminal terminal)
    {
        Argument<string> material = new("MATERIAL") { Description = Flags.MaterialHelp };
        Argument<string> directions = new("DIRECTIONS")
        {
            Description = "CSV with the columns theta_l, phi_l, theta_v and phi_v, in degrees",
        };
        Option<MerlLookup?> lookup = Flags.Choice<MerlLookup>(
            "--lookup",
            "Interpolate a MERL table, or read one cell of it [default: linear]"
        );
        Option<int?> threads = Flags.Threads();
        var command = new Command("eval", "Print the BRDF, without the cosine, for each row of a table")
        {
            material,
            directions,
            lookup,
            threads,
        };
        command.SetAction(parsed =>
        {
            Brdf brdf = parsed.LoadMaterial(parsed.GetRequiredValue(material), terminal).Brdf;
            string path = parsed.GetRequiredValue(directions);
            var rows = new DirectionTable(InputFile.Read(path), parsed.Hints().Angles);
            if (rows.IsUnitInDoubt)
            {
                terminal.Warn($"{path}: it is read in degrees, but {DirectionTable.Doubt}");
            }

            if (parsed.GetValue(lookup) is { } mode && brdf is MerlBrdf table)
            {
                brdf = table.WithLookup(mode);
            }

            terminal.Print("r,g,b");
            foreach (Rgb value in Evaluate(brdf, rows.Lights, rows.Views, parsed.GetValue(threads) ?? 0))
            {
                terminal.Out.WriteLine($"{value.R},{value.G},{value.B}");
            }
        });
        return command;
    }

    private static Rgb[] Evaluate(Brdf brdf, Vector3[] lights, Vector3[] views, int threads)
    {
        var values = new Rgb[lights.Length];
        Workers.For((values.Length + BlockRows - 1) / BlockRows, threads, block =>
        {
            Range rows = (block * BlockRows)..Math.Min((block + 1) * BlockRows, values.Length);
            brdf.Evaluate(lights.AsSpan(rows), views.AsSpan(rows), values.AsSpan(rows));
        });
        return values;
    }
}
