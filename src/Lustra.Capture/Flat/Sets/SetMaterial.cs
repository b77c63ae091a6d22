using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;
using Lustra.Materials;
using Lustra.Materials.Maps;
using Lustra.Reflectance.Finishes;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;
using Lustra.SphereSets;
using Lustra.SphereSets.Aligned;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Capture.Flat.Sets;

/// <summary>
/// A sample as engines draw sets: one for each region, blended by a mask, under the sample's normal map and a finish
/// whose colour map gives each pixel its own colour.
/// </summary>
internal sealed class SetMaterial
{
    private const string ColorFile = "color.png",
        MaskFile = "mask.png";

    private const float MostStray = 0.03f;

    // Tabulated, as a fitted bake takes most of a second. The width is a multiple of the widest vector.
    private static readonly VolumeShape Shape = new(64, 9, 24);

    private readonly Regions regions;
    private readonly Layer[] layers;

    public SetMaterial(RegionFit fit, int threads)
    {
        Layer[] LayersOf(RegionFit one) => Workers.Map(one.Regions.Count, threads, region => LayerOf(one, region));

        // A sheen that the finish takes for gloss would not follow the colour map, so such a region does without.
        (regions, layers) = (fit.Regions, LayersOf(fit));
        int[] plain = [.. Enumerable.Range(0, Count).Where(i => fit.HasSheen(i) && layers[i].Stray > MostStray)];
        layers = plain.Length > 0 ? LayersOf(fit.WithoutSheen(plain)) : layers;
    }

    public int Count => layers.Length;

    /// <summary>The files for these maps, by their paths from the folder of the maps.</summary>
    public (string Name, byte[] Bytes)[] Files(TexelGrid grid, int threads)
    {
        Rgb24[] colors = new Rgb24[grid.Width * grid.Height],
            mask = new Rgb24[Count > 1 ? colors.Length : 0];
        grid.ForEach(threads, default, () => new Wide[Count], (pixels, shares) =>
        {
            Texel texel = grid.Read(pixels);
            regions.Shares(texel, shares);
            RgbWide color = default;
            for (int i = 0; i < Count; i++)
            {
                color += (new RgbWide(layers[i].Offset) + (texel.Color * new RgbWide(layers[i].Slope))) * shares[i];
            }

            Wide Share(int split) => split < Count - 1 ? regions.Splits[split].Share(texel) : Wide.Zero;
            RgbWide splits = new(Share(0), Share(1), Share(2));
            for (int lane = 0; lane < Lanes; lane++)
            {
                Vector3 own = Vector3.Clamp(color[lane].ToVector3(), Vector3.Zero, Vector3.One);
                colors[pixels[lane]] = new(Srgb.ToByte(own.X), Srgb.ToByte(own.Y), Srgb.ToByte(own.Z));
                if (Count > 1)
                {
                    mask[pixels[lane]].FromVector4(splits[lane].ToVector4(1));
                }
            }
        });
        Rgb24[][] images = Count > 1 ? [colors, mask] : [colors];
        byte[][] pngs = Workers.Map(images.Length, threads, i => BitmapWriter.ToPng(images[i], grid.Width));
        (string Name, byte[] Bytes)[] named =
        [
            .. layers.Select((layer, i) => (SetFile(i), layer.Set.ToBytes())),
            .. ((string[])[ColorFile, MaskFile]).Zip(pngs),
        ];
        return
        [
            (MeasuredSets.MaterialFile, Encoding.UTF8.GetBytes(JsonText.Format(ToJson()) + "\n")),
            .. named.Select(file => ($"{MeasuredSets.Folder}/{file.Name}", file.Bytes)),
        ];
    }

    /// <summary>The paths of all files that a sample may have.</summary>
    public static IEnumerable<string> FileNames =>
        Enumerable
            .Range(0, Regions.Most)
            .Select(SetFile)
            .Concat([ColorFile, MaskFile])
            .Select(name => $"{MeasuredSets.Folder}/{name}")
            .Prepend(MeasuredSets.MaterialFile);

