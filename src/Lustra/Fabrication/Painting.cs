using Lustra.Reflectance.Terms.Distributions;

namespace Lustra.Fabrication;

/// <summary>
/// The target picture of the highlight, and the mapping between its positions and facet slopes. A position is in pixels
/// from the top left corner. A slope is the rise along x, to the right, and along y, upward.
/// </summary>
internal sealed class Painting
{
    public const int Side = PaintedDistribution.Side;

    // Past 45 degrees, head-on light reflects down into the tile. The extra 0.5 admits the corners at a spread of 30.
    private const float MaxTilt = 45.5f;

    // The sine of about 60 degrees: a cap on a facet's tilt after centring, which keeps slopes finite.
    private const float MaxSine = 0.87f;

    private readonly float sinePerPixel;
    private readonly Vector2 flip;

    // The position in the picture that a facet of zero slope lights.
    private Vector2 center = new(Side / 2);

    public Painting(Image image, MicrogeometryOptions options, List<LustraWarning> warnings)
    {
        sinePerPixel = 2 * MathF.Sin(options.Spread * Directions.Degree) / Side;
        flip = new(1, options.IsForWall ? 1 : -1);

        // Reflection doubles angles, so a lamp's disc covers normals within half its angular radius.
        LampRadius = options.Lamp / 4 * Directions.Degree / sinePerPixel;

        float[] upward = PaintedDistribution.Weights(image, options.Spread);
        Raster all = Raster.Of(Side, Side, i => upward[((Side - 1 - (i / Side)) * Side) + (i % Side)]);
        float reach = MathF.Sin(MaxTilt * Directions.Degree) / sinePerPixel;
        Raster kept = Raster.Of(Side, Side, i => Vector2.Distance(PlaceOf(i), center) < reach ? all.Values[i] : 0);
        float mean = kept.Mean();
        if (!(mean > 0 && float.IsFinite(mean)))
        {
            throw new LustraException(
                Code.BadContent,
                all.Mean() is > 0 and < float.MaxValue
                    ? (Phrase)$"The whole picture needs facets of over 45 degrees. Lower {MicrogeometryOption.Spread}."
                    : "The picture is black, or holds NaN. Paint the highlight in white on black."
            );
        }

        Light = kept.Map(value => value / mean / kept.Values.Length);
        if (image.Width != image.Height)
        {
            warnings.Add(
                LustraWarning.Decision(
                    Code.PictureStretched,
                    $"the picture is {image.Width} x {image.Height}, and is stretched to a square. Pad it with black "
                        + $"to keep its shape."
                )
            );
        }

        if (1 - (mean / all.Mean()) is > 0.001f and var lost)
        {
            warnings.Add(
                new(
                    Code.PictureCropped,
                    $"{100 * lost:F1}% of the picture's light needs facets steeper than 45 degrees, and is left out. "
                        + $"Lower {MicrogeometryOption.Spread} to keep it."
                )
            );
        }

        Center(warnings);
    }

    /// <summary>The fraction of the facets that should light each pixel. It sums to 1.</summary>
    public Raster Light { get; }

    /// <summary>How far the lamp blurs the picture, in pixels.</summary>
    public float LampRadius { get; }

    public static Vector2 PlaceOf(int pixel) => new((pixel % Side) + 0.5f, (pixel / Side) + 0.5f);

    /// <summary>Splats one unit of light bilinearly over the positions. What falls outside is lost.</summary>
    public static Raster Splat(ReadOnlySpan<Vector2> places)
    {
        var raster = new Raster(Side, Side);
        foreach (Vector2 place in places)
        {
            Vector2 corner = Vector2.Round(place) - Vector2.One,
                share = place - corner - new Vector2(0.5f);
            for (int i = 0; i < 4; i++)
            {
                var (x, y) = ((int)corner.X + (i % 2), (int)corner.Y + (i / 2));
                if ((uint)x < Side && (uint)y < Side)
                {
                    raster[x, y] +=
                        (i % 2 == 0 ? 1 - share.X : share.X) * (i < 2 ? 1 - share.Y : share.Y) / places.Length;
                }
            }
        }

        return raster;
    }

    public Vector2 SlopeAt(Vector2 place)
    {
        Vector2 lean = (place - center) * flip * sinePerPixel;
        lean *= MaxSine / MathF.Max(lean.Length(), MaxSine);
        return lean / MathF.Sqrt(1 - lean.LengthSquared());
    }

    /// <summary>The place that a facet with this unit normal lights.</summary>
    public Vector2 PlaceOf(Vector3 normal) => center - (new Vector2(normal.X, normal.Y) * flip / sinePerPixel);

    // A periodic surface has a mean slope of zero, so move the centre until the picture's does too.
    private void Center(List<LustraWarning> warnings)
    {
        for (int step = 0; step < 24; step++)
        {
            Vector2 mean = default;
            for (int i = 0; i < Light.Values.Length; i++)
            {
                mean += Light.Values[i] * SlopeAt(PlaceOf(i));
            }

            center += 0.5f * mean * flip / sinePerPixel;
        }

        Vector2 shift = new Vector2(0.5f) - (center / Side);
        if (shift.Length() > 0.005f)
        {
            warnings.Add(
                LustraWarning.Decision(
                    Code.PictureCentred,
                    $"the picture's mean slope is not zero, which no flat tile can give, so it is centred: "
                        + $"moved {100 * Math.Abs(shift.X):F1}% of its width {(shift.X < 0 ? "left" : "right")} "
                        + $"and {100 * Math.Abs(shift.Y):F1}% {(shift.Y < 0 ? "up" : "down")}."
                )
            );
        }
    }
}
