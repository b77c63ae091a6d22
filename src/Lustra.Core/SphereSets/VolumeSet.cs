using Lustra.Runtime;

namespace Lustra.SphereSets;

/// <summary>A set whose texture is one volume of fourth roots, with its albedo held to the source's.</summary>
internal abstract class VolumeSet(StoredSet stored) : SphereSet(stored)
{
    protected Volume Texels { get; } =
        new(
            new VolumeShape(stored.Texture.Width, stored.Texture.Height, stored.Texture.Depth),
            Array.ConvertAll(stored.Texture.Levels[0], PackedTexture.Unpack)
        );

    internal override LustraWarning[] Review(Brdf source, int threads)
    {
        var (error, angle) = AlbedoError.Worst(source, this, threads);
        Phrase message =
            $"at {angle:F0} degrees the set's albedo is off by {error:F1} times the tolerance of 3% or 0.005. "
            + $"A larger {BakeOption.MaxBytes} holds it closer.";
        return error > 1 ? [new(Code.AlbedoError, message)] : [];
    }

    protected static PackedTexture Pack(VolumeShape shape, uint[] texels) =>
        new(shape.Width, shape.Height, shape.Depth, layers: 0, [texels]);

    /// <summary>The angle between light and view, in degrees, at a place along the axis of theta_d.</summary>
    protected static float AngleAt(float place, float differenceBend) =>
        2 * MathF.Atan2(differenceBend * place, 1 - place) / Directions.Degree;

    /// <summary>
    /// One slice, unfiltered, with the highlight on the left, and tone-mapped so that the peak keeps its shape.
    /// </summary>
    protected Image SlicePicture(int slice, int side)
    {
        var image = new Image(side, side, hasAlpha: false);
        for (int i = 0; i < image.Data.Length; i++)
        {
            Rgb root = Rgb.From(Texels[i % side * Texture.Width / side, i / side * Texture.Height / side, slice]);
            image.Data[i] = root.Map(channel => MathF.Pow(channel / (0.5f + channel), 4)).ToVector4(1);
        }

        return image;
    }
}
