namespace Lustra.Rendering;

/// <summary>Converts a cube map or a light probe's disc into a latitude-longitude image.</summary>
internal static class Unwrapping
{
    private const int MinHeight = 32,
        MaxHeight = 4096;

    /// <summary>Null if the image does not divide into the layout's faces.</summary>
    public static Image? ToLatLong(Image image, EnvironmentLayout layout)
    {
        if (layout is EnvironmentLayout.Angular or EnvironmentLayout.MirrorBall)
        {
            return Resample(image.Height, direction =>
                SampleDisc(image, direction, layout == EnvironmentLayout.Angular)
            );
        }

        // A cube map is left-handed, so z is flipped. OpenEXR's looks along +Z with +X to the left, so x is flipped
        // instead.
        bool isExr = layout == EnvironmentLayout.ExrCube;
        Vector3 mirror = isExr ? new(-1, 1, 1) : new(1, 1, -1);
        return layout == EnvironmentLayout.LatLong ? image
            : EnvironmentShape.GridOf(image, layout)?.Cut(image) is { } cube
                ? Resample(2 * cube.Side, direction => cube.Sample(direction * mirror, hasTexelsOnEdges: isExr))
            : null;
    }

    // Supersampled, so that a small sun keeps its energy.
    private static Image Resample(int wantedHeight, Func<Vector3, Vector4> radiance)
    {
        int height = Math.Clamp(wantedHeight, MinHeight, MaxHeight) / 8 * 8,
            taps = height > 1024 ? 2 : 4;
        var result = new Image(2 * height, height, hasAlpha: false);
        Workers.For(height, threads: 0, y =>
        {
            Span<Vector4> row = result.Row(y);
            for (int down = 0; down < taps; down++)
            {
                Wide v = new((y + ((down + 0.5f) / taps)) / height);
                for (int first = 0; first < taps * row.Length; first += Lanes)
                {
                    Wide u = (Wide.Indices + (first + 0.5f)) * (1f / (taps * row.Length));
                    Vector3Wide directions = EnvironmentMap.ToDirection(new(u, v));
                    for (int lane = 0; lane < Lanes; lane++)
                    {
                        row[(first + lane) / taps] += radiance(directions[lane]) / (taps * taps);
                    }
                }
            }
        });
        return result.OverBlack();
    }

    private static Vector4 SampleDisc(Image image, Vector3 direction, bool isAngular)
    {
        var aside = new Vector2(direction.X, -direction.Y);
        float angle = MathF.Atan2(aside.Length(), -direction.Z),
            radius = isAngular ? angle / Pi : MathF.Sin(angle / 2);

        // Keeps the bilinear filter from reading outside the disc.
        radius = Math.Clamp(1 - (3f / Math.Min(image.Width, image.Height)), 0, radius);
        Vector2 point = new Vector2(0.5f) + (aside * (radius / 2 / MathF.Max(aside.Length(), Tiny)));
        return image.Grid.Sample(point * new Vector2(image.Width, image.Height));
    }
}
