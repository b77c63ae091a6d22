using Lustra.Imaging.Color;

namespace Lustra.Imaging.Tiff;

/// <summary>The first picture of a TIFF file, and what its tags say of it.</summary>
internal static class TiffFile
{
    public static (long, long) SizeOf(InputFile file) =>
        new TiffDirectory(file) is var tags ? (tags.Number(TiffTag.Width), tags.Number(TiffTag.Height)) : default;

    public static StoredImage Read(InputFile file)
    {
        var tags = new TiffDirectory(file);
        ImageFile.CheckSize(file, tags.Number(TiffTag.Width), tags.Number(TiffTag.Height));
        StoredImage stored = TiffSamples.Read(tags);
        stored.IsDeep = tags.Number(TiffTag.BitsPerSample) > 8;
        stored.LacksAlpha = tags.Number(TiffTag.SamplesPerPixel, 1) is 1 or 3;
        stored.Orientation = tags.Number(TiffTag.Orientation) is >= 1 and <= 8 and var turn ? (int)turn : 1;
        stored.Color = tags.Has(TiffTag.IccProfile) ? IccProfile.Read(tags.Bytes(TiffTag.IccProfile)) : null;
        stored.Alpha = tags.Number(TiffTag.ExtraSamples, otherwise: 2) switch
        {
            1 => AlphaKind.Premultiplied,
            2 => AlphaKind.Straight,
            _ => AlphaKind.Unrelated,
        };

        TiffDirectory exif = tags.Has(TiffTag.ExposureTime) ? tags : tags.Exif ?? tags;
        stored.Settings = new(
            exif.Fraction(TiffTag.ExposureTime),
            exif.Number(TiffTag.Sensitivity),
            exif.Fraction(TiffTag.FNumber),
            exif.Has(TiffTag.Flash) ? exif.Number(TiffTag.Flash) : null,
            exif.Number(TiffTag.FocalLength35)
        );

        // A smaller picture after the first is only its thumbnail or mipmap.
        if (tags.Next?.Number(TiffTag.Width) >= tags.Number(TiffTag.Width))
        {
            stored.Warnings.Add(new(Code.PagesDropped, "it has several pages, and only the first is read."));
        }

        return stored;
    }
}
