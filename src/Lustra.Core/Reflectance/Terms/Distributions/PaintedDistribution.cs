namespace Lustra.Reflectance.Terms.Distributions;

/// <summary>
/// An NDF from an image over the x and y of the half vector. Area in the image is projected solid angle, so its density
/// is D cos. The image is rotated by 180 degrees so that it appears upright on a ball: right of the highlight, the half
/// vector leans left of the normal.
/// </summary>
internal sealed class PaintedDistribution : Distribution
{
    public const int Side = 256;

    private static readonly ImageParameter Picture = new(
        "image",
        IsColor: true,
        "The highlight, centred, with the tangent to the right"
    );
    private static readonly NumberParameter Spread = new("spread", 30, 1, 90, "Tilt of the facets at the image's edge")
    {
        Unit = "degrees",
    };

    public static readonly Definition Definition = new(
        "image",
        "A highlight painted by hand (an NDF map)",
        "Ashikhmin et al. 2000",
        [Picture, Spread],
        From
    )
    {
        Roughness =
            "spread scales the picture: "
            + "the highlight on a ball is the image, this many degrees of normal from centre to edge.",
    };

    private readonly Histogram2D histogram;
    private readonly ScalarInput spread;

    private PaintedDistribution(float[] weights, ScalarInput spread) =>
        (histogram, this.spread) = (new(weights, Side, Side), spread);

    public override bool IsIsotropic => false;

    public override Wide Value(in Vector3Wide half, in SurfacePoint at)
    {
        Wide side = 2 * Radius(at);
        Mask isInside = Max(Abs(half.X), Abs(half.Y)) < 0.5f * side;
        return Where(isInside, histogram.Pdf(new(0.5f - (half.X / side), 0.5f - (half.Y / side))) / (side * side));
    }

    public override Vector3Wide SampleHalfVector(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Vector2Wide point = histogram.Sample(random, out _);
        Wide side = 2 * Radius(at),
            x = (0.5f - point.X) * side,
            y = (0.5f - point.Y) * side;
        return new(x, y, SafeSqrt(1 - (x * x) - (y * y)));
    }

    /// <summary>The picture's luminance on a square grid, bottom row first.</summary>
    public static float[] Weights(Image image, float spread)
    {
        var texture = new Texture(
            image.Shrunk(Math.Min(image.Width, Side), Math.Min(image.Height, Side)).OverBlack(),
            1,
            repeat: 1,
            color => new(MathF.Max(color.Luminance, 0))
        );
        float reach = MathF.Sin(spread * Directions.Degree);
        float[] weights = new float[Side * Side];
        for (int first = 0; first < weights.Length; first += Lanes)
        {
            // A wide spread puts the image's corners beyond the horizon, where there are no facets.
            Vector2Wide point = new(Counting((first % Side) + 0.5f) / Side, new(((first / Side) + 0.5f) / Side));
            Wide radius = reach * (Sqrt(Square((2 * point.X) - 1) + Square((2 * point.Y) - 1)) + (2f / Side));
            Where(radius < 1, texture.SampleClamped(point).R).CopyTo(weights, first);
        }

        return weights;
    }

    private static PaintedDistribution From(Arguments a)
    {
        float[] weights = Weights(a[Picture], a[Spread].Mean);
        return weights.Sum() is > 0 and < float.MaxValue
            ? new(weights, a[Spread])
            : throw a.Error("the image is black, or holds NaN. Paint the highlight in white on black.");
    }

    private Wide Radius(in SurfacePoint at) => SinCos(spread.At(at) * Directions.Degree).Sin;
}
