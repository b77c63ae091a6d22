using Lustra.Reflectance.Models;
using Lustra.Reflectance.Terms;

namespace Lustra.Reflectance.Slabs;

/// <summary>OpenPBR's fuzz, or the sheen that the other dialects have in its place.</summary>
internal sealed class FuzzSlab((Brdf, AlbedoBound) under, Arguments a) : Overlay(under)
{
    private readonly Dialect dialect = OpenPbr.DialectOf(a);
    private readonly ColorInput color = a[OpenPbr.FuzzColor];
    private readonly ScalarInput weight = a[OpenPbr.FuzzWeight],
        roughness = a[OpenPbr.FuzzRoughness],
        metalness = a[OpenPbr.Metalness];

    private protected override Wide Caught(in Vector3Wide direction, in SurfacePoint at) =>
        Weight(at)
        * dialect switch
        {
            Dialect.OpenPbr => Fuzz(at).Albedo(direction.Z),
            Dialect.Gltf => Min(Sheen(at).Albedo(direction.Z), 1) * color.At(at).Largest,
            _ => Min(Sheen(at).Albedo(direction.Z), 1),
        };

    private protected override RgbWide Reflected(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Wide lobe =
            dialect != Dialect.OpenPbr ? Sheen(at).Value(light, view)
            : IsByView ? Fuzz(at).Published(light, view)
            : Fuzz(at).Value(light, view);
        return color.At(at) * (Weight(at) * lobe);
    }

    // Fibres are brightest near the horizon, where the cosine's samples are sparse, so these are uniform.
    private protected override Vector3Wide SampleOwn(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        Directions.FromVersine(random.Y, random.X);

    private protected override Wide OwnPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        new(0.5f / Pi);

    // Standard Surface has no sheen on its metal.
    private Wide Weight(in SurfacePoint at) =>
        dialect == Dialect.StandardSurface ? weight.At(at) * (1 - metalness.At(at)) : weight.At(at);

    private FuzzLobe Fuzz(in SurfacePoint at) => new(roughness.At(at));

    // Standard Surface's roughness is the lobe's alpha, and glTF's its root. Under 0.07 the lobe's fit fails.
    private CharlieLobe Sheen(in SurfacePoint at) =>
        new(Max(dialect == Dialect.StandardSurface ? Sqrt(roughness.At(at)) : roughness.At(at), 0.07f));
}
