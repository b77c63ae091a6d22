using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using static System.FormattableString;

namespace Lustra.Tests.Support;

/// <summary>
/// A pretend camera, with shot noise, read noise and clipping. It shares no code with the capture but the circle's
/// type.
/// </summary>
internal sealed record Studio(Brdf Material)
{
    /// <summary>Twelve lights from PHI 5 to 150, all round the camera's axis.</summary>
    public static readonly Vector3[] Lights =
    [
        .. Enumerable.Range(0, 12).Select(i => Directions.FromDegrees(5 + (145.0 * i / 11), 137.5 * i)),
    ];

    public (int Width, int Height) Size { get; init; } = (300, 280);

    public (Vector2 Center, float Radius) Ball { get; init; } = (new Vector2(152.3f, 137.6f), 120.4f);

    /// <summary>The lamp's intensity. The sensor clips at 1, so here at four times matte white.</summary>
    public float Intensity { get; init; } = 0.25f;

    /// <summary>What lies behind the ball, by pixel.</summary>
    public Func<int, int, Vector3, Rgb> Background { get; init; } = (_, _, _) => default;

    /// <summary>What dirt on the ball multiplies each pixel by.</summary>
    public Func<int, int, float> Blemish { get; init; } = (_, _) => 1;

    public Image<Rgb48> Photograph(Vector3 light, int seed, float exposure = 1, bool isSrgb = false)
    {
        var (image, random) = (new Image<Rgb48>(Size.Width, Size.Height), new Random(seed));
        ushort Sense(float value)
        {
            const double FullWell = 20_000,
                ReadNoise = 4;
            double electrons = Math.Min(value * Intensity * exposure, 2) * FullWell,
                bell = 2 * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5);
            double level = Math.Clamp(
                (electrons + (bell * Math.Sqrt(electrons + (ReadNoise * ReadNoise)))) / FullWell,
                0,
                1
            );
            return (ushort)
                Math.Round(
                    65535
                        * (
                            !isSrgb ? level
                            : level <= 0.0031308 ? 12.92 * level
                            : (1.055 * Math.Pow(level, 1 / 2.4)) - 0.055
                        )
                );
        }

        var (lights, views, values) = (
            new Vector3[4 * Size.Width],
            new Vector3[4 * Size.Width],
            new Rgb[4 * Size.Width]
        );
        for (int y = 0; y < Size.Height; y++)
        {
            for (int i = 0; i < values.Length; i++)
            {
                (lights[i], views[i]) = Local(
                    (new Vector2((i / 4) + 0.25f + (i % 2 * 0.5f), y + 0.25f + (i / 2 % 2 * 0.5f)) - Ball.Center)
                        / Ball.Radius,
                    light
                );
            }

            Material.Evaluate(lights, views, values);
            for (int x = 0; x < Size.Width; x++)
            {
                Rgb sum = default;
                for (int i = 4 * x; i < (4 * x) + 4; i++)
                {
                    sum +=
                        views[i] == default
                            ? Background(x, y, light)
                            : values[i] * (MathF.PI * MathF.Max(lights[i].Z, 0) * Blemish(x, y));
                }

                image[x, y] = new(Sense(sum.R / 4), Sense(sum.G / 4), Sense(sum.B / 4));
            }
        }

        return image;
    }

    /// <summary>Writes a 16-bit PNG for each light, and the lights as CSV if asked.</summary>
    public string Photograph(string folder, Vector3[] lights, bool statesLights = true)
    {
        Directory.CreateDirectory(folder);
        foreach (var (i, light) in lights.Index())
        {
            using Image<Rgb48> image = Photograph(light, i);
            image.SaveAsPng(
                Path.Combine(folder, $"shot {i + 1}.png"),
                new() { BitDepth = SixLabors.ImageSharp.Formats.Png.PngBitDepth.Bit16, CompressionLevel = 0 }
            );
        }

        if (statesLights)
        {
            File.WriteAllLines(
                Path.Combine(folder, "lights.csv"),
                ["x,y,z,intensity", .. lights.Select(light => Invariant($"{light.X},{light.Y},{light.Z},{Intensity}"))]
            );
        }

        return folder;
    }

    /// <summary>
    /// The directions in the surface frame at a point of the unit disc, with y down; zero outside it.
    /// </summary>
    public static (Vector3 Light, Vector3 View) Local(Vector2 offset, Vector3 light)
    {
        if (offset.LengthSquared() >= 1)
        {
            return default;
        }

        Vector3 normal = new(offset.X, -offset.Y, MathF.Sqrt(1 - offset.LengthSquared())),
            tangent = Vector3.Normalize(Vector3.Cross(Vector3.UnitY, normal)),
            side = Vector3.Cross(normal, tangent);
        return (
            new(Vector3.Dot(light, tangent), Vector3.Dot(light, side), Vector3.Dot(light, normal)),
            new(tangent.Z, side.Z, normal.Z)
        );
    }
}
