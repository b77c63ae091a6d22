using Lustra.Rendering.Skies;
using Lustra.Runtime;

namespace Lustra.Rendering;

/// <summary>
/// Radiance from every direction, as a latitude-longitude image whose centre lies straight ahead, along -Z, with +Y up.
/// </summary>
public sealed class EnvironmentMap
{
    // Above any real sun, and low enough that sums of pixels stay finite.
    private const float MaxRadiance = 1e12f;

    private ImportanceMap? importance;
    private PrefilteredEnvironment? prefiltered;
    private RealTimeSky? realTime;

    internal EnvironmentMap(Image image)
    {
        Image = Clamped(image);
        IsUniform = Array.TrueForAll(image.Data, pixel => pixel == image.Data[0]);
    }

    /// <summary>The names that <c>Load</c> knows without a file.</summary>
    public static IReadOnlyList<string> BuiltInNames => BuiltInEnvironments.Names;

    /// <summary>What was dropped or guessed in reading its file.</summary>
    public IReadOnlyList<LustraWarning> Warnings { get; private init; } = [];

    /// <summary>The full path of the file that it was loaded from, which an export must not overwrite.</summary>
    internal string? SourcePath { get; private init; }

    internal static OptionName LayoutOption => OptionName.Of<EnvironmentMap>("layout");

    internal Image Image { get; }

    internal bool IsUniform { get; }

    /// <summary>Made on first use, and shared by the floor and by every frame.</summary>
    internal ImportanceMap Importance => importance ??= new(this);

    /// <summary>
    /// Reads an image in any <see cref="EnvironmentLayout"/>, or makes one of <see cref="BuiltInNames"/>. Negative and
    /// NaN pixels count as black.
    /// </summary>
    /// <param name="pathOrName">The file or the name.</param>
    /// <param name="layout">By default the header tells, or else the picture.</param>
    /// <param name="layer">The layer or part of an OpenEXR file to read; by default its beauty pass.</param>
    /// <exception cref="LustraException">The file is missing, damaged, too large or of another format.</exception>
    public static EnvironmentMap Load(string pathOrName, EnvironmentLayout? layout = null, string? layer = null)
    {
        ArgumentNullException.ThrowIfNull(pathOrName);
        return !File.Exists(pathOrName) && BuiltInEnvironments.Find(pathOrName) is { } builtIn ? new(builtIn)
            : Path.Exists(pathOrName) || Path.HasExtension(pathOrName)
                ? Read(InputFile.Read(pathOrName), layout, layer, Path.GetFullPath(pathOrName))
            : throw new LustraException(
                Code.NotFound,
                $"'{Wording.Excerpt(pathOrName)}' is neither a file nor a built-in environment. Use a path or one of: "
                    + $"{string.Join(", ", BuiltInNames)}."
            );
    }

    /// <summary>Reads a stream to its end, and leaves it open. Messages call it <paramref name="name"/>.</summary>
    /// <exception cref="LustraException">The image is damaged, too large or of another format.</exception>
    public static EnvironmentMap Load(Stream stream, string name = "environment") =>
        Read(InputFile.Read(stream, name), layout: null, layer: null);

    /// <summary>Makes one of <see cref="BuiltInNames"/>, without a look at the disk.</summary>
    /// <exception cref="ArgumentException">There is none of this name.</exception>
    public static EnvironmentMap BuiltIn(string name) =>
        new(
            BuiltInEnvironments.Find(name)
                ?? throw new ArgumentException($"There is no built-in environment '{name}'.", nameof(name))
        );

    /// <summary>Takes a copy of a latitude-longitude image. Negative and NaN pixels count as black.</summary>
    public static EnvironmentMap FromImage(Image image)
    {
        ArgumentNullException.ThrowIfNull(image);
        return new(Image.FromPixels(image.Width, image.Height, image.Data));
    }

    /// <summary>A copy of the radiance.</summary>
    public Image ToImage() => Image.FromPixels(Image.Width, Image.Height, Image.Data);

    /// <summary>
    /// A cube map of 256 pixels whose six levels are blurred by ever rougher GGX, for an engine that has no prefiltered
    /// environment. A roughness r lies at level <c>5 r (2 - r)</c>. It holds the whole map, so radiance above 65408
    /// is clipped. An export takes the lamps out first, and clips nothing.
    /// </summary>
    public PackedTexture ToPrefilteredCube(int threads = 0) => Prefiltered(threads).Pack(gain: 1);

    /// <summary>Made on first use.</summary>
    internal PrefilteredEnvironment Prefiltered(int threads) =>
        LazyInitializer.EnsureInitialized(ref prefiltered, () => new(this, threads));

    /// <summary>Made on first use.</summary>
    internal RealTimeSky RealTime(int threads) =>
        LazyInitializer.EnsureInitialized(ref realTime, () => new(this, threads));

    /// <summary>The direction at a point of the image, given from (0, 0) at its top left to (1, 1).</summary>
    internal static Vector3Wide ToDirection(in Vector2Wide point)
    {
        Vector3Wide polar = Vector3Wide.FromAngles(point.Y * Pi, (point.X - 0.5f) * (2 * Pi));
        return new(polar.Y, polar.Z, -polar.X);
    }

    internal static Vector2Wide ToPoint(in Vector3Wide direction)
    {
        Vector3Wide polar = new(-direction.Z, direction.X, direction.Y);
        return new((polar.Phi * (0.5f / Pi)) + 0.5f, polar.Theta * (1 / Pi));
    }

    /// <summary>Filters bilinearly, wrapping around the sides.</summary>
    internal RgbWide Radiance(in Vector2Wide point) =>
        Image.Grid.Sample(Fraction(point.X), point.Y, wrapsU: true, wrapsV: false);

    private static Image Clamped(Image image)
    {
        foreach (ref Vector4 pixel in image.Pixels)
        {
            pixel = Vector4.Min(Vector4.MaxNumber(pixel, Vector4.Zero), new(MaxRadiance));
        }

        return image;
    }

    private static EnvironmentMap Read(InputFile file, EnvironmentLayout? layout, string? layer, string? path = null)
    {
        Image image = Clamped(ImageFile.Read(file, new() { Layer = layer }));
        List<LustraWarning> warnings = [.. image.Warnings];
        Image latLong = Unwrapping.ToLatLong(image, layout ?? EnvironmentShape.Tell(image, warnings))
            ?? throw file.Error(
                Code.BadOption,
                $"at {image.Width} x {image.Height} it does not divide into the square faces of "
                    + $"{LayoutOption.Is(layout)}. A cross is 4 by 3 or 3 by 4, a strip 6 by "
                    + $"1 or 1 by 6, and OpenEXR's cube 1 by 6."
            );
        return new(latLong) { Warnings = warnings, SourcePath = path };
    }
}
