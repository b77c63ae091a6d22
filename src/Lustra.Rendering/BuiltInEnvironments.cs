namespace Lustra.Rendering;

/// <summary>Procedural environments. Each is scaled so that a white floor has a radiance of about 1.</summary>
internal static class BuiltInEnvironments
{
    private const int Width = 512;

    private static readonly (string Name, Func<Vector3Wide, RgbWide> Radiance)[] Painters =
    [
        ("studio", Studio),
        ("sky", Sky),
        ("white", _ => new(Wide.One)),
    ];

    // A warm key high on the left, a cool fill on the right, a strip behind for the outline, and a panel overhead.
    private static readonly Softbox[] Softboxes =
    [
        new(Azimuth: -48, Elevation: 40, HalfWidth: 0.30f, HalfHeight: 0.22f, new(15f, 14.6f, 14f)),
        new(Azimuth: 68, Elevation: 16, HalfWidth: 0.16f, HalfHeight: 0.36f, new(3.8f, 4.1f, 4.6f)),
        new(Azimuth: 150, Elevation: 36, HalfWidth: 0.40f, HalfHeight: 0.07f, new(8f, 8.2f, 8.8f)),
        new(Azimuth: -150, Elevation: 74, HalfWidth: 0.30f, HalfHeight: 0.30f, new(2f, 2.05f, 2.2f)),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Painters.Select(painter => painter.Name)];

    public static Image? Find(string name) =>
        Array.Find(Painters, painter => painter.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Radiance
            is { } radiance
            ? Paint(radiance)
            : null;

    public static Image Paint(Func<Vector3Wide, RgbWide> radiance)
    {
        var image = new Image(Width, Width / 2, hasAlpha: false);
        for (int first = 0; first < image.Data.Length; first += Lanes)
        {
            var (row, column) = Math.DivRem(first, Width);
            RgbWide values = radiance(
                EnvironmentMap.ToDirection(new(Counting(column + 0.5f) / Width, new((row + 0.5f) / image.Height)))
            );
            for (int lane = 0; lane < Lanes; lane++)
            {
                image.Data[first + lane] = values[lane].ToVector4(1);
            }
        }

        return image;
    }

    private static RgbWide Studio(Vector3Wide direction)
    {
        Wide walls =
            0.10f + (0.16f * Smoothstep(0.5f, 0, Abs(direction.Y))) + (0.06f * Smoothstep(0, -0.4f, direction.Y));
        RgbWide sum = new RgbWide(new Rgb(0.95f, 1, 1.1f)) * walls;
        foreach (Softbox box in Softboxes)
        {
            Vector3Wide local = box.Frame.ToLocal(direction);
            Wide x = Abs(local.X) / (Max(local.Z, Tiny) * box.HalfWidth),
                y = Abs(local.Y) / (Max(local.Z, Tiny) * box.HalfHeight);
            Wide glow =
                Smoothstep(1.08f, 0.92f, x) * Smoothstep(1.08f, 0.92f, y) * (1 - (0.2f * Min((x * x) + (y * y), 2)));
            sum += new RgbWide(box.Radiance) * Where(local.Z > 0, glow);
        }

        return sum;
    }

    // A clear afternoon. The sun is three degrees in radius, so that it spans several pixels.
    private static RgbWide Sky(Vector3Wide direction)
    {
        Wide fromSun = (direction - new Vector3Wide(Toward(azimuth: -50, elevation: 38))).Length();
        RgbWide air = RgbWide.Lerp(
            new(new Rgb(0.11f, 0.24f, 0.58f)),
            new(new Rgb(0.62f, 0.70f, 0.80f)),
            Exp(-4 * Max(direction.Y, 0))
        );
        RgbWide sun =
            new RgbWide(new Rgb(1, 0.89f, 0.72f))
            * ((440 * Smoothstep(0.058f, 0.046f, fromSun)) + (0.9f * Exp(-5 * fromSun)));
        return RgbWide.Lerp(new(new Rgb(0.20f, 0.18f, 0.15f)), air + sun, Smoothstep(-0.03f, 0.01f, direction.Y));
    }

    // Azimuth 0 is behind the camera, and 90 to its right.
    private static Vector3 Toward(float azimuth, float elevation)
    {
        Vector3 polar = Directions.FromDegrees(90 - elevation, azimuth);
        return new(polar.Y, polar.Z, polar.X);
    }

    private sealed record Softbox(float Azimuth, float Elevation, float HalfWidth, float HalfHeight, Rgb Radiance)
    {
        public Frame Frame { get; } = Frame.About(new(Toward(Azimuth, Elevation)), new(Toward(Azimuth + 90, 0)));
    }
}
