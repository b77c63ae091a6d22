using Lustra.Analysis;
using Lustra.Export.Gltf;
using Lustra.Export.Maps;
using Lustra.Export.Pbr;
using Lustra.Materials;
using Lustra.Reflectance.Models;
using Lustra.Training;

namespace Lustra.Export;

/// <summary>
/// A material with maps, in one of the two forms that engines can draw. A blend of up to four materials that have no
/// maps of their own becomes those <see cref="Layers"/> and a mask. Any other becomes glTF's metallic-roughness maps.
/// Either may have a normal map.
/// </summary>
public sealed class MappedSurface
{
    internal const string BaseColor = "basecolor",
        MetallicRoughness = "metallic-roughness",
        Mask = "mask",
        Normal = "normal";

    internal const int MaxSide = 4096;

    // Along each side of a tile, for the score.
    private const int Places = 4;

    private readonly Material material;
    private readonly int maxSide,
        threads;
    private readonly CancellationToken token;
    private readonly List<SurfaceMap> maps = [];
    private readonly List<LustraWarning> warnings = [];
    private readonly Lazy<double> score = new(ScoreCurve.PerfectScore);

    /// <summary>With fewer <paramref name="mostLayers"/>, a blend too becomes glTF's maps.</summary>
    internal MappedSurface(
        Material material,
        int mostLayers,
        bool keepsGrain,
        int maxSide,
        int threads,
        CancellationToken token
    )
    {
        (this.material, this.maxSide, this.threads, this.token) = (material, maxSide, threads, token);
        Brdf whole = material.Brdf,
            body = BodyOf(whole);
        if (LayersOf(whole, mostLayers) is { } layers)
        {
            Layers = Array.ConvertAll(layers, layer => layer.Material);
            AddMask(body, layers);
        }
        else
        {
            Stretch =
                body.IsIsotropic || !keepsGrain
                    ? default
                    : new PbrFitter(GltfBrdf.Format, body, threads).Core(new(null, token)).Stretch;
            score = AddGltfMaps(body.BlurMirror());
        }

        if (whole.HasNormalMap)
        {
            AddNormals(whole, body.HasNormalMap ? whole.Maps : [.. whole.Maps.Except(body.Maps)]);
        }
    }

    /// <summary>The materials of a blend, each the same everywhere; empty if the maps are glTF's.</summary>
    public IReadOnlyList<Brdf> Layers { get; } = [];

    /// <summary>
    /// The textures, as RGBA with 8 bits a channel and straight alpha, top row first. Each repeats so many times in a
    /// unit of texture coordinates. <c>basecolor</c> is sRGB, and the others are linear: <c>metallic-roughness</c> has
    /// the roughness in green, the metallic in blue and glTF's specular strength in alpha; <c>mask</c> has the shares
    /// of the second, third and fourth layer in red, green and blue; and <c>normal</c> has green pointing up the image.
    /// </summary>
    public IReadOnlyList<(string Name, int Width, int Height, float Repeat, byte[] Texels)> Maps =>
        maps.ConvertAll(map => (map.Name, map.Width, map.Height, map.Repeat, map.Texels.ToArray()));

    internal IReadOnlyList<SurfaceMap> Textures => maps;

    /// <summary>For glTF's maps, the strength of <c>KHR_materials_anisotropy</c>; 0 if there is none.</summary>
    public float Anisotropy => Stretch.Strength;

    /// <summary>Its rotation from the tangent, in radians.</summary>
    public float AnisotropyRotation => Stretch.Radians;

    /// <summary>
    /// The probe score in dB of glTF's maps, at 16 places on them. Layers lose nothing, and score 200.
    /// </summary>
    public double Score => score.Value;

    /// <summary>What the maps cannot hold.</summary>
    public IReadOnlyList<LustraWarning> Warnings => warnings;

    internal GltfStretch Stretch { get; }

    /// <summary>How well glTF's maps hold the material, in words.</summary>
    internal string Summary =>
        BodyOf(material.Brdf) is Reflectance.Models.MetallicRoughness
            ? "with its own maps"
            : FormattableString.Invariant($"as maps, probe score {Score:F2} dB at 16 places on them");

    private string Label => Wording.Excerpt(material.Label);

    internal SurfaceMap? this[string name] => maps.Find(map => map.Name == name);

