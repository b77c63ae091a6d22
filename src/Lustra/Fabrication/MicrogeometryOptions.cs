namespace Lustra.Fabrication;

/// <summary>
/// The surface to design, and the limits of the machine that will make it. Lengths are in millimetres.
/// </summary>
public sealed record MicrogeometryOptions
{
    private const int MaxFacetsAcross = 256,
        MaxPixelsAcross = 4096;

    // A solid that a tool has rounded has two triangles for each pixel.
    private const int MaxMilledPixelsAcross = 1024;

    /// <summary>How many facets lie along each side of the tile, from 2 to 128.</summary>
    public int Facets { get; init; } = 30;

    /// <summary>
    /// The tilt of the facets at the picture's edge, in degrees, as the <c>image</c> distribution has it.
    /// </summary>
    public float Spread { get; init; } = 30;

    /// <summary>
    /// The angle that the lamp fills, seen from the surface, in degrees. By default a sixth of the spread.
    /// </summary>
    public float? LampAngle { get; init; }

    /// <summary>The side of one facet.</summary>
    public float FacetWidth { get; init; } = 1;

    /// <summary>The most that the lowest point may lie under the highest. By default there is no limit.</summary>
    public float? MaxDepth { get; init; }

    /// <summary>The radius of the ball-nosed cutter, which rounds every valley; up to two facet widths.</summary>
    public float ToolRadius { get; init; }

    /// <summary>How thick the solid is under its lowest point.</summary>
    public float BaseThickness { get; init; } = 2;

    /// <summary>How many times the tile is repeated along each side of what is saved.</summary>
    public int Tiles { get; init; } = 1;

    /// <summary>Pixels along one facet in a height image, and in a solid that a tool has rounded; 16 to 128.</summary>
    public int PixelsPerFacet { get; init; } = 16;

    /// <summary>
    /// Mirrors the design, so that the picture reads correctly where the surface throws it onto a wall. By default it
    /// reads correctly to one who looks at the surface.
    /// </summary>
    public bool IsForWall { get; init; }

    /// <summary>Picks the arrangement. One seed gives one result on any number of threads.</summary>
    public int Seed { get; init; }

    /// <summary>How many threads to use; 0 means one per core.</summary>
    public int Threads { get; init; }

    internal float Lamp => LampAngle ?? Spread / 6;

    /// <summary>Checks the ranges of the options.</summary>
    /// <exception cref="LustraException">An option is out of range.</exception>
    public void Validate()
    {
        string? problem = Wording.OutOfRange("the number of facets", Facets, 2, 128)
            ?? Wording.OutOfRange("the spread", Spread, 1, 90)
            ?? Wording.OutOfRange("the lamp's angle", Lamp, 0, 2 * Spread)
            ?? Wording.OutOfRange("the width of a facet", FacetWidth, 0.001f, 1000)
            ?? Wording.OutOfRange("the greatest depth", MaxDepth ?? 1, 1e-4f, 1e6f)
            ?? Wording.OutOfRange("the tool's radius", ToolRadius, 0, 2 * FacetWidth)
            ?? Wording.OutOfRange("the thickness of the base", BaseThickness, 0.001f, 1000)
            ?? Wording.OutOfRange("the number of tiles", Tiles, 1, MaxFacetsAcross / Facets)
            ?? Wording.OutOfRange("the number of pixels to a facet", PixelsPerFacet, 16, 128)
            ?? Wording.OutOfRange(
                ToolRadius > 0 ? "facets times tiles times pixels, with a tool," : "facets times tiles times pixels",
                Facets * Tiles * PixelsPerFacet,
                1,
                ToolRadius > 0 ? MaxMilledPixelsAcross : MaxPixelsAcross
            );
        if (problem is not null)
        {
            throw new LustraException(Code.BadOption, $"Cannot design the surface: {problem}.");
        }
    }
}

/// <summary>The options that diagnostics name.</summary>
internal static class MicrogeometryOption
{
    public static OptionName Spread => OptionName.Of<MicrogeometryOptions>();
    public static OptionName MaxDepth => OptionName.Of<MicrogeometryOptions>();
    public static OptionName FacetWidth => OptionName.Of<MicrogeometryOptions>();
}
