using static System.FormattableString;

namespace Lustra.Tests.Support.Flat;

/// <summary>Folders of photographs that need no warp.</summary>
internal static class Rectified
{
    /// <summary>Of the picture, in the unit of the positions.</summary>
    public const float Width = 8;

    /// <summary>A grid above the sample, whose corners stand well outside it.</summary>
    public static readonly Vector3[] Cameras =
    [
        .. Enumerable
            .Range(0, 9)
            .Select(i => new Vector3(new Vector2((i % 3) - 1, (i / 3) - 1) * (i % 2 == 0 ? 7 : 2.7f), 16 + (i % 4))),
    ];

    public static Picture Flash(Swatch swatch, int shot, int size, Vector2 shift = default) =>
        Picture.Draw(size, size, place => swatch.Lit(place + shift, Cameras[shot] / Width, Cameras[shot] / Width));

    /// <summary>Nine flash photographs, each exposed by itself, and positions.csv.</summary>
    public static string SaveFlashes(Swatch swatch, string folder, int size)
    {
        for (int shot = 0; shot < Cameras.Length; shot++)
        {
            new Phone().Save(Path.Combine(folder, $"{shot}.png"), Flash(swatch, shot, size));
        }

        return SavePositions(folder);
    }

    public static string SavePositions(string folder)
    {
        File.WriteAllLines(
            Path.Combine(folder, "positions.csv"),
            ["file,x,y,z", .. Cameras.Select((at, shot) => Invariant($"{shot}.png,{at.X},{at.Y},{at.Z}"))]
        );
        return folder;
    }

    /// <summary>Eighteen photographs under a dome of lamps, and dome.lp.</summary>
    public static string SaveDome(Swatch swatch, string folder, int size, float exposure = 0.6f)
    {
        Vector3[] lamps = [.. Enumerable.Range(0, 18).Select(i => Directions.FromDegrees(5 + (3.2 * i), 137.5 * i))];
        foreach (var (i, lamp) in lamps.Index())
        {
            new Phone { Exposure = exposure }.Save(
                Path.Combine(folder, $"{i}.png"),
                Picture.Draw(size, size, place => swatch.Lit(place, lamp, null))
            );
        }

        File.WriteAllLines(
            Path.Combine(folder, "dome.lp"),
            [
                $"{lamps.Length}",
                .. lamps.Select((lamp, i) => Invariant($"C:\\dome\\{i}.png {lamp.X} {lamp.Y} {lamp.Z}")),
            ]
        );
        return folder;
    }
}
