using Lustra.Imaging.Color;
using Lustra.Materials.Binding;
using Lustra.Materials.Maps;

namespace Lustra.Materials.MaterialX;

/// <summary>The nodes that read an image, and those that place it.</summary>
/// <param name="loader">Opens the images.</param>
/// <param name="folder">Where the document's paths start.</param>
internal sealed class MtlxImages(MaterialLoader loader, string folder)
{
    private readonly Lazy<MapPack> pack = new(() => new(folder.Length > 0 ? folder : ".", loader.Files));

    public static Signal Coordinates { get; } = new Ramp(null, Ramp.InOrder, Vector4.Zero, Vector4.One);

    /// <summary>Null if the node is none of these.</summary>
    public Signal? Evaluate(MtlxGraph graph, MtlxElement node, string? output)
    {
        Signal In(string name, float usual = 0) => graph.In(node, name, usual);
        Signal Uv(string name = "texcoord") => graph.Geometric(node, name, Coordinates);
        Signal Upright(string angle, Signal uv) =>
            graph.Fixed(node, angle, 0).X % 360 == 0
                ? uv
                : throw node.Error(Code.Unsupported, $"{node} turns its image, which is unsupported. Bake it in.");
        Signal Read(Signal uv, int size, Signal? usual = null) =>
            Image(node, uv, size) ?? graph.In(node, "default", usual ?? 0);

        // glTF's v runs down from the top.
        Signal GltfUv()
        {
            Signal pivot = graph.In(node, "pivot", Vector4.UnitY),
                offset = In("offset") * new Vector4(1, -1, 0, 0),
                scale = In("scale", 1);
            bool shiftsFirst = node.Category != "gltf_colorimage" && !In("operationorder").Is(0);
            return Upright("rotate", ((Uv() - pivot) * scale) + (shiftsFirst ? offset * scale : offset) + pivot);
        }

        Signal Placed()
        {
            Signal offset = In("operationorder").Is(0) ? In("offset") : In("offset") / In("scale", 1);
            return Upright("rotate", ((In("texcoord") - In("pivot")) / In("scale", 1)) - offset + In("pivot"));
        }

        Signal Channels(Signal color) =>
            output is "r" or "g" or "b" or "a" or "outa" ? MtlxNodes.Swizzle(color, output[^1..], node) : color;

        return node.Category switch
        {
            "texcoord" when In("index").Is(0) => Coordinates,
            "geompropvalue" or "UsdPrimvarReader" when node.Size == 2 && NamesFirstUv(node) => Coordinates,
            "place2d" => Placed(),
            "UsdTransform2d" => Upright("rotation", (In("in") * In("scale", 1)) + In("translation")),
            "image" => Read(Uv(), node.Size),
            "tiledimage" => Read(
                ((Uv() * In("uvtiling", 1)) - In("uvoffset"))
                    * (In("realworldtilesize", 1) / In("realworldimagesize", 1)),
                node.Size
            ),
            "gltf_image" => Read(GltfUv(), node.Size) * In("factor", 1),
            "gltf_colorimage" => Channels(Read(GltfUv(), 4) * In("color", 1) * In("geomcolor", 1)),
            "gltf_normalmap" when graph.IsDirection => MtlxNodes.Bumps(
                Read(GltfUv(), 3, new Vector4(0.5f, 0.5f, 1, 1)),
                1
            ),
            "UsdUVTexture" => Channels(
                ((Image(node, Uv("st"), 4) ?? graph.In(node, "fallback", Vector4.UnitW)) * In("scale", 1)) + In("bias")
            ),
            _ => null,
        };
    }

    public Image Read(PlacedImage image, AlphaUse alpha) =>
        loader.ReadImage(Path.Combine(folder, image.File), isColor: image.Space == MapBinder.OwnSpace, alpha);

    private static bool NamesFirstUv(MtlxElement node) =>
        (MtlxGraph.Text(node, "geomprop") ?? MtlxGraph.Text(node, "varname"))?.ToLowerInvariant()
            is "st" or "st0" or "st_0" or "uv" or "uv0" or "uvmap" or "map1";

