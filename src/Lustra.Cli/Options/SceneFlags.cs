using System.Globalization;
using Lustra.Geometry;
using Lustra.Products;
using Lustra.Rendering;

namespace Lustra.Cli.Options;

/// <summary>The options that set up the object, the camera and the lights.</summary>
internal sealed class SceneFlags(Command command)
{
    private const string LightShape = "PHI[,GAMMA[,I]]",
        PointShape = "X,Y,Z[,I]",
        AreaShape = "X,Y,Z,RADIUS[,I]",
        RectangleShape = "X,Y,Z,WIDTH,HEIGHT[,L[,TX,TY,TZ]]",
        OrbitShape = "AZIMUTH[,ELEVATION]";

    private readonly Option<string> mesh = command.Path(
        "--mesh",
        "MESH",
        $"An OBJ, PLY, STL, glTF or GLB file, or {string.Join(", ", Mesh.BuiltInNames)} [default: ball]"
    );

    private readonly Option<bool> probe = command.Switch(
        "--probe",
        "Draw the probe: an exact sphere that fills the frame"
    );
    private readonly MeshFlags meshes = new(command);
    private readonly Option<TangentSource?> tangents = command.Choice<TangentSource>(
        "--tangents",
        "The grain: from the file, along u, or about an axis [default: auto]"
    );
    private readonly Option<float?> uvScale = command.UvScale();
    private readonly Option<(int, int)?> size = command.Value<(int, int)?>(
        "--size",
        "N|WxH",
        "Pixels [default: 640]",
        text => ParseSize(text)
    );
    private readonly Option<Lamp[]> lights = command.Repeated(
        "--light",
        LightShape,
        "A directional light; I is a number or r/g/b",
        ParseLight
    );
    private readonly Option<Lamp[]> pointLights = command.Repeated(
        "--point-light",
        PointShape,
        "A point light; the object's radius is 1",
        ParsePointLight
    );
    private readonly Option<Lamp[]> areaLights = command.Repeated(
        "--area-light",
        AreaShape,
        "A glowing ball, for soft shadows",
        ParseAreaLight
    );
    private readonly Option<Lamp[]> rectangles = command.Repeated(
        "--rect-light",
        RectangleShape,
        "A glowing rectangle of radiance L that faces the object, or the point T",
        ParseRectangle
    );
    private readonly Option<string> environment = command.Path(
        "--env",
        "IMAGE",
        $"A panorama, a cube map or a probe, or {string.Join(", ", EnvironmentMap.BuiltInNames)}"
    );

    private readonly EnvironmentFlags skies = new(command);
    private readonly Option<float?> rotation = command.Real(
        "--env-rotation",
        "DEGREES",
        "Turn the environment about the vertical"
    );
    private readonly Option<float?> intensity = command.Real(
        "--env-intensity",
        "I",
        "Scale the environment's radiance"
    );
    private readonly Option<(float, float?)?> orbit = command.Value<(float, float?)?>(
        "--orbit",
        OrbitShape,
        "Move the camera right and up, in degrees",
        text => ParseOrbit(text)
    );
    private readonly Option<float?> fieldOfView = command.Real(
        "--fov",
        "DEGREES",
        "The angle that the object fills [default: 28]"
    );
    private readonly Option<bool> orthographic = command.Switch("--orthographic", "Use an orthographic camera");
    private readonly Option<float?> zoom = command.Real("--zoom", "FACTOR", "Magnify the picture");
    private readonly Option<int?> samples = command.Whole(
        "--samples",
        "Samples a pixel [default: enough to look clean]",
        1,
        RenderSettings.MaxSamples
    );
    private readonly Option<bool> denoise = command.Switch(
        "--denoise",
        "Filter out the noise [default: for a PNG or JPEG]"
    );
    private readonly Option<bool> noDenoise = command.Switch("--no-denoise", "Keep the pixels as they were traced");
    private readonly Option<int?> bounces = command.Whole(
        "--bounces",
        "0 is direct light alone [default: 2 in the studio, 4 under other soft light, else 0]",
        0,
        RenderSettings.MaxBounces
    );
    private readonly Option<float?> clamp = command.Real(
        "--clamp",
        "LIMIT",
        "Cap bounced light, against bright specks; 0 is off [default: on in the studio only]"
    );
    private readonly Option<string> sampling = command.Word(
        "--sampling",
        ["both", "brdf", "light"],
        "Sample the lights (next-event estimation), the BRDF, or both with MIS [default: both]"
    );
    private readonly Option<int?> seed = command.Whole("--seed", "Picks the noise");
    private readonly Option<bool> noShadows = command.Switch("--no-shadows", "Let light pass through everything");
    private readonly Option<bool> floor = command.Switch("--floor", "Stand the object on a floor");
    private readonly Option<bool> noFloor = command.Switch("--no-floor", "Leave out the studio's floor");
    private readonly Option<bool> transparent = command.Switch(
        "--transparent",
        "Leave the background transparent; a floor keeps only its shadow"
    );
    private readonly Option<Rgb?> background = command.Value<Rgb?>(
        "--background",
        "R/G/B",
        "A plain linear colour behind the object",
        text => Flags.Color(text)
    );
    private readonly Option<int?> threads = command.Threads();

    /// <summary>What names the mesh and the environment.</summary>
    public string?[] Inputs(ParseResult parsed) => [MeshName(parsed), parsed.GetValue(environment)];