    /// <summary>Resamples a material's maps; null if it has none.</summary>
    /// <param name="material">The source.</param>
    /// <param name="maxSide">The most texels along a map, from 1 to 4096.</param>
    /// <param name="threads">How many threads to use; 0 is one a core.</param>
    public static MappedSurface? From(Material material, int maxSide = MaxSide, int threads = 0)
    {
        ArgumentNullException.ThrowIfNull(material);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxSide, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxSide, MaxSide);
        return material.HasMaps ? new(material, BlendLayer.Most, keepsGrain: true, maxSide, threads, default) : null;
    }

    /// <summary>Null unless the material is a few layers, at most under one normal map.</summary>
    internal static BlendLayer[]? LayersOf(Brdf whole, int most) =>
        BlendLayer.Of(BodyOf(whole)) is var layers
        && layers.Length <= most
        && !layers.Any(layer => layer.Material.HasMaps)
            ? layers
            : null;

    private static Brdf BodyOf(Brdf whole) => whole is NormalMapped bumpy ? bumpy.Material : whole;

    private MapTile TileOf(Texture[] sources)
    {
        var tile = new MapTile(sources, maxSide);
        if (tile.IsShrunk)
        {
            Warn(
                Code.MapsShrunk,
                $"its maps together need more than {maxSide} texels a side, and are cut down to that."
            );
        }

        if (tile.HasSeam)
        {
            Warn(
                Code.MapsSeam,
                "its maps never repeat together, so the joined map shows a seam. Make each 'repeat' a whole multiple "
                    + "of the least."
            );
        }

        return tile;
    }

    private void Warn(Code code, Phrase problem)
    {
        if (!warnings.Exists(warning => warning.Kind == code))
        {
            warnings.Add(new(code, problem) { Place = Label });
        }
    }

    private void AddMask(Brdf body, BlendLayer[] layers)
    {
        Wide Share(int layer, in SurfacePoint at) => layer < layers.Length ? layers[layer].Share(at) : Wide.Zero;
        void Paint(in SurfacePoint at, Span<(RgbWide, Wide)> texels) =>
            texels[0] = (new(Share(1, at), Share(2, at), Share(3, at)), Wide.One);

        maps.AddRange(layers.Length > 1 ? TileOf(body.Maps).Paint([Mask], Paint, threads, token) : []);
    }

    private void AddNormals(Brdf whole, Texture[] sources)
    {
        void Paint(in SurfacePoint at, Span<(RgbWide, Wide)> texels)
        {
            Vector3Wide normal = whole.MappedNormal(at);
            texels[0] = (new RgbWide(normal.X + 1, normal.Y + 1, normal.Z + 1) * 0.5f, Wide.One);
        }

        maps.AddRange(TileOf(sources).Paint([Normal], Paint, threads, token));
    }

    private Lazy<double> AddGltfMaps(Brdf body)
    {
        var converter = new TexelConverter(body, Stretch);
        void Paint(in SurfacePoint at, Span<(RgbWide, Wide)> texels)
        {
            var (color, metallic, roughness, specular) = converter.At(at);
            texels[0] = (new(Srgb.Encode(color.R), Srgb.Encode(color.G), Srgb.Encode(color.B)), Wide.One);
            texels[1] = (new(Wide.One, roughness, metallic), specular);
        }

        MapTile tile = TileOf(body.Maps);
        maps.AddRange(tile.Paint([BaseColor, MetallicRoughness], Paint, threads, token));
        if (body is not Reflectance.Models.MetallicRoughness)
        {
            Warn(
                Code.MapsConverted,
                "an engine's maps hold one GGX highlight over a diffuse colour, so each texel is the closest such "
                    + "material, and loses any other lobe."
            );
        }

        return new(() =>
            ScoreCurve.Decibels(Enumerable.Range(0, Places * Places).Average(place => ErrorAt(body, tile, place)))
        );
    }

    // The places are staggered, so that a pattern with few periods is not met at one phase.
    private double ErrorAt(Brdf body, MapTile tile, int place)
    {
        int x = (int)((place + 0.5f) / (Places * Places) * tile.Width),
            y = (int)(((place * 7 % (Places * Places)) + 0.5f) / (Places * Places) * tile.Height);
        Vector4 surface = maps[1][x, y].ToVector4();
        Brdf texel = new GltfBrdf(
            new()
            {
                BaseColor = Rgb.From(maps[0][x, y].ToVector4()).Map(Srgb.ToLinear),
                Roughness = MathF.Max(surface.Y, 0.032f),
                Metallic = surface.Z,
                Specular = surface.W,
                Anisotropy = Stretch.Strength,
            }
        );
        var flat = new BrdfAtUv(body, tile.At(new(x), y).Uv[0], isFlat: true);
        return ProbeScore.ErrorByAngle(flat, Grain.Turn(texel, Stretch.Degrees), threads).Average();
    }
}