    /// <summary>The material that a reader gets from the files for these maps.</summary>
    public Brdf ReadBack(TexelGrid grid, int threads)
    {
        const string Folder = "sample.zip";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            byte[] normals = new FlatMaps(grid).NormalsPng();
            foreach (var (name, file) in Files(grid, threads).Append((SampleDocument.NormalsFile, normals)))
            {
                using Stream entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(file);
            }
        }

        var loader = new MaterialLoader(Disk.None);
        loader.Files.Mount(Folder, new(Folder, bytes.ToArray()));
        return loader.Load(MeasuredSets.MaterialFile, Folder).Brdf;
    }

    /// <summary>What the rig's camera would see of a material with maps, for each photograph that has a lamp.</summary>
    public static Image[] Render(Brdf material, TexelGrid grid, Rig rig, int threads)
    {
        var (width, height) = (grid.Width, grid.Height);
        Image[] images =
        [
            .. Enumerable
                .Range(0, Lighting.CountOf(rig))
                .Select(_ => new Image(width, height, false) { IsDisplayReady = true }),
        ];
        grid.ForEach(threads, default, () => new Lighting.Source(rig), (pixels, source) =>
        {
            Vector2Wide place = TexelGrid.PlaceOf(pixels, width, height);
            SurfacePoint at = new() { HasUv = true, Uv = new(place.X + 0.5f, (place.Y * width / height) + 0.5f) };
            ReadOnlySpan<Lighting> lightings = source.At(place);
            for (int shot = 0; shot < images.Length; shot++)
            {
                var (light, view, intensity) = lightings[shot];
                RgbWide value = material.Shade(light, view, at) * intensity * Pi;
                for (int lane = 0; lane < Lanes; lane++)
                {
                    images[shot].Data[pixels[lane]] = value[lane].ToVector4(1);
                }
            }
        });
        return images;
    }

    private static string SetFile(int region) => $"region{region + 1}.ktx2";

    // A finish divides body from gloss in its own way, so the colour map is what gives its body the fit's albedo.
    private static Layer LayerOf(RegionFit fit, int region)
    {
        Rgb mean = fit.ColorOf(region);
        SphereSet set = AlignedTabulator.Tabulate(fit.MaterialOf(region, mean), Shape, threads: 1);
        Brdf limited = EnergyLimit.Of(set, new Lambert(ColorInput.White));
        set = limited == set ? set : AlignedTabulator.Tabulate(limited, Shape, threads: 1);
        BodyModel model = BodyFit.Of(set);
        Rgb body = fit.MaterialOf(region, mean, hasGloss: false).Albedo(Vector3.UnitZ),
            slope = body * mean.Map(channel => 1 / (MathF.Max(channel, 1e-4f) * MathF.Max(model.BodyAlbedo, 0.1f)));
        Rgb missed = (model.Color * model.BodyAlbedo) - body;
        float stray = fit.ContrastOf(region) * MathF.Abs(missed.Luminance) / (model.Albedo.Luminance + 1e-4f);
        return new(set, model.Color - (slope * mean), slope, stray);
    }

    private JsonObject ToJson()
    {
        JsonObject Blend(int region, int firstSplit) =>
            Array.FindIndex(regions.Splits, firstSplit, split => split.Region == region) is >= 0 and var next
                ? new()
                {
                    ["model"] = "blend",
                    ["first"] = Blend(region, next + 1),
                    ["second"] = Blend(next + 1, next + 1),
                    ["mask"] = new JsonObject { ["image"] = MaskFile, ["channel"] = "rgb"[next..(next + 1)] },
                }
                : new() { ["material"] = SetFile(region) };

        return new()
        {
            ["version"] = 1,
            ["model"] = "finish",
            ["color"] = ColorFile,
            ["base"] = new JsonObject
            {
                ["model"] = "normal-mapped",
                ["normals"] = $"../{SampleDocument.NormalsFile}",
                ["base"] = Blend(0, 0),
            },
        };
    }

    // The finish's colour is Offset + Slope times the base colour. Stray is the share of the albedo by which a
    // typical pixel is off, because the finish and the fit differ on what is body.
    private sealed record Layer(SphereSet Set, Rgb Offset, Rgb Slope, float Stray);
}
