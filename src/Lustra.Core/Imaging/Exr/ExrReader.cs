using System.Runtime.InteropServices;
using Lustra.Imaging.Color;

namespace Lustra.Imaging.Exr;

/// <summary>Reads the data window of one layer of an OpenEXR file; of a mipmapped one, the largest level.</summary>
internal static class ExrReader
{
    private const int MaxBlockBytes = 1 << 29;

    public static bool Recognizes(InputFile file) => file.StartsWith(BitConverter.GetBytes(ExrHeader.Magic));

    public static (long, long) SizeOf(InputFile file) =>
        ExrHeader.ReadAll(new(file)) is [var first, ..] ? (first.Width, first.Height) : default;

    public static StoredImage Read(InputFile file, ImageOptions options)
    {
        var reader = new ByteReader(file);
        List<ExrHeader> parts = ExrHeader.ReadAll(reader);
        List<LustraWarning> warnings = [];
        var layer = ExrLayer.Choose(file, parts, options.Layer, warnings);
        ExrHeader part = layer.Part;
        part.Check(file);
        reader.Position += parts.Take(part.Index ?? 0).Sum(before => (long)before.BlockCount * sizeof(long));

        Image image = ReadPixels(reader, layer);
        if (layer.Model == ExrColorModel.LuminanceChroma)
        {
            ToRgb(image, (part.Chromaticities ?? Primaries.Rec709).Luminances);
        }

        Primaries? primaries =
            !layer.IsColor ? null
            : layer.Model == ExrColorModel.Xyz ? Primaries.Xyz
            : part.Chromaticities;
        var stored = new StoredImage(image)
        {
            Color = primaries is { } stated ? ColorTag.Of(null, stated, part.AdoptedNeutral) : null,
            Layout = part.Layout,
        };
        stored.Warnings.AddRange(warnings);
        return stored;
    }

    private static Image ReadPixels(ByteReader reader, ExrLayer layer)
    {
        var (file, part) = (reader.File, layer.Part);
        int across = ((part.Width - 1) / part.BlockWidth) + 1,
            down = ((part.Height - 1) / part.BlockHeight) + 1;
        reader.Place = "the table of blocks";
        long[] offsets = reader.Read<long>((long)across * down).ToArray();
        if (offsets.Max() >= file.Bytes.Length)
        {
            throw file.Truncated("the pixels");
        }

        // Every block is located, and at least one decoded, before the image is allocated. So a false header takes no
        // memory.
        (ExrBlock Block, Range Bytes)[] blocks =
        [
            .. offsets.Select((offset, i) => Locate(file, part, offset, i, across)),
        ];
        if (blocks.Sum(found => (double)found.Block.Length) > MaxRatio(part.Compression) * file.Bytes.Length)
        {
            throw file.Truncated("the pixels");
        }

        byte[] Planes(int index) => file.Parse($"OpenEXR in block {index}", () =>
            Unpack(file, part, blocks[index].Block, file.Bytes[blocks[index].Bytes])
        );

        for (int index = 1; index < blocks.Length && ImageFile.IsDense(file, part.Width, part.Height); index++)
        {
            Planes(index);
        }

        Image? image = null;
        foreach (var (index, (block, _)) in blocks.Index())
        {
            byte[] planes = Planes(index);
            image ??= new Image(part.Width, part.Height, hasAlpha: layer.Sources[3] >= 0).OverBlack();
            Scatter(block, planes, layer.Sources, image);
        }

        foreach (var (component, source) in layer.Sources.Index().Where(source => source.Item >= 0))
        {
            FillBetweenSamples(image!, component, part.Channels[source]);
        }

        return image!;
    }

    // The highest compression ratio. On top of Deflate, PXR24 drops a byte in four, and DWA may keep one half float for
    // 8 x 8 floats.
    private static double MaxRatio(ExrCompression compression) =>
        Zlib.MaxRatio * (compression >= ExrCompression.Dwaa ? 128 : compression == ExrCompression.Pxr24 ? 4 / 3.0 : 1);

