namespace Lustra.Reflectance.Models;

/// <summary>
/// A material evaluated about the normal from a tangent-space normal map. Without texture coordinates the map is
/// ignored.
/// </summary>
internal sealed class NormalMapped(Brdf material, Texture map, ScalarInput strength) : Brdf
{
    public static readonly NumberParameter Strength = new("strength", 1, 0, 10, "Scale of the slopes");
    public static readonly NumberParameter Repeat = new(
        "repeat",
        1,
        1e-3,
        1e4,
        "Copies of the map in a unit of texture coordinates"
    )
    {
        IsLogarithmic = true,
    };

    private static readonly ImageParameter Picture = new("normals", IsColor: false, "The normal map");
    private static readonly ChoiceParameter Convention = new(
        "convention",
        ["opengl", "directx"],
        "Whether green points up the image, or down"
    );
    private static readonly TermParameter Base = new("base", ModelCatalog.All, "metallic-roughness", "The material");

    public static readonly Definition Definition = new(
        "normal-mapped",
        "Any material with bumps from a normal map",
        "Blinn 1978",
        [Picture, Convention, Strength, Repeat, Base],
        From
    );

    public Brdf Material => material;

    public override bool IsIsotropic => material.IsIsotropic;

    internal override bool HasNormalMap => true;

    internal override bool IsMeasured => material.IsMeasured;

    internal override IBssrdf? Bssrdf =>
        material.Bssrdf is { } body
            ? new WrappedBssrdf(body, new NormalMapped(body.Coat, map, strength) { Maps = Maps }, body.Entry)
            : null;

    /// <summary>The same bumps under another material.</summary>
    public NormalMapped Around(Brdf other) => new(other, map, strength);

    /// <summary>Under a map with green up, at full strength.</summary>
    public static NormalMapped Plain(Brdf material, ImageParameter picture, Arguments a)
    {
        Texture normals = a.Normals(picture, repeat: 1);
        return new(material, normals, new(1)) { Maps = [normals] };
    }

    internal override Mask HasData(in Vector3Wide light, in Vector3Wide view) => material.HasData(light, view);

    internal override Mask IsCovered(in Vector3Wide light, in Vector3Wide view) => material.IsCovered(light, view);

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Frame frame = FrameAt(view, at);
        Vector3Wide local = frame.ToLocal(light);
        return material.Evaluate(local, frame.ToLocal(view), at) * (Max(local.Z, 0) / Max(light.Z, Tiny));
    }

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Frame frame = FrameAt(view, at);
        return frame.ToWorld(material.SampleDirection(frame.ToLocal(view), random, at));
    }

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Frame frame = FrameAt(view, at);
        return material.Pdf(frame.ToLocal(light), frame.ToLocal(view), at);
    }

    internal override Wide ApproximateAlbedo(in Vector3Wide view, in SurfacePoint at) =>
        material.ApproximateAlbedo(view, at);

    internal override Vector3Wide MappedNormal(in SurfacePoint at) =>
        Frame.About(Normal(at), new(Vector3.UnitX)).ToWorld(material.MappedNormal(at));

    private static NormalMapped From(Arguments a)
    {
        Func<Rgb, Rgb> normalOf = NormalImage.Decoder(a[Picture]);
        Rgb signs = new(1, a[Convention] == 0 ? 1 : -1, 1);
        Rgb Decode(Rgb pixel) => normalOf(pixel) * signs;

        var normals = new Texture(a[Picture], 3, a[Repeat].Mean, Decode);
        a.NoteMap(normals);
        return new(a.Term<Brdf>(Base).BlurMirror(), normals, a[Strength]);
    }

    private Frame FrameAt(in Vector3Wide view, in SurfacePoint at) =>
        at.HasUv && !at.IsFlat
            ? Frame.Facing(view, Normal(at), new(Vector3.UnitX))
            : new(tangent: new(Vector3.UnitX), bitangent: new(Vector3.UnitY), normal: new(Vector3.UnitZ));

    private Vector3Wide Normal(in SurfacePoint at)
    {
        RgbWide texel = map.At(at);
        Wide scale = strength.At(at);
        return new Vector3Wide(
            texel.R * scale,
            Select(at.IsMirrored, -texel.G, texel.G) * scale,
            Max(texel.B, 0.01f)
        ).Normalized();
    }
}