    // Only colours are converted. Where the document says nothing, the image's own word holds.
    private static string SpaceOf(MtlxElement node, MtlxElement file) =>
        MtlxGraph.Text(node, "sourceColorSpace") switch
        {
            "raw" => NamedSpaces.Linear,
            "sRGB" => NamedSpaces.SrgbTexture,
            "auto" => MapBinder.OwnSpace,
            _ when node.IsColor || node.Category is "gltf_colorimage" or "UsdUVTexture" => MtlxGraph.SpaceOf(file)
                ?? (node.Category == "UsdUVTexture" ? NamedSpaces.Linear : MapBinder.OwnSpace),
            _ => NamedSpaces.Linear,
        };

    // Null if the node names no file.
    private Signal? Image(MtlxElement node, Signal uv, int size)
    {
        if (node.Child("file") is not { } input || MtlxGraph.EndOf(input) is var file && file["value"] is null)
        {
            return null;
        }

        if (uv.Ramp is not { Image: null, Channels: { X: 0, Y: 1 } } place || MtlxGraph.Text(node, "layer") is not null)
        {
            throw node.Error(
                Code.Unsupported,
                $"{node} reads a layer, or at coordinates that are not the mesh's own, scaled and shifted. Bake it to "
                    + $"a plain image."
            );
        }

        var (scale, offset) = ((place.White - place.Black).AsVector2(), place.Black.AsVector2());
        if (!(Vector2.Abs(scale) is { X: >= 1e-3f and <= 1e4f, Y: >= 1e-3f and <= 1e4f } && offset.Length() < 1e4f))
        {
            throw node.Error(Code.BadContent, $"{node} repeats or shifts its image too far. Keep to 0.001 to 10,000.");
        }

        // A real sample's sides are seldom in a simple ratio, and a map repeats alike both ways.
        if (node.Child("realworldimagesize") is not null && SignalBaker.CommonRepeat([scale.X, scale.Y]) is null)
        {
            loader.Warn(Code.FeaturesDropped, "an image keeps its real width, and is stretched to a square.");
            scale = new(scale.X);
        }

        CheckEdges(node, isWhole: scale == Vector2.One && offset == Vector2.Zero);

        // A space that is stated on the node's own input wins over that of a graph's input.
        string space = SpaceOf(node, input["colorspace"] is null && file["colorspace"] is not null ? file : input);
        var image = new PlacedImage(Locate(file), space, scale, offset);
        return new Ramp(image, size == 1 ? default : Ramp.InOrder with { W = size == 4 ? 3 : 0 }, default, Vector4.One);
    }

    private void CheckEdges(MtlxElement node, bool isWhole)
    {
        string? mode = ((string[])["uaddressmode", "vaddressmode", "wrapS", "wrapT"])
            .Select(name => MtlxGraph.Text(node, name))
            .FirstOrDefault(found => found is not (null or "periodic" or "repeat" or "useMetadata"));
        if (mode is null)
        {
            return;
        }

        string problem = $"{node} has the address mode '{Wording.Excerpt(mode)}', and Lustra's maps always repeat";
        loader.Warn(
            Code.FeaturesDropped,
            isWhole
                ? $"{problem}. It differs where the texture coordinates leave 0 to 1."
                : throw node.Error(Code.Unsupported, $"{problem}. Bake it to a plain image.")
        );
    }

    private string Locate(MtlxElement file)
    {
        string written = file.Inherited("fileprefix") + file["value"];
        if (written.Contains('<') || written.Contains('\0'))
        {
            throw file.Error(
                Code.Unsupported,
                $"{file} names the tiles '{Wording.Excerpt(written, 255)}', which is unsupported. Name one of them."
            );
        }

        string path = Disk.Resolve(folder, written);
        if (loader.Files.LeavesZip(folder, path))
        {
            throw file.Error(Code.BadContent, $"{file} leads out of the zip. Unzip it, or put that file into it.");
        }

        // Programs write the paths of the machine that they ran on.
        if (
            !loader.Files.HasFile(path)
            && loader.Files.HasFolder(folder.Length > 0 ? folder : ".")
            && pack.Value.Resolve("document", written) is { } moved
        )
        {
            loader.Decide(
                Code.MapsChosen,
                $"'{Wording.Excerpt(written, 255)}' is missing, so '{Wording.Excerpt(moved, 255)}' is read."
            );
            return moved;
        }

        return written.Replace('\\', '/');
    }
}