    private static (ExrBlock, Range) Locate(InputFile file, ExrHeader part, long offset, int index, int across)
    {
        var reader = new ByteReader(file, offset) { Place = "the pixels" };
        var (row, column) = Math.DivRem(index, across);
        var (left, top) = (column * part.BlockWidth, row * part.BlockHeight);
        if (
            (part.Index is not null && reader.Read<int>() != part.Index)
            || !(
                part.IsTiled
                    ? reader.Read<int>(4).SequenceEqual([column, row, 0, 0])
                    : reader.Read<int>() == part.Top + top
            )
        )
        {
            throw file.Damaged($"block {index} is not where the table of blocks says");
        }

        int length = reader.Take(reader.Read<int>()).Length,
            end = (int)reader.Position;
        return (
            new(
                part.Channels,
                left,
                top,
                Math.Min(part.BlockWidth, part.Width - left),
                Math.Min(part.BlockHeight, part.Height - top)
            ),
            (end - length)..end
        );
    }

    private static byte[] Unpack(InputFile file, ExrHeader part, ExrBlock block, byte[] packed)
    {
        int length = block.Length <= MaxBlockBytes
            ? (int)block.Length
            : throw file.Unsupported("EXR with a strip or tile above 512 MiB", "Save the colour alone, or in tiles.");

        // A writer stores a block as it is when compression would not shrink it.
        return packed.Length == length
            ? block.ToPlanes(packed)
            : part.Compression switch
            {
                ExrCompression.None => throw new InvalidDataException("the block has the wrong size"),
                ExrCompression.Rle => block.ToPlanes(ByteCodecs.Restore(ByteCodecs.DecodeRuns(packed, length))),
                ExrCompression.Zips or ExrCompression.Zip => block.ToPlanes(
                    ByteCodecs.Restore(Zlib.Inflate(packed, length))
                ),
                ExrCompression.Piz => PizDecoder.Decode(packed, block),
                ExrCompression.Pxr24 => Pxr24Decoder.Decode(packed, block),
                ExrCompression.B44 or ExrCompression.B44a => B44Decoder.Decode(packed, block),
                _ => DwaDecoder.Decode(packed, block),
            };
    }

    private static void Scatter(ExrBlock block, byte[] planes, int[] sources, Image image)
    {
        Range[] ranges = block.Planes();
        foreach (var (component, source) in sources.Index().Where(source => source.Item >= 0))
        {
            ExrChannel channel = block.Channels[source];
            ReadOnlySpan<byte> samples = planes.AsSpan(ranges[source]);
            for (int y = block.FirstRow(channel); !samples.IsEmpty; y += channel.StepY)
            {
                Span<float> pixels = MemoryMarshal.Cast<Vector4, float>(image.Row(y).Slice(block.Left, block.Width));
                for (int i = component; i < pixels.Length; i += 4 * channel.StepX, samples = samples[channel.Bytes..])
                {
                    pixels[i] =
                        channel.Type == ExrSampleType.Half ? (float)MemoryMarshal.Read<Half>(samples)
                        : channel.Type == ExrSampleType.Single ? MemoryMarshal.Read<float>(samples)
                        : MemoryMarshal.Read<uint>(samples);
                }
            }
        }
    }

    private static void FillBetweenSamples(Image image, int component, ExrChannel channel)
    {
        var (stepX, stepY) = (channel.StepX, channel.StepY);
        if ((stepX, stepY) == (1, 1))
        {
            return;
        }

        int width = image.Width / stepX;
        var samples = Raster.Of(width, image.Height / stepY, i =>
            image.Row(i / width * stepY)[i % width * stepX][component]
        );
        for (int i = 0; i < image.Data.Length; i++)
        {
            Vector2 at = new Vector2(i % image.Width, i / image.Width) / new Vector2(stepX, stepY);
            image.Data[i][component] = samples.Sample(at + new Vector2(0.5f));
        }
    }

    // The pixels hold (R - Y) / Y, Y and (B - Y) / Y.
    private static void ToRgb(Image image, Vector3 luminances)
    {
        foreach (ref Vector4 pixel in image.Pixels)
        {
            float red = (pixel.X + 1) * pixel.Y,
                blue = (pixel.Z + 1) * pixel.Y;
            pixel = new(red, (pixel.Y - (red * luminances.X) - (blue * luminances.Z)) / luminances.Y, blue, pixel.W);
        }
    }
}
