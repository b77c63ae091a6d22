namespace Lustra.Reports;

/// <summary>
/// A lobe as a solid over a disc, with the light's ray and the normal. Colour and distance from the centre both show
/// luminance.
/// </summary>
internal sealed class LobePicture
{
    public const int Width = 560,
        Height = 400;

    private const int Fineness = 2;

    private static readonly Matrix4x4 Camera = Matrix4x4.CreateLookAt(
        new(0.5f, -1, 0.55f),
        Vector3.Zero,
        Vector3.UnitZ
    );

    private readonly Image image = new(Fineness * Width, Fineness * Height, hasAlpha: false) { IsDisplayReady = true };
    private readonly float[] depths = new float[Fineness * Width * Fineness * Height];

    private LobePicture()
    {
        Array.Fill(image.Data, PanelGrid.Paper.ToVector4(1));
        Array.Fill(depths, float.MinValue);
    }

    /// <summary>
    /// Draws the lobe, grey where unmeasured; <paramref name="radius"/> maps luminance to a distance from 0 to 1.
    /// </summary>
    public static Image Draw(LobeSurface lobe, Rgb[] gaps, float theta, Func<float, float> radius)
    {
        var picture = new LobePicture();
        for (int angle = 0; angle < 360; angle += 3)
        {
            Vector3 rim = Directions.FromDegrees(90, angle);
            foreach (float ring in (float[])[0.25f, 0.5f, 0.75f, 1])
            {
                picture.Line(ring * rim, ring * Directions.FromDegrees(90, angle + 3), new(0.12f));
            }

            picture.Line(default, angle % 30 == 0 ? rim : default, new(0.07f));
        }

        picture.Line(default, Vector3.UnitZ, new(0.3f));
        picture.Line(default, Directions.FromDegrees(theta, 180), new(0.2f, 0.7f, 1));
        picture.Surface(
            [.. lobe.Directions.Zip(lobe.Values, (direction, value) => direction * radius(value.Luminance))],
            gaps
        );
        return picture.image.Halved();
    }

    private static Vector3 Project(Vector3 point)
    {
        Vector3 seen = Vector3.TransformNormal(point, Camera);
        return new(
            Fineness * Width * (0.5f + (0.46f * seen.X)),
            Fineness * ((0.67f * Height) - (0.46f * Width * seen.Y)),
            seen.Z
        );
    }

    private static float Cross(Vector3 a, Vector3 b, Vector3 c) =>
        ((b.X - a.X) * (c.Y - a.Y)) - ((b.Y - a.Y) * (c.X - a.X));

    private void Surface(Vector3[] points, Rgb[] gaps)
    {
        static int At(int spoke, int ring) =>
            ((spoke + LobeSurface.Spokes) % LobeSurface.Spokes * LobeSurface.Rings)
            + Math.Clamp(ring, 0, LobeSurface.Rings - 1);

        var colors = new Rgb[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            var (spoke, ring) = Math.DivRem(i, LobeSurface.Rings);
            Vector3 normal = Vector3.Cross(
                points[At(spoke, ring + 1)] - points[At(spoke, ring - 1)],
                points[At(spoke + 1, Math.Max(ring, 1))] - points[At(spoke - 1, Math.Max(ring, 1))]
            );
            float facing =
                MathF.Abs(Vector3.Dot(Vector3.TransformNormal(normal, Camera), new(-0.3f, 0.4f, 0.87f)))
                / (normal.Length() + Tiny);
            Rgb color = gaps[i].R > 0 ? new(0.2f) : ColorRamp.At(0.3f + (0.7f * points[i].Length()));
            colors[i] = color * (0.2f + (0.8f * facing));
        }

        Vector3[] projected = Array.ConvertAll(points, Project);
        for (int i = 0; i < points.Length; i++)
        {
            var (spoke, ring) = Math.DivRem(i, LobeSurface.Rings);
            Triangle(projected, colors, i, At(spoke + 1, ring), At(spoke + 1, ring + 1));
            Triangle(projected, colors, i, At(spoke + 1, ring + 1), At(spoke, ring + 1));
        }
    }

    private void Triangle(Vector3[] points, Rgb[] colors, int i, int j, int k)
    {
        var (a, b, c) = (points[i], points[j], points[k]);
        Vector3 low = Vector3.Min(a, Vector3.Min(b, c)),
            high = Vector3.Max(a, Vector3.Max(b, c));
        for (int y = (int)MathF.Ceiling(low.Y); y <= high.Y; y++)
        {
            for (int x = (int)MathF.Ceiling(low.X); x <= high.X; x++)
            {
                Vector3 pixel = new(x, y, 0),
                    weights = new Vector3(Cross(pixel, b, c), Cross(a, pixel, c), Cross(a, b, pixel)) / Cross(a, b, c);
                if (Vector3.GreaterThanOrEqualAll(weights, new(-1e-4f)) && float.IsFinite(Vector3.Sum(weights)))
                {
                    pixel.Z = Vector3.Dot(weights, new(a.Z, b.Z, c.Z));
                    Plot(pixel, (colors[i] * weights.X) + (colors[j] * weights.Y) + (colors[k] * weights.Z));
                }
            }
        }
    }

    private void Line(Vector3 from, Vector3 to, Rgb color)
    {
        (from, to) = (Project(from), Project(to));
        for (float along = 0, length = Vector3.Distance(from, to); along < length; along += 0.5f)
        {
            for (int corner = 0; corner < 4; corner++)
            {
                Plot(Vector3.Lerp(from, to, along / length) + new Vector3(corner % 2, corner / 2, 0), color);
            }
        }
    }

    private void Plot(Vector3 at, Rgb color)
    {
        int index = ((int)at.Y * image.Width) + (int)at.X;
        if ((uint)at.X < image.Width && at.Y >= 0 && at.Y < image.Height && at.Z > depths[index])
        {
            (depths[index], image.Data[index]) = (at.Z, color.ToVector4(1));
        }
    }
}
