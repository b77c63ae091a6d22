namespace Lustra.Reflectance;

/// <summary>A textured material, always evaluated at one texture coordinate.</summary>
internal sealed class BrdfAtUv(Brdf source, Vector2 uv, bool isFlat = false) : WrappedBrdf(source)
{
    public override bool IsIsotropic => base.IsIsotropic && !HasNormalMap;

    internal override Imaging.Texture[] Maps => [];

    private protected override SurfacePoint Place(in SurfacePoint at) =>
        at with
        {
            HasUv = true,
            IsFlat = isFlat,
            Uv = new(new Wide(uv.X), new Wide(uv.Y)),
        };
}
