using Lustra.Files;
using Lustra.Reflectance;
using Lustra.SphereSets;

namespace Lustra.Materials;

/// <summary>A material on its way into a table or a set, and what is lost on the way.</summary>
/// <param name="material">The source.</param>
/// <param name="averageAzimuth">Whether an anisotropic source may be averaged.</param>
/// <param name="averageOption">The name of the option that allows it.</param>
internal sealed class Conversion(Material material, bool averageAzimuth, string averageOption)
{
    public Material Material => material;

    public int Threads { get; init; }

    public ProgressScope Progress { get; init; }

    /// <summary>Where the result will lie, if it is a file.</summary>
    public string? Folder { get; init; }

    public List<LustraWarning> Warnings { get; } = [];

    private string Label => Wording.Excerpt(material.Label);

    /// <summary>
    /// The BRDF as an isotropic table can hold it. Messages call the table <paramref name="format"/>.
    /// </summary>
    public Brdf Isotropic(string format) =>
        material.Brdf.IsIsotropic || averageAzimuth
            ? Uniform(format).AverageOverAzimuth()
            : throw new LustraException(
                $"{Label}: the material is anisotropic, and {format} holds only isotropic ones. "
                    + $"Add {averageOption} to average it over azimuth."
            );

    /// <summary>The BRDF as any table of directions can hold it: with no maps and no perfect mirror.</summary>
    public Brdf Uniform(string format)
    {
        Warnings.AddRange(LossesOf(material, format));
        return material.Brdf.BlurMirror();
    }

    /// <summary>What <see cref="Uniform"/> has to replace.</summary>
    public static List<LustraWarning> LossesOf(Material material, string format)
    {
        string label = Wording.Excerpt(material.Label);
        List<LustraWarning> losses = [];
        if (material.HasMaps)
        {
            losses.Add(
                new("maps-averaged", $"{label}: {format} is the same everywhere, so each map is replaced by its mean.")
            );
        }

        if (material.Brdf.HasMirror)
        {
            losses.Add(
                new(
                    "mirror-blurred",
                    $"{label}: {format} cannot hold a perfect mirror, so it is blurred by a quarter of a degree."
                )
            );
        }

        return losses;
    }

    /// <summary>The material itself if it is a set, and otherwise its default bake.</summary>
    public SphereSet AsSet() =>
        material.Brdf as SphereSet ?? Bake(Isotropic("a sphere set"), new() { Threads = Threads });

    public SphereSet Bake(Brdf source, BakeOptions options) =>
        SphereSet.Bake(
            source,
            options.Origin.Length > 0 ? options : options with { Origin = material.Label },
            Progress
        );
}
