using Lustra.Geometry;
using Lustra.Rendering;

namespace Lustra.Export;

/// <summary>
/// The settings of an export. Each <see cref="ExportTarget"/> lists those that it takes, and refuses the others.
/// </summary>
public sealed record ExportOptions
{
    /// <summary>The side of a matcap unless <see cref="Size"/> is set.</summary>
    public static int DefaultSize => 256;

    /// <summary>
    /// A matcap's light, by default the studio. For GLSL, HLSL and WGSL, one to write as a prefiltered cube map.
    /// </summary>
    public EnvironmentMap? Environment { get; init; }

    /// <summary>
    /// For GLSL, HLSL and WGSL, the look-ups of the environment; by default <see cref="EnvironmentDetail.High"/>.
    /// </summary>
    public EnvironmentDetail? Detail { get; init; }

    /// <summary>The side of a matcap in pixels, from 8 to 4096.</summary>
    public int? Size { get; init; }

    /// <summary>What a glTF material is put on, as one shape in its own units; by default a sphere.</summary>
    public Mesh? Mesh { get; init; }

    /// <summary>
    /// Makes maps repeat this much more often, from 0.0001 to 10,000. It takes the place of the scale that gives a
    /// captured sample its real size.
    /// </summary>
    public float? UvScale { get; init; }

    /// <summary>Exports a captured sample's plain maps, even where its sphere sets are closer to it.</summary>
    public bool PlainMaps { get; init; }

    /// <summary>Makes an anisotropic material into an isotropic set: its mean over azimuth.</summary>
    public bool AverageAzimuth { get; init; }

    /// <summary>
    /// Lets <see cref="ExportResult.Save"/> replace files that Lustra did not write or that were edited since, and
    /// remove edited files of the earlier export. An input is spared all the same.
    /// </summary>
    public bool Overwrite { get; init; }

    /// <summary>
    /// Further files that the export was made from, which <see cref="ExportResult.Save"/> must spare as it does
    /// those of the material, the mesh and the environment.
    /// </summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>How many threads to use; 0 is one a core.</summary>
    public int Threads { get; init; }

    internal void Validate(ExportTarget target, bool isProduct = false)
    {
        if (isProduct && (!target.TakesProducts || Mesh is not null))
        {
            throw target.TakesProducts
                ? new LustraException(Code.BadOption, $"A product has no use for {ExportOption.Mesh}. Leave it out.")
                : new LustraException(
                    Code.BadOption,
                    $"The target {target} takes one material, and no product. "
                        + $"Use gltf, three, babylon or godot."
                );
        }

        (OptionName Name, object? Value)[] optional =
        [
            (ExportOption.Environment, Environment),
            (ExportOption.Detail, Detail),
            (ExportOption.Size, Size),
            (ExportOption.Mesh, Mesh),
            (ExportOption.UvScale, UvScale),
            (ExportOption.PlainMaps, PlainMaps ? true : null),
        ];
        if (
            Array.Find(optional, option => option.Value is not null && !target.Options.Contains(option.Name)).Name is
            { } unused
        )
        {
            throw new LustraException(Code.BadOption, $"The target {target} has no use for {unused}. Leave it out.");
        }

        if (Size is < 8 or > 4096)
        {
            throw new LustraException(Code.BadOption, $"{ExportOption.Size} is {Size}. Use from 8 to 4096.");
        }

        if (UvScale is { } scale and not (>= 1e-4f and <= 1e4f))
        {
            throw new LustraException(
                Code.BadOption,
                $"{ExportOption.UvScale} is {Wording.Number(scale)}. Use from 0.0001 to 10000."
            );
        }
    }
}

/// <summary>The options that diagnostics name.</summary>
internal static class ExportOption
{
    public static OptionName AverageAzimuth => OptionName.Of<ExportOptions>();
    public static OptionName Environment => OptionName.Of<ExportOptions>();
    public static OptionName Detail => OptionName.Of<ExportOptions>();
    public static OptionName Size => OptionName.Of<ExportOptions>();
    public static OptionName Mesh => OptionName.Of<ExportOptions>();
    public static OptionName UvScale => OptionName.Of<ExportOptions>();
    public static OptionName PlainMaps => OptionName.Of<ExportOptions>();
    public static OptionName Overwrite => OptionName.Of<ExportOptions>();
}
