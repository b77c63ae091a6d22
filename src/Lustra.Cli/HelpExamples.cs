namespace Lustra.Cli;

/// <summary>The command lines with which each <c>--help</c> ends.</summary>
internal static class HelpExamples
{
    private static string[] For(string command) =>
        command switch
        {
            "bake" => ["bake paint.bsdf -o paint.ktx2", "bake colour-flip --preview first.png --beside ggx"],
            "render" => ["render gold copper -o metals.png", "render --mesh headphones --assign cups=gold --env sky"],
            "compare" => ["compare paint.bsdf paint.ktx2 -o sheet.png", "compare gold copper --env studio --json"],
            "eval" => ["eval paint.bsdf directions.csv"],
            "info" => ["info paint.ktx2", "info shoe.glb --json"],
            "convert" => ["convert paint.binary paint.bsdf", "convert tables sets --to ktx2"],
            "check" => ["check paint.bsdf", "check ward:rd=0.2,rs=0.3,alpha=0.1"],
            "fit" => ["fit red.astm --model best -o red.json", "fit paint.bsdf --model ggx --lobes 2"],
            "plot" => ["plot red.astm red.json --log -o red.svg", "plot colour-flip --kind spheres"],
            "capture" => ["capture ball -o paint.ktx2 --report report.html", "capture swatch --flat --tile -o maps"],
            "markers" => ["markers --paper letter -o sheet.svg"],
            "patterns" => ["patterns -o patterns"],
            "microgeometry" => ["microgeometry star.png -o star.stl --preview preview.png"],
            "export" =>
            [
                "export paint.bsdf --target three -o page",
                "export --mesh shoe.glb --assign laces=satin --variant Gold:laces=gold --target gltf",
            ],
            "view" => ["view", "view paint.bsdf --mesh teapot.obj"],
            "models" => ["models", "models --json"],
            _ => ["bake colour-flip --preview first.png --beside ggx", "view"],
        };

    public static void Print(Terminal terminal, string command)
    {
        terminal.Print("Examples:");
        Array.ForEach(For(command), example => terminal.Print($"  lustra {example}"));
    }
}
