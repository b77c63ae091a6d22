namespace Lustra.Capture;

/// <summary>Finds blurred, shifted and badly exposed photographs of a ball, without a material model.</summary>
internal static class BallChecks
{
    // A photograph darker than this fraction of the median photograph counts as unlit.
    private const float LeastLevel = 1 / 30f;

    // How far the light spilled past the ball's edge may exceed the median. A 2-pixel Gaussian blur spills about 0.5.
    private const float MostSpill = 0.2f;

    // The shift allowed, as a fraction of the radius. It tilts the central normal by a degree, and the rim's far more.
    private const float MostShift = 0.02f;

    /// <summary>Compares the position and sharpness of the ball's edge in each photograph with the rest.</summary>
    public static void CheckRims(PhotoFaults faults, BallPhoto[] photos, int threads)
    {
        // The given outline may be a little off, so find the offset (x, y, radius) that up to 12 photographs agree on.
        Rim[] rims = Array.ConvertAll(photos, photo => photo.Rim),
            voters = [.. rims.Where((_, i) => i % (((rims.Length - 1) / 12) + 1) == 0)];
        int reach = rims[0].Reach;
        Vector3 common = Offsets(Math.Max(reach / 5, 2), withRadius: true)
            .MaxBy(circle => voters.Sum(rim => rim.Edge(circle)));
        float slack = MathF.Max(MostShift * rims[0].Radius, 1.5f);
        Vector3[] edges = Workers.Map(rims.Length, threads, i =>
        {
            Vector3 shift = Offsets(reach * 3 / 4, withRadius: false).MaxBy(by => rims[i].Edge(common + by));
            float support = rims[i].Support(common + shift);
            bool hasMoved =
                shift.Length() > slack && support > 2 * MathF.Max(rims[i].LeastStep, rims[i].Support(common));
            return hasMoved ? common + shift : common;
        });
        float?[] spills = [.. rims.Zip(edges, (rim, edge) => rim.Spill(edge))];
        float usual = spills.OfType<float>().Median();
        foreach (var (i, photo) in photos.Index())
        {
            // Backlight makes a thin bright crescent that also spills, but unlike blur it ends within one more pixel.
            if (spills[i] > usual + MostSpill && rims[i].Spill(edges[i] + Vector3.UnitZ) > MostSpill / 2)
            {
                faults.Add(
                    photo.Name,
                    Code.Blurred,
                    "is blurred or shifted, as the ball spreads past the edge that it has in the others",
                    "Lock the focus, keep the camera still, and shoot it again."
                );
            }
            else if (edges[i] != common)
            {
                faults.Add(
                    photo.Name,
                    Code.Misaligned,
                    "has the ball's edge in another place than the others do",
                    "Keep the camera and the ball still, and shoot it again."
                );
            }
        }
    }

    /// <summary>Finds the lights under which the ball, with its bracket merged, is black or mostly clipped.</summary>
    public static void CheckExposures(PhotoFaults faults, (string Name, BallImage Ball)[] lights, int threads)
    {
        var levels = Workers.Map(lights.Length, threads, i => Levels(lights[i].Ball));
        float usual = levels.Where(level => !level.IsClipped).Select(level => level.Bright).Median();
        foreach (var ((name, _), (bright, isClipped)) in lights.Zip(levels))
        {
            if (isClipped)
            {
                faults.Add(name, Code.Overexposed, "is clipped over most of the ball's lit side", "Shoot it darker.");
            }
            else if (bright <= LeastLevel * usual)
            {
                faults.Add(
                    name,
                    Code.Unlit,
                    "shows the ball all but black",
                    "Check that the lamp fires and that the outline is the ball's, and shoot it again."
                );
            }
        }
    }

    // On a mirror ball only the highlight is lit, so overexposure also needs a fifth of the whole ball clipped.
    private static (float Bright, bool IsClipped) Levels(BallImage ball)
    {
        BallPixel[] pixels = [.. ball.SafePixels];
        float[] levels = [.. pixels.Select(pixel => pixel.Value.Max).DefaultIfEmpty().Order()];
        float bright = levels[^((levels.Length / 200) + 1)..].Average();
        int clipped = pixels.Count(pixel => pixel.IsClipped);
        return (bright, clipped > pixels.Length / 5 && clipped > levels.Count(level => level > 0.05f * bright) / 2);
    }

    private static IEnumerable<Vector3> Offsets(int reach, bool withRadius)
    {
        int[] steps = [.. Enumerable.Range(-reach, (2 * reach) + 1)];
        return from x in steps
               from y in steps
               from z in withRadius ? steps : [0]
               where (x * x) + (y * y) <= reach * reach
               select new Vector3(x, y, z);
    }
}
