using Lustra.Imaging.Color;

namespace Lustra.Materials.Maps;

/// <summary>A grid of an image's stored values, at the same places in every image, to tell what it holds.</summary>
internal sealed class MapSurvey
{
    private const int Side = 61;

    // How far the channels of a grey image may differ, through JPEG's noise or a slight tint.
    private const float Noise = 0.04f;

    private readonly bool isFloat;

    public MapSurvey(InputFile file)
    {
        using StoredImage stored = ImageFile.Open(file, new());
        (isFloat, LacksAlpha) = (stored.IsFloat, stored.LacksAlpha);
        for (int i = 0; i < Samples.Length; i++)
        {
            int x = (int)(((i % Side) + 0.5f) / Side * stored.Width),
                y = (int)(((i / Side) + 0.5f) / Side * stored.Height);
            stored.ReadRow(y, x, Samples.AsSpan(i, 1), ColorSpace.Linear);
        }
    }

    public Vector4[] Samples { get; } = new Vector4[Side * Side];

    /// <summary>Whether the file has no room for alpha, as a JPEG has none.</summary>
    public bool LacksAlpha { get; }

    public bool IsOpaque => Array.TrueForAll(Samples, sample => sample.W > 0.998f);

    /// <summary>Whether it holds one number: as a grey, or in red alone.</summary>
    public bool IsSingle =>
        Samples.Average(sample => Rgb.From(sample).Max - Rgb.From(sample).Min) < Noise
        || Samples.Average(sample => sample.Y + sample.Z) < Noise / 4;

    public IEnumerable<Rgb> Colors =>
        Samples.Select(sample => isFloat ? Rgb.From(sample) : Rgb.From(sample).Map(Srgb.ToLinear));

    /// <summary>Whether a channel is black or white all over, as one is that a packed map has no use for.</summary>
    public bool IsBlank(int channel) => Samples.Average(sample => sample[channel]) is < Noise / 4 or > 1 - (Noise / 4);
}
