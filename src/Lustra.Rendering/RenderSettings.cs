using Lustra.Geometry;

namespace Lustra.Rendering;

/// <summary>How the light of environments and area lights is sampled. All choices converge to one image.</summary>
internal enum Sampling
{
    /// <summary>Multiple importance sampling (MIS) of the BRDF and the lights, with the power heuristic.</summary>
    Both,

    /// <summary>BRDF sampling alone.</summary>
    Brdf,

    /// <summary>Light sampling, or next-event estimation, alone.</summary>
    Light,
}

/// <summary>Where the direction of an anisotropic material's grain comes from.</summary>
public enum TangentSource
{
    /// <summary>The file's tangents, or else its texture coordinates, or else circles about the vertical.</summary>
    Auto,

    /// <summary>The tangents in the mesh's file.</summary>
    File,

    /// <summary>The direction in which u rises.</summary>
    Uv,

    /// <summary>Circles about the x axis.</summary>
    X,

    /// <summary>Circles about the y axis, which is up.</summary>
    Y,

    /// <summary>Circles about the z axis.</summary>
    Z,
}

/// <summary>
/// What the <see cref="Renderer"/> draws. With no <see cref="Lamps"/> and no <see cref="Environment"/>, the object
/// stands on a floor in a studio. A setting left null takes the value that suits the lights.
/// </summary>
public sealed record RenderSettings
{
    private const int MaxLamps = 4096;

    /// <summary>The greatest <see cref="Samples"/>.</summary>
    public static int MaxSamples => 1 << 20;

    /// <summary>The greatest <see cref="Bounces"/>.</summary>
    public static int MaxBounces => 1024;

    /// <summary>The largest image that can be denoised, which takes about 130 bytes a pixel.</summary>
    public static int MaxDenoisedPixels => 1 << 24;

    /// <summary>The image's width in pixels.</summary>
    public int Width { get; init; } = 640;

    /// <summary>The image's height in pixels.</summary>
    public int Height { get; init; } = 640;

    /// <summary>The object; the material ball if null.</summary>
    public Mesh? Mesh { get; init; }

    /// <summary>
    /// Draws the probe in place of a mesh: an exact sphere that fills the frame, seen orthographically at each pixel's
    /// centre.
    /// </summary>
    public bool IsProbe { get; init; }

    /// <summary>Where tangents come from.</summary>
    public TangentSource Tangents { get; init; }

    /// <summary>
    /// Multiplies the texture coordinates, so that maps repeat this much more often. Setting it, even to 1, takes the
    /// place of the scale that gives a captured sample its real size.
    /// </summary>
    public float UvScale
    {
        get => StatedUvScale ?? 1;
        init => StatedUvScale = value;
    }

    /// <summary>Directional, point and area lights; up to 4096.</summary>
    public IReadOnlyList<Lamp> Lamps { get; init; } = [];

    /// <summary>The light from all around.</summary>
    public EnvironmentMap? Environment { get; init; }

    /// <summary>Turns the environment about the vertical, in degrees; positive is anticlockwise from above.</summary>
    public float EnvironmentRotation { get; init; }

    /// <summary>Scales the environment's radiance.</summary>
    public float EnvironmentIntensity { get; init; } = 1;

    /// <summary>Moves the camera around the object to the right, in degrees.</summary>
    public float Azimuth { get; init; }

    /// <summary>Raises the camera, in degrees from -90 to 90. By default 18 above a floor, and otherwise 0.</summary>
    public float? Elevation { get; init; }

    /// <summary>
    /// The angle that the object's bounding sphere fills, in degrees up to 120. 0 is an orthographic camera.
    /// </summary>
    public float FieldOfView { get; init; } = 28;

    /// <summary>Magnifies the picture about its centre; at 1 the object just fits.</summary>
    public float Zoom { get; init; } = 1;

    /// <summary>
    /// Samples in each pixel. A single sample lies at the centre; more give anti-aliasing and less noise. By default,
    /// enough to look clean, up to 64, or 256 for subsurface scattering.
    /// </summary>
    public int? Samples { get; init; }

