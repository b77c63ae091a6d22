using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Imaging;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Finds the photograph that went wrong, by holding each against the others.</summary>
internal static class PhotoChecks
{
    private const string Mend = $"Shoot it again, or name it in {OptionNames.FlatLeftOut}.";

    // Of the sharpness of its peers. A grazing light, or a slanting view, alone may take it to 0.6.
    private const float LeastSharpness = 0.5f;

    private const int Peers = 4,
        LeastSide = 48;

    /// <summary>
    /// The photographs that EXIF does not rule out. With a torch for a flash, it says that none fired.
    /// </summary>
    public static int[] WithFlash(FlatFolder folder, string[] paths, CameraSettings[] settings)
    {
        bool IsLit(int i) => settings[i].FlashFired != false || settings.Count(other => other.FlashFired == true) < 2;

        foreach (int i in Enumerable.Range(0, paths.Length).Where(i => !IsLit(i)))
        {
            folder.Warn(
                "flash-not-fired",
                $"{paths[i]}: its file says that the flash did not fire, so it is skipped. "
                    + "Set the flash to on, and not to auto, and shoot it again."
            );
        }

        return [.. Enumerable.Range(0, paths.Length).Where(IsLit)];
    }

    /// <summary>
    /// A side light alone may double the fine detail, so the softer of two must also lack the finest for itself.
    /// </summary>
    public static void CompareSharpness(FlatFolder folder, string[] paths, Raster[] lightness)
    {
        float[] sharpness = Array.ConvertAll(lightness, picture => Sharpness(picture));
        for (int i = 0; i < 2; i++)
        {
            if (sharpness[i] < 0.6f * sharpness[1 - i] && Sharpness(lightness[i], coarse: 1.6f) < 0.5f)
            {
                folder.Warn("blurred", $"{paths[i]} is blurred. Rest the phone on something, and shoot it again.");
            }
        }
    }

    public static void CheckExposures(FlatFolder folder, Shot[] shots)
    {
        foreach (Shot shot in shots.Where(shot => shot.Clipped > 0.5f))
        {
            folder.Warn("overexposed", $"{shot.Path} is mostly clipped, so it tells little. Shoot it again, darker.");
        }
    }

    /// <summary>Holds each photograph of a stack against those that are lit most like it.</summary>
    public static void CheckStack(FlatFolder folder, Shoot shoot)
    {
        Vector3[]? lights = (shoot.Rig as FlashRig)?.Cameras ?? (shoot.Rig as LampRig)?.Lights;
        if (lights is not { Length: > 2 } || Math.Min(shoot.Shots[0].Width, shoot.Shots[0].Height) < LeastSide)
        {
            return;
        }

        int threads = folder.Options.Threads,
            step = (shoot.Shots[0].Width + 511) / 512;
        var looks = Workers.Map(lights.Length, threads, i =>
        {
            Raster lightness = shoot.Shots[i].Lightness().Shrunk(step),
                detail = PhaseCorrelation.Detail(lightness);
            Vector2 centre = new(detail.Width / 2, detail.Height / 2);
            return (
                Sharpness: Sharpness(lightness),
                Spectrum: new PhaseCorrelation(PhaseCorrelation.SideFor(detail, 256), at => detail.Sample(centre + at))
            );
        });
        int[] PeersOf(int i) =>
            [
                .. Enumerable
                    .Range(0, lights.Length)
                    .Where(j => j != i)
                    .OrderBy(j => Vector3.Distance(lights[i], lights[j]))
                    .Take(Peers),
            ];

        // One peer that matches is enough, since another may be the one that moved. A highlight moves with the light,
        // and may match better elsewhere, so the match in place need not be the best.
        float[] matches = Workers.Map(lights.Length, threads, i =>
            PeersOf(i).Max(peer => looks[i].Spectrum.Find(looks[peer].Spectrum, reach: 1.5f).Height)
        );
        float usualMatch = matches.Order().ElementAt(matches.Length / 2);
        foreach (var (i, shot) in shoot.Shots.Index())
        {
            float usual = PeersOf(i).Select(peer => looks[peer].Sharpness).Order().ElementAt(1);
            if (looks[i].Sharpness < LeastSharpness * usual)
            {
                folder.Warn("blurred", $"{shot.Path} is blurred. {Mend}");
            }
            else if (
                usualMatch > 2 * PhaseCorrelation.Sure
                && matches[i] < MathF.Min(PhaseCorrelation.Sure, usualMatch / 3)
            )
            {
                folder.Warn("misaligned", $"{shot.Path} does not align with the others. {Mend}");
            }
        }
    }

    /// <summary>Finds flash photographs that even light explains far better than their flash does.</summary>
    public static void CheckFlashes(FlatFolder folder, (string Path, Prediction Pair)[] photos, Image baseColor)
    {
        static Raster Broad(Image picture) =>
            Raster.Lightness(picture.Shrunk(8, 8)).Map(root => 2 * MathF.Log(root + 0.02f));

        static float Mismatch(Raster a, Raster b)
        {
            Raster difference = EvenLight.Paraboloid(a.Zip(b, (x, y) => x - y));
            float mean = difference.Mean();
            return difference.Map(value => MathF.Abs(value - mean)).Mean();
        }

        Raster even = Broad(baseColor);
        foreach (var (path, pair) in photos)
        {
            Raster seen = Broad(pair.Photograph);
            float ifFired = Mismatch(seen, Broad(pair.Rendering));
            if (ifFired > 0.02f && Mismatch(seen, even) < ifFired)
            {
                folder.Warn("flash-not-fired", $"{path} is evenly lit, as if the flash did not fire. {Mend}");
            }
        }
    }

    // Fine detail against coarser detail, so that the exposure and the contrast cancel.
    private static float Sharpness(Raster lightness, float coarse = 4)
    {
        float Power(float sigma) =>
            lightness.Blurred(sigma).Zip(lightness.Blurred(2 * sigma), (x, y) => (x - y) * (x - y)).Mean() + 1e-9f;

        return MathF.Sqrt(Power(0.8f) / Power(coarse));
    }
}
