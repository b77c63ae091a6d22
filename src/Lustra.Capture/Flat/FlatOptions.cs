namespace Lustra.Capture.Flat;

/// <summary>The ways to photograph a flat sample.</summary>
public enum FlatMethod
{
    /// <summary>One photograph with flash and one without, or the first alone, of a material that repeats.</summary>
    TwoShot,

    /// <summary>Rectified flash photographs, with the camera's places in <c>positions.csv</c>.</summary>
    Positions,

    /// <summary>Hand-held flash photographs of the sample on a printed <see cref="MarkerSheet"/>.</summary>
    Markers,

    /// <summary>A fixed camera and a moving lamp, with the lamp's directions in an <c>.lp</c> file.</summary>
    Lamp,

    /// <summary>A monitor that shows the <see cref="ScreenPatterns"/>, with its place in <c>screen.csv</c>.</summary>
    Screen,
}

/// <summary>Options for capturing a flat sample. Anything left unset is estimated.</summary>
public sealed record FlatOptions
{
    /// <summary>The least <see cref="Size"/>.</summary>
    public const int MinSize = 16;

    /// <summary>The greatest <see cref="Size"/>.</summary>
    public const int MaxSize = 4096;

    /// <summary>How the sample was photographed; null to tell from the folder.</summary>
    public FlatMethod? Method { get; init; }

    /// <summary>
    /// The width of what the maps show: in the unit of <c>positions.csv</c> or <c>screen.csv</c>, and otherwise in
    /// millimetres unless <see cref="Unit"/> says otherwise.
    /// </summary>
    public float? Width { get; init; }

    /// <summary>
    /// The unit of <see cref="Width"/> and the positions, in metres; null to tell it from their sizes.
    /// </summary>
    public float? Unit { get; init; }

    /// <summary>Whether all of the sample is metal, or none of it; null to let the photographs decide.</summary>
    public bool? IsMetal { get; init; }

    /// <summary>The maps' width in pixels; null for the photographs' own, up to 1024.</summary>
    public int? Size { get; init; }

    /// <summary>The 35 mm equivalent focal length, in millimetres. It overrides the photographs' EXIF.</summary>
    public float? FocalLength { get; init; }

    /// <summary>Whether to make the maps repeat without a seam, which crops them by up to a third.</summary>
    public bool Tiles { get; init; }

    /// <summary>Photographs, by name with or without extension, that are not fitted but only predicted.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];

    /// <summary>Scales the base colour to this mean: above 0 and up to 1.</summary>
    public Rgb? Albedo { get; init; }

    /// <summary>The path of the lamp's directions, if they are not in the folder.</summary>
    public string? Lights { get; init; }

    /// <summary>Whether the lamp's directions stand as written, even if the photographs contradict them.</summary>
    public bool TrustsLights { get; init; }

    /// <summary>A folder with a mirror ball under the same lamps, which gives their directions.</summary>
    public string? Chrome { get; init; }

    /// <summary>As <see cref="CaptureOptions.ChromeBall"/>.</summary>
    public (Vector2 Center, float Radius)? ChromeBall { get; init; }

    /// <summary>As <see cref="CaptureOptions.IsLinear"/>.</summary>
    public bool? IsLinear { get; init; }

    /// <summary>How many threads to use; 0 means one per core.</summary>
    public int Threads { get; init; }

    internal void Validate()
    {
        Require(Size is not (< MinSize or > MaxSize), FlatOption.Size, $"from {MinSize} to {MaxSize}");
        Require(Width is null or (> 1e-9f and < 1e9f), FlatOption.Width, "above 0");
        Require(Unit is null or (> 1e-9f and < 1e9f), FlatOption.Unit, "above 0");
        Require(FocalLength is null or (>= 8 and <= 2000), FlatOption.FocalLength, "from 8 to 2000");
        Require(Albedo is null or { Min: > 0, Max: <= 1 }, FlatOption.Albedo, "above 0 and up to 1");

        static void Require(bool isValid, OptionName option, Phrase range)
        {
            if (!isValid)
            {
                throw new LustraException(Code.BadOption, $"{option} must be {range}.");
            }
        }
    }
}
