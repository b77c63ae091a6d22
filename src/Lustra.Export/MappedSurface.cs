using Lustra.Analysis;
using Lustra.Export.Gltf;
using Lustra.Export.Maps;
using Lustra.Export.Pbr;
using Lustra.Materials;
using Lustra.Reflectance.Finishes;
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

    // An engine's own coat reflects 4% head-on. Indices from 1.33 to 1.65 come this close.
    private const float CoatTolerance = 0.02f;

    private readonly Material material;
    private readonly bool isExact;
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
        FinishSupport support,
        bool keepsGrain,
        int maxSide,
        int threads,
        CancellationToken token
    )
        : this(material, maxSide, threads, token)
    {
        var split = FinishSplit.Of(material.Brdf, mostLayers, support);
        Brdf whole = split.Under,
            body = BodyOf(whole);
        (Finish, isExact) = (split.Kept, TexelConverter.IsExact(body));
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
            score = AddGltfMaps(body.BlurMirror(), split.Dimmed);
        }

        if (whole.HasNormalMap)
        {
            AddNormals(whole, body.HasNormalMap ? whole.Maps : [.. whole.Maps.Except(body.Maps)]);
        }

        if (Finish is not null)
        {
            AddFinish(Finish, hasOwnIndex: Layers.Count > 0 && support != FinishSupport.CoatOverFit);
        }

        if (split.LosesCoatNormals)
        {
            Warn(
                Code.CoatSimplified,
                "the coat is merged with the material under it, so it takes that material's normals and loses its own."
            );
        }
    }

    private MappedSurface(Material material, int maxSide, int threads, CancellationToken token) =>
        (this.material, this.maxSide, this.threads, this.token) = (material, maxSide, threads, token);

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

    /// <summary>What the engine must put over the layers; or over glTF's maps, a coat. Null if there is none.</summary>
    internal Finisher? Finish { get; }

    /// <summary>How well glTF's maps hold the material, in words.</summary>
    internal string Summary =>
        isExact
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
        Check(material, maxSide);
        return material.HasMaps
            ? new(material, BlendLayer.Most, FinishSupport.None, keepsGrain: true, maxSide, threads, default)
            : null;
    }

    /// <summary>
    /// Resamples the maps of a <c>finish</c> alone, for an engine that draws it over its base; null if the material is
    /// no finish. <see cref="Maps"/> then has any of <c>finish-color</c> in sRGB, <c>coat-normal</c>, and the greys
    /// <c>finish-roughness</c> (the square root of <c>roughen</c>), <c>coat</c>, <c>coat-roughness</c> and
    /// <c>sparkle</c>.
    /// </summary>
    /// <inheritdoc cref="From" path="/param"/>
    public static MappedSurface? FromFinish(Material material, int maxSide = MaxSide, int threads = 0)
    {
        Check(material, maxSide);
        if (material.Brdf is not Finished finished)
        {
            return null;
        }

        var surface = new MappedSurface(material, maxSide, threads, default);
        surface.AddFinish(finished.Settings, hasOwnIndex: true);
        return surface;
    }

    /// <summary>Null unless the material is a few layers, at most under one normal map.</summary>
    internal static BlendLayer[]? LayersOf(Brdf whole, int most) =>
        BlendLayer.Of(BodyOf(whole)) is var layers
        && layers.Length <= most
        && !layers.Any(layer => layer.Material.HasMaps)
            ? layers
            : null;

    private static void Check(Material material, int maxSide)
    {
        ArgumentNullException.ThrowIfNull(material);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxSide, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxSide, MaxSide);
    }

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
        void Paint(in SurfacePoint at, Span<(RgbWide, Wide)> texels) =>
            texels[0] = (MapTile.Encode(whole.MappedNormal(at)), Wide.One);

        maps.AddRange(TileOf(sources).Paint([Normal], Paint, threads, token, material.Source.Sample is not null));
    }

    private void AddFinish(Finisher finish, bool hasOwnIndex)
    {
        foreach (var (name, source, paint) in FinishMaps.Of(finish))
        {
            maps.AddRange(TileOf([source]).Paint([name], paint, threads, token));
        }

        var (weight, _, (ior, iorMap), darkening) = finish.Coat;
        if (weight.Mean > 0 && (iorMap is not null || (hasOwnIndex && darkening.Map is not null)))
        {
            Warn(Code.MapsAveraged, "a map of the coat's index or darkening is replaced by its mean.");
        }

        if (!hasOwnIndex && MathF.Abs(MathF.Pow((ior - 1) / (ior + 1), 2) - PbrValues.PlainF0) > CoatTolerance)
        {
            Warn(Code.CoatSimplified, "the coat over an engine's own material reflects as one of index 1.5 does.");
        }
    }

    private Lazy<double> AddGltfMaps(Brdf body, Brdf? dimmed)
    {
        var converter = new TexelConverter(body, Stretch);
        void Paint(in SurfacePoint at, Span<(RgbWide, Wide)> texels)
        {
            var (color, metallic, roughness, specular) = converter.At(at);
            texels[0] = (MapTile.Encode(dimmed is null ? color : color * Darkening(body, dimmed, at)), Wide.One);
            texels[1] = (new(Wide.One, roughness, metallic), specular);
        }

        MapTile tile = TileOf(body.Maps);
        maps.AddRange(tile.Paint([BaseColor, MetallicRoughness], Paint, threads, token));
        if (!isExact)
        {
            Warn(
                Code.MapsConverted,
                "an engine's maps hold one GGX highlight over a diffuse colour, so each texel is the closest such "
                    + "material, and loses any other lobe."
            );
        }

        Brdf truth = dimmed is null ? body : material.Brdf;
        return new(() =>
            ScoreCurve.Decibels(Enumerable.Range(0, Places * Places).Average(place => ErrorAt(truth, tile, place)))
        );
    }

    // An engine's coat takes only what it reflects. The colour gets the rest of what a real one takes, seen head-on.
    private RgbWide Darkening(Brdf body, Brdf dimmed, in SurfacePoint at)
    {
        Vector3Wide up = new(Vector3.UnitZ);
        RgbWide guard = new(new Wide(1e-6f)),
            bare = (body.Evaluate(up, up, at) + guard) * (1 - (PbrValues.PlainF0 * Finish!.Coat.Weight.At(at))),
            under = dimmed.Evaluate(up, up, at) + guard;
        return new(under.R / bare.R, under.G / bare.G, under.B / bare.B);
    }

    // The places are staggered, so that a pattern with few periods is not met at one phase.
    private double ErrorAt(Brdf body, MapTile tile, int place)
    {
        int x = (int)((place + 0.5f) / (Places * Places) * tile.Width),
            y = (int)(((place * 7 % (Places * Places)) + 0.5f) / (Places * Places) * tile.Height);
        Vector4 surface = maps[1][x, y].ToVector4();
        SurfacePoint at = tile.At(new(x), y);
        Brdf texel = new GltfBrdf(
            new()
            {
                BaseColor = Rgb.From(maps[0][x, y].ToVector4()).Map(Srgb.ToLinear),
                Roughness = MathF.Max(surface.Y, 0.032f),
                Metallic = surface.Z,
                Specular = surface.W,
                Anisotropy = Stretch.Strength,
                Coat = Finish?.Coat.Weight.At(at)[0] ?? 0,
                CoatRoughness = MathF.Max(Finish?.Coat.Roughness.At(at)[0] ?? 0, PbrValues.MirrorRoughness),
            }
        );
        var flat = new BrdfAtUv(body, at.Uv[0], isFlat: true);
        return ProbeScore.ErrorByAngle(flat, Grain.Turn(texel, Stretch.Degrees), threads).Average();
    }
}
