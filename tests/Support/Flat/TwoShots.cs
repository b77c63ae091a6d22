namespace Lustra.Tests.Support.Flat;

/// <summary>A flash photograph of a swatch, and one in a room's light from a hand that has moved.</summary>
internal sealed record TwoShots(Swatch Swatch, int Width, int Height)
{
    /// <summary>Lamps and cameras that no capture is shown: three near lamps, and three distant ones.</summary>
    private static readonly (Vector3 Light, Vector3? Camera)[] NewLights =
    [
        (new(0.5f, 0.3f, 0.8f), new(0, 0, 1)),
        (new(-0.6f, 0.1f, 0.7f), new(0.2f, 0, 1)),
        (new(0.1f, -0.5f, 1), new(-0.2f, 0.1f, 1.2f)),
        (Directions.FromDegrees(20, 250), null),
        (Directions.FromDegrees(45, 30), null),
        (Directions.FromDegrees(55, 140), null),
    ];

    /// <summary>Of the camera, in widths of the picture. The files do not state it.</summary>
    public float Distance { get; init; } = 0.85f;

    /// <summary>The share of the room's light that comes from a window to one side.</summary>
    public float Window { get; init; } = 0.3f;

    /// <summary>How much of the room's light is in the flash photograph too.</summary>
    public float RoomInFlash { get; init; } = 0.1f;

    public Picture Flash() =>
        Picture.Draw(Width, Height, place =>
            Swatch.Lit(place, new(0.04f, 0.02f, Distance), new(0, 0, Distance)) + (Room(place) * RoomInFlash)
        );

    /// <summary>Shifted by 2% of the width, turned by a degree, a little nearer, and warmer in colour.</summary>
    public Picture NoFlash() =>
        Picture.Draw(Width, Height, place =>
            Room((Vector2.Transform(place, Matrix3x2.CreateRotation(0.017f)) * 0.99f) + new Vector2(0.017f, -0.011f))
            * new Vector3(1.08f, 1, 0.9f)
        );

    public string Save(string folder)
    {
        new Phone().Save(Path.Combine(folder, "IMG_2.jpg"), Flash());
        new Phone().Save(Path.Combine(folder, "IMG_1.jpg"), NoFlash());
        return folder;
    }

    /// <summary>
    /// Under new lights, the scores of captured maps and of a Lambert texture. That texture is a photograph without
    /// flash that is spared the shift and the tint.
    /// </summary>
    public (double Maps, double Lambert) Score(Swatch captured, string scratch)
    {
        new Phone().Save(Path.Combine(scratch, "texture.jpg"), Picture.Draw(Width, Height, Room));
        var texture = Picture.Read(Path.Combine(scratch, "texture.jpg"));
        var errors = Array.ConvertAll(NewLights, lamp =>
        {
            var truth = Picture.Draw(Width, Height, place => Swatch.Lit(place, lamp.Light, lamp.Camera));
            float Irradiance(Vector2 place) =>
                lamp.Camera is null
                    ? lamp.Light.Z
                    : MathF.Pow(Vector3.Normalize(lamp.Light - new Vector3(place, 0)).Z, 3);

            return (
                Maps: truth.ErrorOf(place => captured.Lit(place, lamp.Light, lamp.Camera)),
                Lambert: truth.ErrorOf(place => texture.At(place) * Irradiance(place))
            );
        });
        return (Picture.Psnr(errors.Select(e => e.Maps)), Picture.Psnr(errors.Select(e => e.Lambert)));
    }

    // An even sky, which a tilted patch sees less of, and a window.
    private Vector3 Room(Vector2 place)
    {
        Patch patch = Swatch.At(place);
        Vector3 view = Vector3.Normalize(new(-place, Distance)),
            sky = Vector3.Lerp(
                (0.96f * patch.Color) + new Vector3(0.04f * (1 - (0.6f * patch.Roughness))),
                patch.Color,
                patch.Metallic
            );
        return Vector3.Lerp(
            sky * (1 + patch.Normal.Z) / 2,
            (patch with { Roughness = MathF.Max(patch.Roughness, 0.7f) }).Shade(Directions.FromDegrees(55, 160), view),
            Window
        );
    }
}
