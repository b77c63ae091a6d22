namespace Lustra.Tests.Support.Flat;

/// <summary>One point of a material, shaded by glTF's Appendix B with none of Lustra's code.</summary>
internal readonly record struct Patch(Vector3 Color, float Metallic, float Roughness, Vector3 Normal)
{
    /// <summary><c>pi f cos</c>.</summary>
    public Vector3 Shade(Vector3 light, Vector3 view)
    {
        Vector3 half = Vector3.Normalize(light + view);
        double nl = Vector3.Dot(Normal, light),
            nv = Math.Max(Vector3.Dot(Normal, view), 1e-3),
            nh = Vector3.Dot(Normal, half),
            a = Math.Max(Roughness * Roughness, 1e-3),
            a2 = a * a;
        if (nl <= 0)
        {
            return default;
        }

        double divisor = (nh * nh * (a2 - 1)) + 1,
            v = 0.5 / ((nl * Math.Sqrt((nv * nv * (1 - a2)) + a2)) + (nv * Math.Sqrt((nl * nl * (1 - a2)) + a2)));
        float lobe = (float)(a2 / (divisor * divisor) * v),
            rest = MathF.Max(1 - Vector3.Dot(view, half), 0),
            grazing = rest * rest * rest * rest * rest;
        Vector3 dielectric = Vector3.Lerp(Color, new(lobe), 0.04f + (0.96f * grazing));
        return Vector3.Lerp(dielectric, Vector3.Lerp(Color, Vector3.One, grazing) * lobe, Metallic) * (float)nl;
    }
}

/// <summary>A flat material, one unit wide about the origin with y up. It repeats beyond its edges.</summary>
internal sealed record Swatch(Func<Vector2, Patch> At)
{
    /// <summary>Glossy red tiles with domed tops, matte grey ones and a few of gold, all finely speckled.</summary>
    public static readonly Swatch Tiles = new(place =>
    {
        Vector2 cell = Vector2.Round(place * 6),
            within = (place * 6) - cell;
        float speckle = 0.75f + (0.5f * Noise(place * 60)),
            kind = Hash(cell.X, cell.Y);
        Vector2 slope = new Vector2(float.SinPi(2 * within.X), float.SinPi(2 * within.Y)) * 0.12f;
        Vector3 normal = Vector3.Normalize(new(slope, 1));
        return kind < 0.45f ? new(new Vector3(0.5f, 0.06f, 0.04f) * speckle, 0, 0.25f, normal)
            : kind < 0.85f ? new(new Vector3(0.2f, 0.22f, 0.25f) * speckle, 0, 0.45f, normal)
            : new(new Vector3(0.75f, 0.55f, 0.2f) * speckle, 1, 0.35f, normal);
    });

    /// <summary>
    /// Reads a folder that a capture wrote, or one of Poly Haven's. It is shrunk to a width if given.
    /// </summary>
    public static Swatch Read(string folder, int? width = null)
    {
        Picture? Map(string word, bool isSrgb) =>
            Directory.GetFiles(folder, $"*{word}*").FirstOrDefault() is { } path
                ? Picture.Read(path, isSrgb).Shrunk(width)
                : null;

        Picture color = Map("basecolor", true) ?? Map("_diff", true)!,
            roughness = Map("rough", false)!,
            normals = Map("nor_gl", false)!;
        Picture? metallic = Map("metallic.", false);
        return new(place =>
            new(
                color.At(place),
                metallic?.At(place).X ?? 0,
                roughness.At(place).X,
                Vector3.Normalize((2 * normals.At(place)) - Vector3.One)
            )
        );
    }

    /// <summary>As lit by a point, or by a distant lamp in that direction and seen from straight above.</summary>
    public Vector3 Lit(Vector2 place, Vector3 light, Vector3? camera)
    {
        Vector3 way = light - new Vector3(place, 0);
        return camera is { } eye
            ? At(place).Shade(Vector3.Normalize(way), Vector3.Normalize(eye - new Vector3(place, 0)))
                * (light.Z * light.Z / way.LengthSquared())
            : At(place).Shade(light, Vector3.UnitZ);
    }

    private static float Hash(float x, float y)
    {
        uint bits = ((uint)(int)x * 0x9E3779B1) ^ ((uint)(int)y * 0x85EBCA77);
        bits = (bits ^ (bits >> 15)) * 0x2C1B3C6D;
        return (((bits ^ (bits >> 13)) * 0x297A2D39) >> 8) / 16777216f;
    }

    private static float Noise(Vector2 at)
    {
        var (x, y) = (MathF.Floor(at.X), MathF.Floor(at.Y));
        return float.Lerp(
            float.Lerp(Hash(x, y), Hash(x + 1, y), at.X - x),
            float.Lerp(Hash(x, y + 1), Hash(x + 1, y + 1), at.X - x),
            at.Y - y
        );
    }
}