    public string? MeshName(ParseResult parsed) => parsed.GetValue(mesh);

    public Product LoadProduct(ParseResult parsed, string name, Terminal terminal) =>
        meshes.LoadProduct(parsed, name, terminal);

    /// <summary>The settings, checked before any mesh or environment is loaded. A product needs no mesh.</summary>
    public RenderSettings Read(ParseResult parsed, Terminal terminal, bool isLinear, bool isProduct = false)
    {
        void Either(Option first, Option second)
        {
            if (parsed.Given(first, second).Length == 2)
            {
                throw new LustraException($"{first.Name} and {second.Name} do not go together. Choose one.");
            }
        }

        Either(mesh, probe);
        Either(floor, noFloor);
        Either(fieldOfView, orthographic);
        Either(transparent, background);
        Either(denoise, noDenoise);
        Option<Lamp[]>[] lamps = [lights, pointLights, areaLights, rectangles];
        RenderSettings settings = parsed.GetValue(uvScale) is { } scale ? new() { UvScale = scale } : new();
        settings = settings with
        {
            Width = parsed.GetValue(size)?.Item1 ?? settings.Width,
            Height = parsed.GetValue(size)?.Item2 ?? settings.Height,
            IsProbe = parsed.GetValue(probe),
            Tangents = parsed.GetValue(tangents) ?? default,
            Sampling = parsed.GetValue(sampling) ?? "both",
            Lamps = [.. lamps.SelectMany(option => parsed.GetValue(option) ?? [])],
            EnvironmentRotation = parsed.GetValue(rotation) ?? 0,
            EnvironmentIntensity = parsed.GetValue(intensity) ?? 1,
            Azimuth = parsed.GetValue(orbit)?.Item1 ?? 0,
            Elevation = parsed.GetValue(orbit)?.Item2,
            FieldOfView = parsed.GetValue(orthographic) ? 0 : parsed.GetValue(fieldOfView) ?? settings.FieldOfView,
            Zoom = parsed.GetValue(zoom) ?? 1,
            Samples = parsed.GetValue(samples),
            Bounces = parsed.GetValue(bounces),
            Clamp = parsed.GetValue(clamp),
            Seed = parsed.GetValue(seed) ?? 0,
            HasShadows = !parsed.GetValue(noShadows),
            HasFloor =
                parsed.GetValue(floor) ? true
                : parsed.GetValue(noFloor) ? false
                : null,
            IsTransparent = parsed.GetValue(transparent),
            Background = parsed.GetValue(background),
            Threads = parsed.GetValue(threads) ?? 0,
        };
        bool isAsked = parsed.GetValue(denoise),
            isUsual = !isLinear && !parsed.GetValue(noDenoise),
            fits = (long)settings.Width * settings.Height <= RenderSettings.MaxDenoisedPixels;
        settings = settings with { Denoise = isAsked || (isUsual && fits) };
        settings.Validate();
        if (isUsual && !fits)
        {
            terminal.Note(
                "the picture is too large for the denoiser, so it is traced "
                    + (settings.Samples is null ? "with more samples in its place." : "without it.")
            );
        }

        return settings with
        {
            Mesh = isProduct
                ? null
                : meshes.Load(parsed, settings.IsProbe ? null : MeshName(parsed) ?? "ball", terminal),
            Environment = skies.Load(parsed, parsed.GetValue(environment), terminal),
        };
    }

    private static (int, int) ParseSize(string text) =>
        Array.ConvertAll(text.Split('x', 'X'), side =>
            int.TryParse(side, CultureInfo.InvariantCulture, out int pixels) ? pixels : -1
        ) switch
        {
            [> 0 and var side] => (side, side),
            [> 0 and var width, > 0 and var height] => (width, height),
            _ => throw new FormatException("a number of pixels, or a width and a height as in 800x600"),
        };

    private static (float, float?) ParseOrbit(string text)
    {
        string[] parts = Flags.Parts(text, OrbitShape, 1, "");
        return (Flags.Number(parts[0]), parts[1].Length == 0 ? null : Flags.Number(parts[1]));
    }

    private static Lamp ParseLight(string text)
    {
        string[] parts = Flags.Parts(text, LightShape, 1, "0", "1");
        return Lamp.Directional(Flags.Number(parts[0]), Flags.Number(parts[1]), Flags.Color(parts[2]));
    }

    private static Lamp ParsePointLight(string text)
    {
        string[] parts = Flags.Parts(text, PointShape, 3, "1");
        return Lamp.Point(Position(parts), Flags.Color(parts[3]));
    }

    private static Lamp ParseAreaLight(string text)
    {
        string[] parts = Flags.Parts(text, AreaShape, 4, "1");
        return Lamp.Area(Position(parts), Flags.Number(parts[3]), Flags.Color(parts[4]));
    }

    private static Lamp ParseRectangle(string text)
    {
        // A target is given whole or not at all.
        string[] parts =
            text.AsSpan().Count(',') < 6
                ? Flags.Parts(text, RectangleShape, 5, "1", "0", "0", "0")
                : Flags.Parts(text, RectangleShape, 9);
        var (width, height) = (Flags.Number(parts[3]), Flags.Number(parts[4]));
        return Lamp.Rectangle(Position(parts), width, height, Flags.Color(parts[5]), Position(parts[6..]));
    }

    private static Vector3 Position(string[] parts) =>
        new(Flags.Number(parts[0]), Flags.Number(parts[1]), Flags.Number(parts[2]));
}
