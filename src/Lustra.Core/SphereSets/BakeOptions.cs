namespace Lustra.SphereSets;

/// <summary>How a sphere set arranges its images.</summary>
public enum SphereSetLayout
{
    /// <summary>
    /// Unwrapped about their highlights into one 3D texture. Smaller, closer to the source, and one fetch a light.
    /// </summary>
    Aligned,

    /// <summary>Plain pictures of a ball, as in Mihalik and Durikovic's paper.</summary>
    Classic,

    /// <summary>
    /// The aligned layout with a fourth axis, for a material with a grain. Two fetches a light, and it needs a tangent.
    /// </summary>
    Anisotropic,
}

/// <summary>How far a classic set turns the normal to reach a neighbouring image.</summary>
internal enum ClassicMorph
{
    /// <summary>The paper's Equation 4: half the angle at the highlight, all of it far away.</summary>
    Blended,

    /// <summary>
    /// The paper's Equation 2: the whole angle. Right for diffuse shading, but the highlight doubles.
    /// </summary>
    Full,

    /// <summary>Half the angle. Right for the highlight, but diffuse shading gets a band.</summary>
    Half,
}

/// <summary>What kind of sphere set to bake.</summary>
public sealed record BakeOptions
{
    /// <summary>Half of it is the table for environment light.</summary>
    internal const int LeastAnisotropicBytes = 2048;

    // What an aligned set takes unless it is told: before its blurred levels, and with them.
    private const int SharpBytes = 32 * 1024,
        AlignedBytes = 48 * 1024,
        AnisotropicBytes = 64 * 1024;

    private readonly int? maxBytes;

    /// <summary>The smallest <see cref="MaxBytes"/>.</summary>
    public static int LeastBytes => 640;

    /// <summary>The smallest <see cref="Size"/>.</summary>
    public static int MinSize => SetLayout.ImageSides.Min;

    /// <summary>The largest <see cref="Size"/>.</summary>
    public static int MaxSize => SetLayout.ImageSides.Max;

    /// <summary>
    /// The layout; aligned by default. An anisotropic material then gets the anisotropic layout, unless it is so nearly
    /// isotropic that the aligned one scores as well.
    /// </summary>
    public SphereSetLayout Layout { get; init; }

    /// <summary>
    /// For all but the classic layout, the most bytes that the whole file may take: 640 or more, and 2,048 for the
    /// anisotropic layout. Unless it is set, an aligned set takes 49,152, of which a third is for its blurred levels,
    /// and an anisotropic one 65,536. A budget that is set goes to the sharp texels first, and levels that find no room
    /// are made when the file is loaded. No set grows beyond about 1 MiB. Under 20,480, or 16,384 if it is anisotropic,
    /// a set's table for environment light has fewer look-ups.
    /// </summary>
    public int MaxBytes
    {
        get => maxBytes ?? (Layout == SphereSetLayout.Anisotropic ? AnisotropicBytes : AlignedBytes);
        init => maxBytes = value;
    }

    /// <summary>
    /// For the classic layout, the angle between light and view in each image: up to 64, in degrees from 0 to 180.
    /// </summary>
    public IReadOnlyList<float> Angles { get; init; } = [0, 30, 60, 90, 120, 150];

    /// <summary>For the classic layout, the side of each image in pixels, from 2 to 4096.</summary>
    public int Size { get; init; } = 512;

    /// <summary>
    /// For the classic layout, how far a normal is turned toward a neighbouring image: by the <c>full</c> angle, by
    /// <c>half</c> of it, or by the paper's <c>blended</c> share.
    /// </summary>
    public string Morph { get; init; } = "blended";

    /// <summary>A note of what the set was baked from. The file keeps about 64 bytes of it.</summary>
    public string Origin { get; init; } = "";

    /// <summary>
    /// Bakes an anisotropic material as its mean over all turns about the normal. The classic layout takes one only so.
    /// </summary>
    public bool AverageAzimuth { get; init; }

    /// <summary>How many threads to use; 0 is one a core.</summary>
    public int Threads { get; init; }

    /// <summary>The budget of an aligned set without its blurred levels.</summary>
    internal int MaxSharpBytes => maxBytes ?? SharpBytes;

    internal ClassicMorph MorphKind => Files.Names.Choose<ClassicMorph>(Morph, BakeOption.Morph);

    internal string? BudgetProblem =>
        MaxBytes < LeastBytes ? $"{MaxBytes} bytes is too few for a set; allow at least {LeastBytes}" : null;

    /// <summary>Fails now if no set can be baked with these options.</summary>
    /// <exception cref="LustraException">An option is out of range.</exception>
    public void Validate()
    {
        _ = MorphKind;
        if (SetLayout.Of(Layout).Problem(this) is { } problem)
        {
            throw new LustraException(Code.BadOption, $"Cannot bake: {problem}.");
        }
    }
}
