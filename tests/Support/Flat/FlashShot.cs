namespace Lustra.Tests.Support.Flat;

/// <summary>A swatch under a flash at the lens, which may be off the middle.</summary>
internal sealed record FlashShot(Swatch Swatch, int Width = 192)
{
    /// <summary>In millimetres of 35 mm film.</summary>
    public float FocalLength { get; init; } = 28;

    public Vector2 Spot { get; init; }

    public float Exposure { get; init; } = 1;

    /// <summary>Whether there is a photograph without flash too.</summary>
    public bool HasPartner { get; init; }

    public int Height => Width * 3 / 4;

    public static Swatch Uniform(Vector3 color, float roughness, float metallic = 0) =>
        new(_ => new(color, metallic, roughness, Vector3.UnitZ));

    /// <summary>A smooth, irregular pattern of deviation 1, whose waves are about this long.</summary>
    public static float Waves(Vector2 place, float length)
    {
        float sum = 0;
        for (int i = 0; i < 32; i++)
        {
            var (sin, cos) = MathF.SinCos(2.4f * i);
            sum += float.SinPi((2 * Vector2.Dot(place, new(cos, sin)) * (0.6f + (i / 40f)) / length) + (0.37f * i * i));
        }

        return sum / 4;
    }

    /// <summary>The normal of such waves, with about this deviation of each slope.</summary>
    public static Vector3 Bumps(Vector2 place, float length, float slope)
    {
        float Fall(Vector2 way) =>
            Waves(place - (way * length / 64), length) - Waves(place + (way * length / 64), length);

        return Vector3.Normalize(new(new Vector2(Fall(Vector2.UnitX), Fall(Vector2.UnitY)) * 7 * slope, 1));
    }

    public string Save(string folder)
    {
        Vector3 camera = new(Spot, FocalLength / 43.27f * 1.25f);
        new Phone { Exposure = Exposure }.Save(
            Path.Combine(folder, "flash.jpg"),
            Picture.Draw(Width, Height, place => Swatch.Lit(place, camera, camera))
        );
        if (HasPartner)
        {
            new Phone().Save(
                Path.Combine(folder, "room.jpg"),
                Picture.Draw(Width, Height, place =>
                    (Swatch.At(place).Color + new Vector3(0.03f)) * (1 + (0.2f * place.X))
                )
            );
        }

        return folder;
    }

    /// <summary>The places of the pixels whose distance from the highlight is in a range.</summary>
    public Vector2[] Ring(float from, float to) =>
        [
            .. new Picture(Width, Height, new Vector3[Width * Height]).Places.Where(place =>
                Vector2.Distance(place, Spot) is var radius && radius >= from && radius < to
            ),
        ];
}
