namespace Lustra.Capture;

/// <summary>A patch of the photographs that shows a matte card of known reflectance, facing the camera.</summary>
internal sealed record GreyCard(int Left, int Top, int Width, int Height, float Reflectance)
{
    // Beyond about 70 degrees of incidence, a real card is too far from Lambertian to trust.
    private const float MinCosine = 0.34f;

    internal Rgb Measure(Photograph photo, string path)
    {
        bool fits = Left >= 0 && Top >= 0 && (long)Left + Width <= photo.Width && (long)Top + Height <= photo.Height;
        if (!fits || Width < 1 || Height < 1)
        {
            throw new LustraException(
                Code.BadOption,
                path,
                $"the grey card's patch lies outside the {photo.Width} x {photo.Height} picture. "
                    + $"Give its left, top, width and height in pixels."
            );
        }

        var (row, sum) = (new Vector4[Width], Vector4.Zero);
        for (int y = Top; y < Top + Height; y++)
        {
            photo.ReadRow(y, Left, row);
            sum += row.Aggregate(Vector4.Add) / Width;
        }

        return sum.W / Height < photo.White ? Rgb.From(sum / Height) : default;
    }

    /// <summary>The intensity of a light that makes the card this bright; null if the card cannot tell.</summary>
    internal Rgb? Intensity(Rgb seen, Vector3 light) =>
        light.Z >= MinCosine && seen.Min > 0 ? seen / (Reflectance * light.Z) : null;
}
