using System.Text.Json.Nodes;
using Lustra.Fabrication;

namespace Lustra.Cli.Commands;

internal sealed class MicrogeometryCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string> picture = command.Input("IMAGE", "The highlight, in white on black");
    private readonly Option<string> output = command.Output(
        "A solid in millimetres, as .stl or .obj; or heights in facet widths, as .exr or .pfm",
        "NAME.stl"
    );
    private readonly Option<string> preview = command.Path(
        "--preview",
        "IMAGE",
        "Also draw the painting, the surface and its path-traced highlight"
    );
    private readonly Option<int?> facets = command.Whole(
        "--facets",
        "Facets along each side of the tile [default: 30]"
    );
    private readonly Option<float?> spread = command.Real(
        "--spread",
        "DEGREES",
        "The tilt of the facets at the picture's edge [default: 30]"
    );
    private readonly Option<float?> lamp = command.Real(
        "--lamp",
        "DEGREES",
        "The angle that the lamp fills, seen from the surface [default: a sixth of the spread]"
    );
    private readonly Option<float?> facetWidth = command.Real(
        "--facet-width",
        "MM",
        "The side of a facet [default: 1]"
    );
    private readonly Option<float?> maxDepth = command.Real("--max-depth", "MM", "The deepest cut [default: no limit]");
    private readonly Option<float?> toolRadius = command.Real(
        "--tool-radius",
        "MM",
        "Round the valleys as a ball-nosed cutter would [default: 0]"
    );
    private readonly Option<float?> baseThickness = command.Real(
        "--base",
        "MM",
        "The solid's thickness under its lowest point [default: 2]"
    );
    private readonly Option<int?> tiles = command.Whole(
        "--tiles",
        "Repeat the tile N times along each side [default: 1]"
    );
    private readonly Option<int?> pixels = command.Whole("--pixels", "Pixels along a facet [default: 16]");
    private readonly Option<bool> wall = command.Switch(
        "--wall",
        "Mirror the design, so that it throws the picture upright onto a wall"
    );
    private readonly Option<int?> seed = command.Whole("--seed", "Picks the arrangement [default: 0]");
    private readonly Option<bool> json = command.Json();
    private readonly Option<int?> threads = command.Threads();

    public string Summary => "Design a surface to mill or print, whose highlight is a picture";

    public int Run(ParseResult parsed)
    {
        MicrogeometryOptions options = Options(parsed);
        string source = parsed.GetRequiredValue(picture);
        using var destination = Destination.After(parsed.GetValue(output), source, ".stl");
        var (path, previewPath) = (destination.Path, parsed.GetValue(preview));
        options.Validate();
        Microgeometry.CheckWritable(path);
        if (previewPath is not null)
        {
            Image.CheckWritable(previewPath);
        }

        new OutputGuard().Reads(source).Writes(path, previewPath);
        Image image = Image.Load(source);
        Microgeometry surface = terminal.Showing("Designing", progress =>
            Microgeometry.Design(image, options, progress)
        );
        surface.Save(path);
        if (previewPath is not null)
        {
            surface.Preview().Save(previewPath);
        }

        terminal.Warn(surface.Warnings);
        Report(surface, options, path, parsed.GetValue(json));
        return Terminal.Done;
    }

    private MicrogeometryOptions Options(ParseResult parsed)
    {
        var defaults = new MicrogeometryOptions();
        return new()
        {
            Facets = parsed.GetValue(facets) ?? defaults.Facets,
            Spread = parsed.GetValue(spread) ?? defaults.Spread,
            LampAngle = parsed.GetValue(lamp),
            FacetWidth = parsed.GetValue(facetWidth) ?? defaults.FacetWidth,
            MaxDepth = parsed.GetValue(maxDepth),
            ToolRadius = parsed.GetValue(toolRadius) ?? 0,
            BaseThickness = parsed.GetValue(baseThickness) ?? defaults.BaseThickness,
            Tiles = parsed.GetValue(tiles) ?? 1,
            PixelsPerFacet = parsed.GetValue(pixels) ?? defaults.PixelsPerFacet,
            IsForWall = parsed.GetValue(wall),
            Seed = parsed.GetValue(seed) ?? 0,
            Threads = parsed.GetValue(threads) ?? 0,
        };
    }

    private void Report(Microgeometry surface, MicrogeometryOptions options, string path, bool asJson)
    {
        float width = options.Facets * options.Tiles * options.FacetWidth;
        if (asJson)
        {
            terminal.Print(
                new JsonObject
                {
                    ["output"] = path,
                    ["facets"] = options.Facets,
                    ["width"] = width,
                    ["depth"] = surface.Depth,
                    ["step"] = surface.Step,
                    ["randomStep"] = surface.RandomStep,
                    ["sharpValleys"] = surface.SharpValleys,
                    ["correlation"] = surface.Correlation,
                }
            );
            return;
        }

        terminal.Print(
            $"{path}: {width:0.###} mm square and {surface.Depth:G3} mm deep; its highlight has a correlation of "
                + $"{surface.Correlation:F2} with the picture"
        );
        terminal.Print(
            $"Steps between facets are {surface.Step:G2} mm, against {surface.RandomStep:G2} in a random order; "
                + $"{100 * surface.SharpValleys:F0}% of the edges are sharp valleys."
        );
    }
}