    /// <summary>
    /// Filters out the noise, guided by normals and albedo, and by default takes about a quarter of the samples. The
    /// picture is cleaner and comes sooner, but its pixels are slightly biased. A material that sparkles is never
    /// filtered. See <see cref="MaxDenoisedPixels"/>.
    /// </summary>
    public bool Denoise { get; init; }

    /// <summary>The number of indirect bounces; 0 is direct light alone.</summary>
    public int? Bounces { get; init; }

    /// <summary>
    /// The most radiance that one indirect path may add to a sample, or 0 for no limit. Clamping removes fireflies, and
    /// loses a little light. By default only the built-in studio is clamped.
    /// </summary>
    public float? Clamp { get; init; }

    /// <summary>Whether the object and the floor block light.</summary>
    public bool HasShadows { get; init; } = true;

    /// <summary>Whether the object stands on a grey floor.</summary>
    public bool? HasFloor { get; init; }

    /// <summary>Leaves the background transparent, and of a floor keeps only the shadow.</summary>
    public bool IsTransparent { get; init; }

    /// <summary>A plain colour behind the object, in place of the environment or black. It gives no light.</summary>
    public Rgb? Background { get; init; }

    /// <summary>The random seed. The same seed gives the same image on any number of threads.</summary>
    public int Seed { get; init; }

    /// <summary>How many threads to use; 0 is one a core.</summary>
    public int Threads { get; init; }

    /// <summary>
    /// What is sampled to find soft light: the <c>light</c>, the <c>brdf</c>, or <c>both</c> with MIS. All converge to
    /// one image.
    /// </summary>
    public string Sampling { get; init; } = "both";

    internal float? StatedUvScale { get; private init; }

    internal Sampling Strategy => Names.Choose<Sampling>(Sampling, OptionName.Of<RenderSettings>(nameof(Sampling)));

    /// <summary>
    /// Frames the object as it turns about the vertical, so that the frames of a turntable share one scale.
    /// </summary>
    internal bool FramesAnyTurn { get; init; }

    /// <summary>
    /// One frame of a turntable: the object turned about the vertical, and framed so that every turn fits.
    /// </summary>
    public RenderSettings Turned(float degrees) =>
        this with
        {
            Azimuth = Azimuth - degrees,
            EnvironmentRotation = EnvironmentRotation - degrees,
            FramesAnyTurn = true,
        };

    /// <summary>Fails now if a setting is out of range.</summary>
    /// <exception cref="LustraException">One is.</exception>
    public void Validate()
    {
        string? problem = Image.SizeProblem(Width, Height)
            ?? Wording.OutOfRange("the number of samples", Samples ?? 1, 1, MaxSamples)
            ?? Wording.OutOfRange("the number of bounces", Bounces ?? 0, 0, MaxBounces)
            ?? Wording.OutOfRange("the number of lights", Lamps.Count, 0, MaxLamps)
            ?? Wording.OutOfRange("the camera's azimuth", Azimuth, -1e6f, 1e6f)
            ?? Wording.OutOfRange(
                HasFloor == true ? "the camera's elevation above a floor" : "the camera's elevation",
                Elevation ?? 0,
                HasFloor == true ? 0 : -90,
                90
            )
            ?? Wording.OutOfRange("the field of view", FieldOfView, 0, 120)
            ?? Wording.OutOfRange("the scale of the texture coordinates", UvScale, 1e-4f, 1e4f)
            ?? Wording.OutOfRange("the clamp", Clamp ?? 0, 0, 1e12f)
            ?? Wording.OutOfRange("the zoom", Zoom, 0.01f, 1000)
            ?? Wording.OutOfRange("the environment's rotation", EnvironmentRotation, -1e6f, 1e6f)
            ?? Wording.OutOfRange("the environment's intensity", EnvironmentIntensity, 0, 1e12f)
            ?? (
                Denoise
                    ? Wording.OutOfRange("the number of pixels to denoise", Width * Height, 1, MaxDenoisedPixels)
                    : null
            )
            ?? (IsProbe && Mesh is not null ? "the probe and a mesh were both asked for; choose one" : null)
            ?? (IsProbe && HasFloor == true ? "the probe has no floor; use the built-in sphere" : null);
        if (problem is not null)
        {
            throw new LustraException(Code.BadOption, $"Cannot render: {problem}.");
        }
    }
}
