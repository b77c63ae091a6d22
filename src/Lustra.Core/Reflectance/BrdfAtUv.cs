namespace Lustra.Reflectance;

/// <summary>A mapped material, held at one place on its maps.</summary>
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
