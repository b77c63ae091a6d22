using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;
using Lustra.Reflectance.Slabs;
using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Export;

/// <summary>A highlight as engines have it, at a roughness that may differ from lane to lane.</summary>
internal sealed class EngineLobe
{
    private const int TableSide = 24,
        Samples = 256;

    private readonly StretchedDistribution facets;
    private readonly Lazy<Volume> albedos;

    private EngineLobe(Func<ScalarInput, StretchedDistribution> create) =>
        (facets, albedos) = (create(new(1)), new(() => Tabulate(create)));

    public static EngineLobe Ggx { get; } = new(alpha => new Ggx(alpha, alpha));

    public static EngineLobe Beckmann { get; } = new(alpha => new Beckmann(alpha, alpha));

    /// <summary><c>D G / (4 cos(l) cos(v))</c>.</summary>
    public Wide Value(in Vector3Wide light, in Vector3Wide view, in Vector2Wide alpha, bool isCorrelated = true)
    {
        var (d, areaLight, areaView) = facets.Terms(light, view, alpha);
        return 0.25f * d * Smith.Of(light.Z, view.Z, areaLight, areaView, isCorrelated);
    }

    public Wide Value(in Vector3Wide light, in Vector3Wide view, Wide roughness) =>
        Value(light, view, new Vector2Wide(roughness * roughness, roughness * roughness));

    /// <summary>Under Schlick's Fresnel term, the albedo is <c>f0 Scale + f90 Bias</c> (Karis 2013).</summary>
    public (Wide Scale, Wide Bias) Albedo(Wide cos, Wide roughness)
    {
        RgbWide albedo = albedos.Value.At(SafeSqrt(cos), roughness);
        return (albedo.R - albedo.G, albedo.G);
    }

    /// <summary>What puts back the light that is lost between facets (Turquin 2019).</summary>
    public static RgbWide MultipleScattering(in RgbWide fresnel, (Wide Scale, Wide Bias) albedo) =>
        GgxAlbedo.Compensation(fresnel, albedo.Scale + albedo.Bias);

    // Red has an f0 of 1, and green of 0.
    private static Volume Tabulate(Func<ScalarInput, StretchedDistribution> create)
    {
        static float Squared(int node) => MathF.Max(MathF.Pow(node / (TableSide - 1f), 2), 1e-3f);
        var fresnel = new SchlickFresnel(new(new Rgb(1, 0, 0)));
        return Volume.Tabulate(TableSide, TableSide, (x, y) =>
            Microfacet
                .From(ColorInput.White, create(new(Squared(y))), Smith.Correlated, fresnel)
                .SampledAlbedo(new(MathF.Sqrt(1 - (Squared(x) * Squared(x))), 0, Squared(x)), Samples)
        );
    }
}
