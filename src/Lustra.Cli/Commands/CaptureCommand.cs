using System.Text.Json.Nodes;
using Lustra.Capture;
using Lustra.Capture.Flat;
using Lustra.Reports;
using Lustra.SphereSets;

namespace Lustra.Cli.Commands;

internal sealed class CaptureCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string> folder = command.Input(
        "FOLDER",
        "Photographs of a ball under a moving lamp, or with --flat of a flat sample"
    );
    private readonly Option<string> output = command.Output(
        "The .ktx2 file, or with --flat the folder for the maps",
        "FOLDER.ktx2, or FOLDER-maps"
    );
    private readonly Option<string> report = command.Path(
        "--report",
        "PAGE",
        "Also write a page that shows how well it went"
    );
    private readonly Option<bool> overwrite = command.Overwrite();
    private readonly Option<bool> flat = command.Switch(
        "--flat",
        "The photographs are of a flat sample, and not a ball"
    );
    private readonly FlatCaptureFlags flatFlags = new(command);
    private readonly Option<(Vector2, float)?> ball = CircleFlag(
        command,
        "--ball",
        "The ball's centre and radius, in pixels from the top left corner"
    );
    private readonly Option<string> mask = command.Path(
        "--mask",
        "IMAGE",
        "An image that is white on the ball [default: the folder's mask, if it has one]"
    );
    private readonly Option<bool> findBall = command.Switch("--find-ball", "Ignore the folder's mask");
    private readonly Option<string> lights = command.Path(
        "--lights",
        "FILE",
        "The lights as .lp, .csv or lines of x y z [default: the folder's, if it has them]"
    );
    private readonly Option<string> chrome = command.Path(
        "--chrome",
        "FOLDER",
        "Photographs of a mirror ball under the same lights"
    );
    private readonly Option<(Vector2, float)?> chromeBall = CircleFlag(
        command,
        "--chrome-ball",
        "The mirror ball's centre and radius, if its folder has no mask"
    );
    private readonly Option<bool> findLights = command.Switch("--find-lights", "Ignore the folder's light files");
    private readonly Option<string> encoding = FlagNames.Encoding.Create(
        command,
        "Of the photographs [default: as their files state; else srgb for 8 bits, linear for 16]"
    );
    private readonly Option<(int, int, int, int, float)?> card = command.Value<(int, int, int, int, float)?>(
        "--grey-card",
        "X,Y,W,H[,R]",
        "A patch of a card that faces the camera, and its reflectance [default: 0.18]",
        text =>
            Array.ConvertAll(Flags.Parts(text, "X,Y,W,H[,R]", 4, "0.18"), Flags.Number)
                is [var x, var y, var w, var h, > 0 and <= 1 and var r]
                ? ((int)x, (int)y, (int)w, (int)h, r)
                : throw new FormatException("a reflectance above 0 and up to 1")
    );
    private readonly Option<Rgb?> albedo = command.Value<Rgb?>(
        "--albedo",
        "A|R/G/B",
        "Scale the material to this albedo, seen head-on",
        text =>
            Flags.Color(text) is { Min: > 0, Max: <= 1 } color
                ? color
                : throw new FormatException("values above 0 and up to 1")
    );
    private readonly Option<int?> maxBytes = command.Whole(
        "--max-bytes",
        "The most that the set may take [default: 49152]",
        BakeOptions.LeastBytes
    );
    private readonly Option<bool> json = command.Json();
    private readonly Option<int?> threads = command.Threads();

    public string Summary => "Make a sphere set from photographs of a ball, or maps from those of a flat sample";

    private static Option<(Vector2, float)?> CircleFlag(Command command, string name, string description) =>
        command.Value<(Vector2, float)?>(name, "X,Y,R", description, text =>
            Array.ConvertAll(text.Split(','), Flags.Number) is [var x, var y, var r]
                ? (new Vector2(x, y), r)
                : throw new FormatException("X,Y,R")
        );

    private static JsonObject Describe(string path, CaptureResult result) =>
        new()
        {
            ["output"] = path,
            ["bytes"] = result.Set.FileBytes,
            ["psnr"] = result.HeldOutScore,
            ["ball"] = new JsonObject
            {
                ["x"] = result.Ball.Center.X,
                ["y"] = result.Ball.Center.Y,
                ["radius"] = result.Ball.Radius,
            },
            ["encoding"] = result.Encoding,
            ["phi"] = new JsonArray(result.FirstPhi, result.LastPhi),
            ["lights"] = result.Lights.ToJsonArray(light => new JsonObject
            {
                ["file"] = light.File,
                ["direction"] = new JsonArray(light.Direction.X, light.Direction.Y, light.Direction.Z),
                ["intensity"] = new JsonArray(light.Intensity.R, light.Intensity.G, light.Intensity.B),
            }),
        };

    public int Run(ParseResult parsed)
    {
        bool isFlat = parsed.GetValue(flat);
        Option[] ofBall = [ball, mask, findBall, findLights, card, maxBytes];
        if (parsed.Given(isFlat ? ofBall : flatFlags.All) is [var stray, ..])
        {
            throw new LustraException(
                isFlat
                    ? $"{stray.Name} is for a ball, and does not go with --flat. Leave it out."
                    : $"{stray.Name} is for a flat sample. Add --flat."
            );
        }

        void OneOf(params Option[] rivals)
        {
            if (parsed.Given(rivals) is [var first, var second, ..])
            {
                throw new LustraException($"{first.Name} and {second.Name} settle the same thing. Give one of them.");
            }
        }

        OneOf(ball, mask, findBall);
        OneOf(lights, chrome, findLights);
        OneOf(card, albedo);
        using var destination = Destination.After(
            parsed.GetValue(output),
            parsed.GetRequiredValue(folder),
            isFlat ? "" : ".ktx2",
            isFlat ? "-maps" : ""
        );
        if (isFlat)
        {
            CaptureFlat(parsed, destination.Path);
        }
        else
        {
            CaptureBall(parsed, destination.Path);
        }

        return Terminal.Done;
    }

    private void CaptureFlat(ParseResult parsed, string path)
    {
        string source = parsed.GetRequiredValue(folder);
        string? page = parsed.GetValue(report);
        if (Directory.Exists(source) && FileNames.AreSame(source, path))
        {
            throw new LustraException(
                $"{path}: the maps would lie among the photographs. Give them a folder of their own."
            );
        }

        // The page may go into the maps' folder, which is not there yet.
        bool isInNewFolder =
            page is [_, ..]
            && !Directory.Exists(path)
            && FileNames.AreSame(Path.GetDirectoryName(Path.GetFullPath(page)) ?? page, path);
        if (page is not null && !isInNewFolder)
        {
            OutputGuard.CheckWritable(page);
        }

        OutputGuard guard = Guard(parsed).Writes(page);
        FlatMaps.CheckWritable(path, parsed.GetValue(overwrite), guard);
        FlatOptions options = flatFlags.Read(parsed) with
        {
            Albedo = parsed.GetValue(albedo),
            Lights = parsed.GetValue(lights),
            Chrome = parsed.GetValue(chrome),
            ChromeBall = parsed.GetValue(chromeBall),
            IsLinear = FlagNames.Encoding.Meaning(parsed.GetValue(encoding)),
            Threads = parsed.GetValue(threads) ?? 0,
        };
        FlatResult result = terminal.Showing("Capturing", progress => FlatCapture.Run(source, options, progress));
        result.Maps.Save(path, parsed.GetValue(overwrite), guard);
        if (page is not null)
        {
            OutputGuard.Write(page, FlatReport.ToHtml(result, FlagNames.WithFlags));
        }

        terminal.Warn(result.Warnings);
        if (parsed.GetValue(json))
        {
            terminal.Print(FlatCaptureFlags.Describe(path, result));
            return;
        }

        Array.ForEach(FlatCaptureFlags.Summarize(path, result), terminal.Print);
    }

    private void CaptureBall(ParseResult parsed, string path)
    {
        FileErrors.CheckWritable(path, ".ktx2", "a sphere set is a .ktx2 file. Give it that extension.");
        OutputGuard.CheckWritable(parsed.GetValue(report) ?? path);
        Guard(parsed).Writes(path, parsed.GetValue(report));
        CaptureResult result = terminal.Showing("Capturing", progress =>
            BallCapture.Run(parsed.GetRequiredValue(folder), ReadOptions(parsed), progress)
        );
        result.Set.Save(path);

        if (parsed.GetValue(report) is { } page)
        {
            OutputGuard.Write(page, CaptureReport.ToHtml(result, FlagNames.WithFlags));
        }

        terminal.Warn(result.Warnings);
        if (parsed.GetValue(json))
        {
            terminal.Print(Describe(path, result));
            return;
        }

        string score = result.HeldOutScore is { } decibels ? $", {decibels:F2} dB on photographs left out" : "";
        terminal.Print(
            $"{path}: {result.Set.FileBytes} bytes from {result.Lights.Count} lights, "
                + $"measured from PHI {result.FirstPhi:F0} to {result.LastPhi:F0}{score}"
        );
        terminal.Print($"The photographs were read {result.Encoding}. --encoding overrules that.");
    }

    private OutputGuard Guard(ParseResult parsed) =>
        new OutputGuard()
            .Reads(parsed.GetValue(mask))
            .ReadsShoot(parsed.GetRequiredValue(folder), parsed.GetValue(lights))
            .ReadsShoot(parsed.GetValue(chrome), list: null);

    private CaptureOptions ReadOptions(ParseResult parsed)
    {
        CaptureOptions options = new()
        {
            Ball = parsed.GetValue(ball),
            Mask = parsed.GetValue(mask),
            IgnoresMask = parsed.GetValue(findBall),
            Lights = parsed.GetValue(lights),
            IgnoresLights = parsed.GetValue(findLights),
            Chrome = parsed.GetValue(chrome),
            ChromeBall = parsed.GetValue(chromeBall),
            IsLinear = FlagNames.Encoding.Meaning(parsed.GetValue(encoding)),
            GreyCard = parsed.GetValue(card),
            Albedo = parsed.GetValue(albedo),
            Threads = parsed.GetValue(threads) ?? 0,
        };
        return parsed.GetValue(maxBytes) is { } budget ? options with { MaxBytes = budget } : options;
    }
}
