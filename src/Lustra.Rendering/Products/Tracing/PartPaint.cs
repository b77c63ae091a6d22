using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Products.Tracing;

/// <summary>A material's base colour, and what passes through it: by its alpha, or as through thin glass.</summary>
internal sealed class PartPaint
{
    private const float GlassF0 = 0.04f;

    private readonly Vector4 factor;
    private readonly GltfMap? colors,
        glassMap,
        metalMap;
    private readonly bool hasVertexColors;
    private readonly float? cutoff;
    private readonly float glass,
        metal;

    /// <summary>Of a material that an assigned one replaces, only the holes of its texture remain.</summary>
    public PartPaint(JsonObject material, SurfaceInputs inputs, bool hasVertexColors, bool hasSets, bool isReplaced)
    {
        JsonObject? glossy = hasSets ? null : material.Extension("KHR_materials_pbrSpecularGlossiness");
        var (core, stem) = glossy is null ? (material["pbrMetallicRoughness"], "baseColor") : (glossy, "diffuse");
        bool isCut = (string?)material["alphaMode"] is "MASK" or "BLEND",
            isOwn = !hasSets && !isReplaced;
        cutoff = (string?)material["alphaMode"] == "MASK" ? material.Number("alphaCutoff", 0.5f) : null;
        float alpha = isReplaced && cutoff is null ? 1 : (float?)core?[$"{stem}Factor"]?[3] ?? 1;
        factor = Vector4.Clamp(core.Color($"{stem}Factor", 1).ToVector4(alpha), Vector4.Zero, Vector4.One);
        colors = isOwn || isCut ? inputs.MapOf(core?[$"{stem}Texture"], isColor: true) : null;
        IsCut = isCut && (!isReplaced || colors?.HasAlpha == true);
        this.hasVertexColors = hasVertexColors && isOwn;
        if (isOwn && material.Extension("KHR_materials_transmission") is { } layer)
        {
            (glass, glassMap) = (
                Math.Clamp(layer.Number("transmissionFactor", 0), 0, 1),
                inputs.MapOf(layer["transmissionTexture"])
            );
            metal = glossy is null ? Math.Clamp(core.Number("metallicFactor", 1), 0, 1) : 0;
            metalMap = inputs.MapOf(core?["metallicRoughnessTexture"]);
        }
    }

    public bool IsCut { get; }

    public bool IsGlass => glass > 0;

    public bool IsEven => colors is null && !hasVertexColors && glassMap is null && metalMap is null;

    public Vector4 Color(in VertexPaint at) =>
        factor * (colors?.At(at) ?? Vector4.One) * (hasVertexColors ? at.Color : Vector4.One);

    /// <summary>The colour that is left to reflect.</summary>
    public Rgb Body(in VertexPaint at) => Rgb.From(Color(at)) * (1 - Glass(at));

    /// <summary>The share of the surface that is there.</summary>
    public float Cover(in VertexPaint at) => !IsCut ? 1 : cutoff is null ? Color(at).W : Color(at).W >= cutoff ? 1 : 0;

    /// <summary>What goes straight on, at this cosine to the normal.</summary>
    public Rgb Transmittance(in VertexPaint at, float cos) =>
        Rgb.From(Color(at)) * (Glass(at) * (1 - GlassF0) * (1 - MathF.Pow(1 - MathF.Min(cos, 1), 5)));

    private float Glass(in VertexPaint at) =>
        glass * (glassMap?.At(at).X ?? 1) * (1 - (metal * (metalMap?.At(at).Z ?? 1)));
}
