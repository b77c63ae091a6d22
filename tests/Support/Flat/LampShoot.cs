using static System.FormattableString;

namespace Lustra.Tests.Support.Flat;

/// <summary>Photographs of a swatch under distant lamps, named 0.png and so on.</summary>
internal sealed record LampShoot(Swatch Swatch, Vector3[] Lamps)
{
    /// <summary>The tiles' colours on waves that run in several directions, as the slopes of a true surface.</summary>
    public static readonly Swatch Waves = new(place =>
    {
        Vector2 Wave(float x, float y) => 0.006f * new Vector2(x, y) * MathF.Cos((x * place.X) + (y * place.Y) + x);

        Vector2 slope = Wave(17, 11) + Wave(-9, 21) + Wave(25, -4) + Wave(-13, -15);
        return new(Swatch.Tiles.At(place).Color, 0, 0.5f, Vector3.Normalize(new(slope, 1)));
    });

    public int Size { get; init; } = 32;

    /// <summary>Null for a square.</summary>
    public int? Height { get; init; }

    /// <summary>A mirror ball that lies on the swatch, by its centre and radius.</summary>
    public (Vector2 Center, float Radius)? Ball { get; init; }

    public static Vector3[] Spiral(int count) =>
        [.. Enumerable.Range(0, count).Select(i => Directions.FromDegrees(12 + (55.0 * i / count), 137.5 * i))];

    public static Vector3[] Ring(int count) =>
        [.. Enumerable.Range(0, count).Select(i => Directions.FromDegrees(45, 360.0 * i / count))];

    /// <summary>The rows of a file with a fault, for eight lamps or more.</summary>
    public static Vector3[] Spoiled(Vector3[] lamps, string fault) =>
        fault switch
        {
            "sound" => lamps,
            "shifted" => [.. lamps[1..], lamps[0]],
            "reversed" => [.. lamps.Reverse()],
            "two swapped" => [.. lamps[..2], lamps[7], .. lamps[3..7], lamps[2], .. lamps[8..]],
            "shuffled" => [.. lamps.Index().OrderBy(one => 37 * one.Index * one.Index % 101).Select(one => one.Item)],
            "sorted as text" =>
            [
                .. lamps.Index().OrderBy(one => $"{one.Index}", StringComparer.Ordinal).Select(one => one.Item),
            ],
            "y down" => [.. lamps.Select(lamp => lamp with { Y = -lamp.Y })],
            "x and y swapped" => [.. lamps.Select(lamp => new Vector3(lamp.Y, lamp.X, lamp.Z))],
            "turned" => [.. lamps.Select(lamp => new Vector3(-lamp.Y, lamp.X, lamp.Z))],
            _ => throw new ArgumentOutOfRangeException(nameof(fault)),
        };

    /// <summary>Writes lights.lp, with the photographs' names unless there is no extension.</summary>
    public static void SaveLights(string folder, Vector3[] rows, string? extension = "png", int? count = null)
    {
        string Name(int row) => extension is null ? "" : $"{row}.{extension}";

        File.WriteAllLines(
            Path.Combine(folder, "lights.lp"),
            [$"{count ?? rows.Length}", .. rows.Select((at, i) => Invariant($"{Name(i)} {at.X} {at.Y} {at.Z}"))]
        );
    }

    public Picture Shoot(int lamp) => Picture.Draw(Size, Height ?? Size, place =>
        {
            if (Ball is not var (center, radius) || Vector2.Distance(place, center) >= radius)
            {
                return Swatch.Lit(place, Lamps[lamp], null);
            }

            Vector2 across = (place - center) / radius;
            Patch chrome = new(new(0.9f), 1, 0.25f, new(across, MathF.Sqrt(1 - across.LengthSquared())));
            return 0.02f * chrome.Shade(Lamps[lamp], Vector3.UnitZ);
        });

    public string Save(string folder, string extension = "png")
    {
        for (int lamp = 0; lamp < Lamps.Length; lamp++)
        {
            new Phone { Exposure = 0.8f }.Save(Path.Combine(folder, $"{lamp}.{extension}"), Shoot(lamp));
        }

        return folder;
    }
}
