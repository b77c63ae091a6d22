namespace Lustra.Reflectance.Terms.Fresnels;

internal sealed class PaintedFresnel(Image image) : Fresnel
{
    private static readonly ImageParameter Picture = new(
        "image",
        IsColor: true,
        "Head-on at the left edge, grazing at the right, even in angle; rows are averaged"
    );

    public static readonly Definition Definition = new("ramp", "Colours painted by hand", "", [Picture], a =>
        new PaintedFresnel(a[Picture])
    );

    private readonly Texture ramp = new(image.Shrunk(image.Width, 1).OverBlack(), 3, repeat: 1, color =>
        color.Map(c => c > 0 ? MathF.Min(c, 1) : 0)
    );

    public override RgbWide Value(Wide cos, in SurfacePoint at) =>
        ramp.SampleClamped(new(Atan2(SafeSqrt(1 - (cos * cos)), cos) * (2 / Pi), new(0.5f)));
}
