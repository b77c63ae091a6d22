using System.Text.Json.Nodes;
using Lustra.Capture.Flat;

namespace Lustra.Cli.Commands;

/// <summary>The flags that <c>capture</c> takes for a flat sample, and what it prints of one.</summary>
internal sealed class FlatCaptureFlags(Command command)
{
    private readonly Option<FlatMethod?> method = command.Choice<FlatMethod>(
        "--method",
        "With --flat: how the sample was photographed [default: told from the folder]"
    );
    private readonly Option<float?> width = command.Real(
        "--width",
        "W",
        "With --flat: what the maps span, in the unit of positions.csv or screen.csv, or else in mm"
    );
    private readonly Option<float?> unit = command.OneOf<float?>(
        "--unit",
        ["mm", "cm", "m", "in"],
        "With --flat: the unit of --width and of the positions [default: told from their sizes]",
        i => ((float[])[0.001f, 0.01f, 1, 0.0254f])[i]
    );
    private readonly Option<string> metal = FlagNames.Metal.Create(
        command,
        "With --flat: whether the sample is metal [default: only where the photographs show it]"
    );
    private readonly Option<int?> size = command.Whole(
        "--size",
        "With --flat: the maps' width in pixels [default: the photographs', up to 1024]",
        FlatOptions.MinSize,
        FlatOptions.MaxSize
    );
    private readonly Option<float?> focalLength = command.Real(
        "--focal-length",
        "MM",
        "With --flat: the lens, as for 35 mm film [default: as the files state, or else estimated]"
    );
    private readonly Option<bool> trustLights = command.Switch(
        "--trust-lights",
        "With --flat: take the file of lights as written, even if the photographs contradict it"
    );
    private readonly Option<bool> tile = command.Switch("--tile", "With --flat: make the maps repeat without a seam");
    private readonly Option<string[]> leaveOut = command.Value(
        "--leave-out",
        "NAME,...",
        "With --flat: photographs that are not fitted, but only predicted and scored",
        text => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
    );

    public Option[] All => [method, width, unit, metal, size, focalLength, trustLights, tile, leaveOut];

    public static JsonObject Describe(string path, FlatResult result) =>
        new()
        {
            ["output"] = path,
            ["method"] = FlagNames.Kebab(result.Method.ToString()),
            ["size"] = new JsonArray(result.Maps.Width, result.Maps.Height),
            ["width"] = result.Width,
            ["psnr"] = result.HeldOutScore,
            ["texturePsnr"] = result.TextureScore,
            ["sets"] = result.SetScore is { } score
                ? new JsonObject
                {
                    ["psnr"] = score,
                    ["gain"] = score - result.HeldOutScore,
                    ["saved"] = result.SetCount,
                    ["preferred"] = result.PrefersSets,
                }
                : null,
            ["meters"] = result.Maps.Meters is { } meters ? new JsonArray(meters.X, meters.Y) : null,
            ["undetermined"] = result.Undetermined.ToJsonArray(open => new JsonObject
            {
                ["map"] = open.Map,
                ["reason"] = open.Reason,
            }),
            ["encoding"] = result.Encoding,
            ["scale"] = result.Scale,
            ["photographs"] = result.Photographs.ToJsonArray(photo => new JsonObject
            {
                ["file"] = photo.File,
                ["camera"] = photo.Camera is { } at ? new JsonArray(at.X, at.Y, at.Z) : null,
                ["psnr"] = photo.Psnr,
                ["leftOut"] = photo.IsLeftOut,
            }),
            ["advice"] = result.Advice.ToJsonArray(line => line),
        };

    public static string[] Summarize(string path, FlatResult result)
    {
        int count = result.Photographs.Count(photo => !photo.IsLeftOut);
        string score = result.HeldOutScore is { } decibels ? $", {decibels:F2} dB on what was left out" : "";
        return
        [
            $"{path}: maps of {result.Maps.Width} x {result.Maps.Height} from {count} "
                + $"photograph{(count == 1 ? "" : "s")} "
                + $"(--method {FlagNames.Kebab(result.Method.ToString())}){score}",
            .. result.TextureScore is { } rival
                ? [$"A plain photograph, used as a texture, scores {rival:F2} dB on the same."]
                : (string[])[],
            .. result.SetVerdict is { Length: > 0 } verdict ? [verdict] : (string[])[],
            .. result.Undetermined.Select(open => $"Not determined: {open.Map}, as {open.Reason}."),
            result.Maps.Meters is { } size
                ? $"The maps show {1000 * size.X:G4} x {1000 * size.Y:G4} mm of the sample. "
                    + "--width and --unit overrule that."
                : "The sample's real size is not known. --width and --unit state it.",
            $"The photographs were read {result.Encoding}. --encoding overrules that.",
            $"The brightness is set by {result.Scale}. --albedo sets it.",
        ];
    }

    public FlatOptions Read(ParseResult parsed) =>
        new()
        {
            Method = parsed.GetValue(method),
            Width = parsed.GetValue(width),
            Unit = parsed.GetValue(unit),
            IsMetal = FlagNames.Metal.Meaning(parsed.GetValue(metal)),
            Size = parsed.GetValue(size),
            FocalLength = parsed.GetValue(focalLength),
            TrustsLights = parsed.GetValue(trustLights),
            Tiles = parsed.GetValue(tile),
            LeftOut = parsed.GetValue(leaveOut) ?? [],
        };
}
