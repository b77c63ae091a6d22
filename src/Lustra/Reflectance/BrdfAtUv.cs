namespace Lustra.Reflectance;

/// <summary>A mapped material, held at one place on its maps.</summary>
internal sealed class BrdfAtUv(Brdf source, Vector2 uv) : WrappedBrdf(source)
{
    public override bool IsIsotropic => base.IsIsotropic && !HasNormalMap;

    internal override bool HasMaps => false;

    private protected override SurfacePoint Place(in SurfacePoint at) =>
        at with
        {
            HasUv = true,
            Uv = new(new Wide(uv.X), new Wide(uv.Y)),
        };
}
