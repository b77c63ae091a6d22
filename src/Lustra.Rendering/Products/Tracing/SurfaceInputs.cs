using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Reflectance.Parameters;

namespace Lustra.Products.Tracing;

/// <summary>
/// Gathers the inputs of one material that vary over it, each as a function that the tracer calls at a hit.
/// </summary>
internal sealed class SurfaceInputs(GltfFile gltf, ProductImages images)
{
    // For the means.
    private const int Side = 16;

    public delegate Rgb Reader(in VertexPaint paint);

    /// <summary>By the slots of <see cref="Maps"/>.</summary>
    public List<Reader> Readers { get; } = [];

    public List<Texture> Maps { get; } = [];

    /// <summary>The slot of the coat's normals, which the tracer turns into the frame of the bumped base.</summary>
    public int? CoatSlot { get; private set; }

    /// <summary>Null for no reference, or for an image of a format that is not read.</summary>
    public GltfMap? MapOf(JsonNode? reference, bool isColor = false) =>
        gltf.Root.Item("textures", (int?)reference?["index"]) is { } texture
        && ProductImages.ReadableOf(texture) is >= 0 and var image
            ? new(images[image], reference!, gltf.Root.Item("samplers", (int?)texture["sampler"]), isColor)
            : null;

    public ColorInput Varying(Reader read)
    {
        Rgb sum = default;
        for (int i = 0; i < Side * Side; i++)
        {
            Vector2 uv = new Vector2((i % Side) + 0.5f, (i / Side) + 0.5f) / Side;
            sum += read(new(uv, uv, Vector4.One));
        }

        // A model leaves a lobe out if its share's mean is exactly 0 or 1.
        Rgb mean = (sum / (Side * Side)).Map(value => value is 0 or 1 ? MathF.Abs(value - 1e-3f) : value);
        Readers.Add(read);
        Maps.Add(new SampledMap(Maps.Count, mean));
        return new(mean, Maps[^1]);
    }

    public ScalarInput VaryingNumber(Reader read) =>
        Varying(read) is var input ? new(input.Mean.R, input.Map) : default;

    /// <summary>A factor from 0 to 1 times one channel of a texture, both named after a stem.</summary>
    public ScalarInput Share(JsonNode? owner, string stem, float otherwise, int channel, string? texture = null)
    {
        float factor = Math.Clamp(owner.Number($"{stem}Factor", otherwise), 0, 1);
        return factor > 0 && MapOf(owner?[texture ?? $"{stem}Texture"]) is { } map
            ? VaryingNumber((in paint) => new(factor * map.At(paint)[channel]))
            : new(factor);
    }

    public ColorInput Color(JsonNode? owner, string stem, float otherwise, string? texture = null)
    {
        Rgb factor = owner.Color($"{stem}Factor", otherwise).Map(value => MathF.Max(value, 0));
        return factor.Max > 0 && MapOf(owner?[texture ?? $"{stem}Texture"], isColor: true) is { } map
            ? Varying((in paint) => factor * Rgb.From(map.At(paint)))
            : new(factor);
    }

    /// <summary>Vectors in tangent space, of any length.</summary>
    public Reader? Normals(JsonNode? reference)
    {
        float scale = reference.Number("scale", 1);
        return MapOf(reference) is { } map
            ? (in paint) => Rgb.From(((2 * map.At(paint)) - Vector4.One) * new Vector4(scale, scale, 1, 0))
            : null;
    }

    /// <summary>The value of a model's <c>coat-normals</c>, unless the coat just follows the base.</summary>
    public (string Name, object Value)[] CoatNormals(JsonNode? coat, JsonNode material)
    {
        JsonNode? own = coat?["clearcoatNormalTexture"];
        if (coat.Number("clearcoatFactor", 0) <= 0 || JsonNode.DeepEquals(own, material["normalTexture"]))
        {
            return [];
        }

        CoatSlot = Maps.Count;
        return [("coat-normals", Varying(Normals(own) ?? ((in _) => new(0, 0, 1))).Map!)];
    }
}
