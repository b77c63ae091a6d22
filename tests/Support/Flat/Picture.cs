using SixLabors.ImageSharp.PixelFormats;
using Bitmap = SixLabors.ImageSharp.Image;

namespace Lustra.Tests.Support.Flat;

/// <summary>A picture of the sample's plane, laid out as a <see cref="Swatch"/> is.</summary>
internal sealed record Picture(int Width, int Height, Vector3[] Pixels)
{
    public IEnumerable<Vector2> Places => Enumerable.Range(0, Pixels.Length).Select(PlaceOf);

    public static float Encode(float linear) =>
        linear <= 0.0031308f
            ? 12.92f * MathF.Max(linear, 0)
            : MathF.Min((1.055f * MathF.Pow(linear, 1 / 2.4f)) - 0.055f, 1);

    public static Picture Read(string path, bool isSrgb = true)
    {
        float[] levels =
        [
            .. Enumerable
                .Range(0, 256)
                .Select(level => level / 255f)
                .Select(v =>
                    !isSrgb ? v
                    : v <= 0.04045f ? v / 12.92f
                    : MathF.Pow((v + 0.055f) / 1.055f, 2.4f)
                ),
        ];
        using var bitmap = Bitmap.Load<Rgb24>(path);
        var stored = new Rgb24[bitmap.Width * bitmap.Height];
        bitmap.CopyPixelDataTo(stored);
        return new(
            bitmap.Width,
            bitmap.Height,
            [.. stored.Select(p => new Vector3(levels[p.R], levels[p.G], levels[p.B]))]
        );
    }

    public static Picture Draw(int width, int height, Func<Vector2, Vector3> color)
    {
        var picture = new Picture(width, height, new Vector3[width * height]);
        Parallel.For(0, width * height, i => picture.Pixels[i] = color(picture.PlaceOf(i)));
        return picture;
    }

    public static double Psnr(IEnumerable<double> squaredErrors) => -10 * Math.Log10(squaredErrors.Average());

    /// <summary>Bilinear, and repeating.</summary>
    public Vector3 At(Vector2 place)
    {
        Vector2 at = (place * new Vector2(Width, -Width)) + new Vector2(Width - 1, Height - 1) / 2;
        var (x, y) = ((int)MathF.Floor(at.X), (int)MathF.Floor(at.Y));
        Vector3 Pixel(int column, int row) =>
            Pixels[(((row % Height) + Height) % Height * Width) + (((column % Width) + Width) % Width)];

        return Vector3.Lerp(
            Vector3.Lerp(Pixel(x, y), Pixel(x + 1, y), at.X - x),
            Vector3.Lerp(Pixel(x, y + 1), Pixel(x + 1, y + 1), at.X - x),
            at.Y - y
        );
    }

    /// <summary>By a whole factor.</summary>
    public Picture Shrunk(int? width)
    {
        int step = Width / (width ?? Width);
        var small = new Picture(Width / step, Height / step, new Vector3[Width / step * (Height / step)]);
        for (int i = 0; i < Width * small.Height * step; i++)
        {
            small.Pixels[(i / Width / step * small.Width) + (i % Width / step)] += Pixels[i] / (step * step);
        }

        return small;
    }

    /// <summary>The mean squared error of a prediction of this picture on the 8-bit scale, at its best gain.</summary>
    public double ErrorOf(Func<Vector2, Vector3> predict) => ErrorOf([(this, predict)]);

    /// <summary>The same for several pictures, at the best gain for all.</summary>
    public static double ErrorOf((Picture Picture, Func<Vector2, Vector3> Predict)[] pairs)
    {
        static Vector3 Encoded(Vector3 c) => new(Encode(c.X), Encode(c.Y), Encode(c.Z));

        // Of a large picture, every seventh pixel is plenty.
        (Vector3 Own, Vector3 Predicted)[] pixels =
        [
            .. from pair in pairs
            from i in Enumerable.Range(0, pair.Picture.Pixels.Length)
            where pair.Picture.Pixels.Length < 50_000 || i % 7 == 0
            select (Encoded(pair.Picture.Pixels[i]), pair.Predict(pair.Picture.PlaceOf(i))),
        ];
        double Error(double stops) =>
            pixels.Average(pixel =>
                Vector3.DistanceSquared(pixel.Own, Encoded(pixel.Predicted * (float)double.Exp2(stops))) / 3.0
            );

        var (low, high) = (-5.0, 5.0);
        while (high - low > 0.005)
        {
            double middle = (low + high) / 2;
            (low, high) = Error(middle) < Error(middle + 0.002) ? (low, middle) : (middle, high);
        }

        return Error(low);
    }

    private Vector2 PlaceOf(int i) =>
        new Vector2((i % Width) + 0.5f - (Width / 2f), (Height / 2f) - (i / Width) - 0.5f) / Width;
}
