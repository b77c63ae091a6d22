using Lustra.SphereSets;

namespace Lustra.Capture;

/// <summary>
/// Options for capturing a ball. Anything left unset is read from files in the folder, or else estimated from the
/// photographs.
/// </summary>
public sealed record CaptureOptions
{
    /// <summary>The ball's outline, in pixels from the top left corner of the picture.</summary>
    public (Vector2 Center, float Radius)? Ball { get; init; }

    /// <summary>The path of an image that is white on the ball.</summary>
    public string? Mask { get; init; }

    /// <summary>Finds the ball in the photographs, even if the folder has a mask.</summary>
    public bool IgnoresMask { get; init; }

    /// <summary>The path of the lights, as <c>.lp</c>, <c>.csv</c> or lines of x y z.</summary>
    public string? Lights { get; init; }

    /// <summary>Finds the lights from the ball, even if the folder has files of them.</summary>
    public bool IgnoresLights { get; init; }

    /// <summary>A folder with a mirror ball under the same lights.</summary>
    public string? Chrome { get; init; }

    /// <summary>The mirror ball's outline, if its folder has no mask.</summary>
    public (Vector2 Center, float Radius)? ChromeBall { get; init; }

    /// <summary>
    /// Whether 8-bit and 16-bit files are linear or sRGB, overriding their metadata. If neither this nor the file says,
    /// 8-bit files are read as sRGB and 16-bit files as linear.
    /// </summary>
    public bool? IsLinear { get; init; }

    /// <summary>
    /// The pixels that show a matte card facing the camera, and its reflectance. They tell each light's intensity.
    /// </summary>
    public (int Left, int Top, int Width, int Height, float Reflectance)? GreyCard { get; init; }

    /// <summary>Scales the material to this albedo, seen head-on: above 0 and up to 1.</summary>
    public Rgb? Albedo { get; init; }

    /// <summary>As <see cref="BakeOptions.MaxBytes"/>.</summary>
    public int MaxBytes
    {
        get => Bake.MaxBytes;
        init => Bake = new() { MaxBytes = value };
    }

    /// <summary>How many threads to use; 0 means one per core.</summary>
    public int Threads { get; init; }

    internal BakeOptions Bake { get; private init; } = new();

    internal GreyCard? Card => GreyCard is { } at ? new(at.Left, at.Top, at.Width, at.Height, at.Reflectance) : null;

    internal void Validate()
    {
        Bake.Validate();
        if (Albedo is not (null or { Min: > 0, Max: <= 1 }) || GreyCard?.Reflectance is not (null or (> 0 and <= 1)))
        {
            throw new LustraException(
                Code.BadOption,
                $"{CaptureOption.Albedo} and the reflectance of {CaptureOption.GreyCard} must be above 0 "
                    + $"and up to 1."
            );
        }
    }
}
