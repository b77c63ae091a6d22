using System.Globalization;
using System.Text.RegularExpressions;
using Lustra.Capture.Flat;

namespace Lustra.Tests.Support.Flat;

/// <summary>
/// Flash photographs of a swatch of 100 mm, with a margin, that lies on the sheet as its SVG draws it.
/// </summary>
internal sealed partial record HandHeld(Swatch Swatch, int Width, int Height)
{
    /// <summary>In millimetres: one from above, and eight from all round at up to 35 degrees.</summary>
    public static readonly Vector3[] Cameras =
    [
        .. Enumerable
            .Range(0, 9)
            .Select(i =>
                Directions.FromDegrees(
                    i == 0 ? 2
                        : i % 2 == 0 ? 35
                        : 11,
                    45 * i
                ) * (215 + (7 * (i % 4)))
            ),
    ];

    private static readonly HashSet<(int, int)> BlackCells =
    [
        .. Cell()
            .Matches(MarkerSheet.ToSvg())
            .Select(cell =>
                (
                    int.Parse(cell.Groups[1].Value, CultureInfo.InvariantCulture) / 3,
                    int.Parse(cell.Groups[2].Value, CultureInfo.InvariantCulture) / 3
                )
            ),
    ];

    public float Thickness { get; init; } = 3;

    /// <summary>In widths of the picture. A capture that is not told starts from 0.78.</summary>
    public float FocalLength { get; init; } = 0.9f;

    /// <summary>The camera aims near the middle, and is rolled by another angle each time, upside down too.</summary>
    public static (Vector3 Right, Vector3 Up, Vector3 Back) Axes(int shot)
    {
        var (sin, cos) = float.SinCosPi(0.02f + (shot / 2f));
        Vector3 back = Vector3.Normalize(Cameras[shot] - new Vector3(4 - shot, shot % 3, 0)),
            right = Vector3.Normalize(Vector3.Cross(new(sin, cos, 0), back));
        return (right, Vector3.Cross(back, right), back);
    }

    public static float ExposureOf(int shot) => 0.7f + (0.1f * (shot % 4));

    public Picture Shoot(int shot)
    {
        Vector3 camera = Cameras[shot];
        var (right, up, back) = Axes(shot);
        Vector3 Trace(Vector2 place)
        {
            // A little barrel distortion.
            Vector2 slant = place / FocalLength;
            slant *= 1 + (0.03f * slant.LengthSquared());
            Vector3 view = Vector3.Normalize(back - (right * slant.X) - (up * slant.Y));
            Vector2 Hit(float height) => (camera - (view * ((camera.Z - height) / view.Z))).AsVector2();

            bool isSample = Vector2.Abs(Hit(Thickness)) is { X: < 54, Y: < 54 };
            Vector2 onSheet = Hit(0);
            bool isInk = BlackCells.Contains(((int)MathF.Floor(onSheet.X / 3), (int)MathF.Floor(-onSheet.Y / 3)));
            Patch patch = isSample
                ? Swatch.At(Hit(Thickness) / 100)
                : new(
                    new(
                        Vector2.Abs(onSheet) is { X: < 105, Y: < 148 }
                            ? isInk
                                ? 0.04f
                                : 0.82f
                            : 0.15f
                    ),
                    0,
                    isInk ? 0.55f : 0.9f,
                    Vector3.UnitZ
                );
            float distance = (camera.Z - (isSample ? Thickness : 0)) / view.Z / 200;
            return patch.Shade(view, view) / (distance * distance);
        }

        Vector2 a = new Vector2(0.375f, 0.125f) / Width,
            b = new(-a.Y, a.X);
        return Picture.Draw(Width, Height, place =>
            (Trace(place + a) + Trace(place - a) + Trace(place + b) + Trace(place - b)) / 4
        );
    }

    public string Save(string folder, int count = 9)
    {
        for (int shot = 0; shot < count; shot++)
        {
            new Phone { Exposure = ExposureOf(shot) }.Save(Path.Combine(folder, $"IMG_{shot}.jpg"), Shoot(shot));
        }

        return folder;
    }

    [GeneratedRegex(@"M(-?\d+) (-?\d+)h3v3h-3z")]
    private static partial Regex Cell();
}
